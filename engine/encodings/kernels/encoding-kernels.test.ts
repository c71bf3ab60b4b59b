import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../e2e/support/seeded-random.ts';
import { uintField } from '../../arrow/field.ts';
import { decodeDictionary } from '../dictionary.ts';
import { buildDictionary } from '../dictionary-builder.ts';
import { decodeFsst } from '../fsst.ts';
import { compressFsst } from '../fsst-compress.ts';
import { trainFsst } from '../fsst-training.ts';
import { decodeRle, encodeRleBlock, splitRleBlock } from '../rle.ts';
import { surveyWords } from '../survey.ts';
import { withoutKernels } from './index.ts';

const random = seededRandom(11);
const below = (bound) => Math.floor(random() * bound);
const STRING = { ...uintField(8), type: { kind: 'string', large: false } };
const hex = (view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength).toString('hex');
const text = (value) => JSON.stringify(value, (_, part) => (ArrayBuffer.isView(part) ? hex(part) : part));

/** Returns the result that the kernel and the plain version agree on. */
function expectAgreement(work) {
  const plain = withoutKernels(work);
  expect(text(work()) === text(plain)).toBe(true);
  return plain;
}

/** Runs of up to `longestRun` values, each of at most `width` bits. */
function wordsOf(bits, length, width, longestRun) {
  const bytes = new Uint8Array((length * bits) / 8);
  for (let row = 0; row < length; ) {
    const value = Array.from({ length: bits / 8 }, (_, byte) => below(2 ** Math.min(8, Math.max(0, width - byte * 8))));
    for (const end = Math.min(length, row + 1 + below(longestRun)); row < end; row++)
      bytes.set(value, (row * bits) / 8);
  }
  return { bits, length, bytes };
}

function stringsOf(strings) {
  const offsets = new Int32Array(strings.length + 1);
  for (const [row, string] of strings.entries()) offsets[row + 1] = offsets[row] + string.length;
  return { length: strings.length, offsets, values: new Uint8Array(Buffer.from(strings.join(''), 'latin1')) };
}

describe.each([8, 16, 32, 64])('words of %i bits', (bits) => {
  test('the survey agrees, and finds every width', () => {
    for (let width = 0; width <= bits; width++) {
      const words = wordsOf(bits, 1024 + below(20), width, 3);
      expect(expectAgreement(() => surveyWords(words)).widths[0]).toBe(width);
    }
  });

  test('the survey counts a run across its slices once', () => {
    const words = wordsOf(bits, 70_001, bits, 1e9);
    expect(expectAgreement(() => surveyWords(words)).runs).toBe(1);
  });

  test.each([1, 5, 700])('runs of up to %i agree, and decode to the values', (longestRun) => {
    const words = wordsOf(bits, 3001, bits, longestRun);
    const { encoding, bytes } = expectAgreement(() => encodeRleBlock(words));
    expect(hex(decodeRle(encoding, ...splitRleBlock(bytes), words.length))).toBe(hex(words.bytes));
  });

  test('dictionaries agree, and give up past their limit', () => {
    const field = uintField(bits);
    const { length, bytes } = wordsOf(bits, 9000, bits, 60);
    const build = (limit) => expectAgreement(() => buildDictionary(field, { length, values: bytes }, limit));
    const { keys, items } = build(5000);
    expect(hex(decodeDictionary(field, items, { length, values: keys.bytes }, keys.bits).values)).toBe(hex(bytes));
    expect(build(items.length)).toBeDefined();
    expect(build(items.length - 1)).toBeUndefined();
  });
});

test('dictionaries of strings tell apart values that differ in one byte or only in length', () => {
  const distinct = Array.from({ length: 20 }, (_, size) => '\0'.repeat(size)).flatMap((zeros) => [
    zeros,
    ...[...zeros].map((_, at) => `${zeros.slice(0, at)}\x80${zeros.slice(at + 1)}`),
  ]);
  const data = stringsOf([...distinct, ...distinct.toReversed()]);
  const { keys, items } = expectAgreement(() => buildDictionary(STRING, data, 1000));
  expect(items.length).toBe(distinct.length);
  expect(text(decodeDictionary(STRING, items, { length: data.length, values: keys.bytes }, keys.bits))).toBe(
    text(data),
  );
});

test.each([1, 2, 3, 9000])('FSST agrees on %i strings, and decodes to them', (rows) => {
  const words = ['tide', 'pool ', 'a', '\xff\xff', '\0\0\0', 'northern lagoon '];
  const piece = () => (below(30) === 0 ? String.fromCharCode(below(256)) : words[below(words.length)]);
  const sentence = () => Array.from({ length: below(20) }, piece).join('');
  const { matcher, ratio } = trainFsst(stringsOf(Array.from({ length: 500 }, sentence)));
  expect(ratio).toBeLessThan(0.35);
  const data = stringsOf(Array.from({ length: rows }, sentence));
  const codes = expectAgreement(() => compressFsst(matcher, data));
  expect(text(decodeFsst(matcher.toSymbolTable(), codes))).toBe(text(data));
});
