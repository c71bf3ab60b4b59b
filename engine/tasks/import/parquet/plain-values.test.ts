import { expect, test } from 'vitest';
import { valueAt } from '../../../arrow/text/value.ts';
import { valueText } from '../../../arrow/text/value-text.ts';
import { plainValues } from './plain-values.ts';

function textsOf(type, ...parts) {
  const field = { id: 0, name: 'a', type, logicalType: '', nullable: true, metadata: {}, children: [] };
  const data = plainValues(
    field,
    'BYTE_ARRAY',
    parts.map((part) => Uint8Array.from(part)),
  );
  return parts.map((_, row) => valueText(valueAt(field, data, row)));
}

test('each string must be valid UTF-8 by itself', () => {
  const string = { kind: 'string', large: false };
  expect(textsOf(string, [], [0xc3, 0xa9], [0x61], [])).toEqual(['', 'é', 'a', '']);
  expect(() => textsOf(string, [0xff])).toThrow('not valid UTF-8');
  expect(() => textsOf(string, [0xc3], [0xa9])).toThrow('not valid UTF-8');
});

test('a decimal may be stored in more bytes than its type has, but may not need them', () => {
  const decimal = { kind: 'decimal', bits: 128, precision: 38, scale: 1 };
  const [zeros, ones] = [0, 255].map((byte) => Array(16).fill(byte));
  expect(textsOf(decimal, [...zeros, 15], [...ones, 241], [241])).toEqual(['1.5', '-1.5', '-1.5']);
  expect(() => textsOf(decimal, [1, ...zeros])).toThrow('too many digits');
  expect(() => textsOf(decimal, [0, ...ones])).toThrow('too many digits');
});
