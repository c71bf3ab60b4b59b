import { describe, expect, test } from 'vitest';
import { delimitedLine } from './delimited-text.ts';
import { floatText } from './number-text.ts';
import { valueAt } from './value.ts';
import { valueJson, valueText } from './value-text.ts';

const field = (type, children = [], name = 'item') => ({ id: 0, name, type, logicalType: '', metadata: {}, children });
const bytes = (array) => new Uint8Array(array.buffer);

function textOfInteger(type, integer, more = {}) {
  const values = Uint8Array.from({ length: type.bits / 8 }, (_, at) => Number((integer >> BigInt(8 * at)) & 255n));
  return valueText(valueAt({ ...field(type), ...more }, { length: 1, values }, 0));
}

function strings(...texts) {
  const offsets = [0];
  for (const text of texts) offsets.push(offsets.at(-1) + Buffer.byteLength(text));
  return { length: texts.length, values: Buffer.from(texts.join('')), offsets: Int32Array.from(offsets) };
}

const timestamp = (unit, zone?) => ({ kind: 'timestamp', bits: 64, unit, zone });
const decimal = (bits, scale) => ({ kind: 'decimal', bits, scale });
const half = { kind: 'float', bits: 16 };

test.each([
  [{ kind: 'int', bits: 64, signed: true }, 9007199254740993n, '9007199254740993'],
  [{ kind: 'int', bits: 64, signed: false }, -1n, '18446744073709551615'],
  [{ kind: 'int', bits: 8, signed: true }, -128n, '-128'],
  [{ kind: 'int', bits: 32, signed: false }, -1n, '4294967295'],
  [decimal(128, 3), -5n, '-0.005'],
  [decimal(128, 10), 10n ** 38n - 1n, `${'9'.repeat(28)}.${'9'.repeat(10)}`],
  [decimal(256, 0), -(10n ** 75n), `-1${'0'.repeat(75)}`],
  [decimal(128, -2), 12n, '1200'],
  [half, 0x2e66n, '0.1'],
  [half, 0x7bffn, '65504'],
  [half, 0x0001n, '6e-8'],
  [half, 0x8000n, '-0'],
  [half, 0xfc00n, '-Infinity'],
  [half, 0x7e00n, 'NaN'],
  [{ kind: 'float', bits: 32 }, 0x3dcccccdn, '0.1'],
  [{ kind: 'float', bits: 32 }, 0x7f7fffffn, '3.4028235e+38'],
  [{ kind: 'float', bits: 32 }, 1n, '1e-45'],
  [{ kind: 'date', bits: 32 }, -1n, '1969-12-31'],
  [{ kind: 'date', bits: 32 }, -719162n, '0001-01-01'],
  [{ kind: 'date', bits: 32 }, 2n ** 31n - 1n, '+5881580-07-11'],
  [{ kind: 'date', bits: 64 }, 951782400000n, '2000-02-29'],
  [{ kind: 'date', bits: 64 }, 1n, '1970-01-01 00:00:00.001'],
  [{ kind: 'time', bits: 64, unit: 'ns' }, 86399999999999n, '23:59:59.999999999'],
  [{ kind: 'duration', bits: 64, unit: 'ms' }, -90061001n, '-1d 01:01:01.001'],
  [timestamp('ns'), -1n, '1969-12-31 23:59:59.999999999'],
  [timestamp('ns', 'UTC'), -(2n ** 63n), '1677-09-21 00:12:43.145224192Z'],
  [timestamp('s'), 2n ** 63n - 1n, '+292277026596-12-04 15:30:07'],
  [timestamp('us', '+05:30'), 1n, '1970-01-01 05:30:00.000001+05:30'],
  [timestamp('s', '-0800'), 0n, '1969-12-31 16:00:00-08:00'],
  [timestamp('s', 'America/New_York'), 1710053999n, '2024-03-10 01:59:59-05:00'],
  [timestamp('s', 'America/New_York'), 1710054000n, '2024-03-10 03:00:00-04:00'],
  [timestamp('s', 'America/New_York'), -3786825600n, '1849-12-31 19:03:58-04:56:02'],
  [timestamp('s', 'Nowhere/Land'), 0n, '1970-01-01 00:00:00Z'],
  [{ kind: 'fixedBinary', bits: 16 }, 0xff00n, '0x00ff'],
])('%o holding %s reads %s', (type, integer, expected) => {
  expect(textOfInteger(type, integer)).toBe(expected);
});

test('bfloat16 is a number, though stored as two bytes', () => {
  expect(textOfInteger({ kind: 'fixedBinary', bits: 16 }, 0xc049n, { logicalType: 'lance.bfloat16' })).toBe('-3.14');
});

test('every finite float16 has its own text', () => {
  const texts = Array.from({ length: 0x7c00 }, (_, bits) => Number(textOfInteger(half, BigInt(bits))));
  expect(texts.every((number, at) => at === 0 || number > texts[at - 1])).toBe(true);
});

test('float32 text reads back as the same float', () => {
  const floats = new Float32Array(Uint32Array.from({ length: 20_000 }, (_, at) => Math.imul(at, 2654435761)).buffer);
  expect(floats.map((number) => Number(floatText(number, 'float32')))).toEqual(floats);
});

describe('nested values', () => {
  const text = field({ kind: 'string' }, [], 'a"b');
  const floats = field({ kind: 'fixedList', size: 3 }, [field({ kind: 'float', bits: 64 })], 'v');
  const struct = field({ kind: 'struct' }, [text, floats]);
  const items = { length: 3, values: bytes(Float64Array.of(Number.NaN, -0, 7)), validity: Uint8Array.of(0b011) };
  const row = valueAt(struct, { length: 1, children: [strings('\ufeffé\n'), { length: 1, children: [items] }] }, 0);

  test('are valid JSON that loses nothing', () => {
    expect(valueJson(row)).toBe('{"a\\"b": "\ufeffé\\n", "v": ["NaN", -0, null]}');
  });

  test('are right up to any limit, and longer than it when cut', () => {
    const whole = valueText(row);
    for (let limit = 0; limit < whole.length; limit++) {
      expect(valueText(row, limit).length).toBeGreaterThan(limit);
      expect(valueText(row, limit).slice(0, limit)).toBe(whole.slice(0, limit));
    }
  });

  test('a map of dictionary values', () => {
    const keys = { kind: 'int', bits: 8, signed: true };
    const entry = field({ kind: 'struct' }, [text, field({ kind: 'dictionary', keys, values: text })]);
    const values = { length: 2, values: Uint8Array.of(1, 0), dictionary: strings('zero', 'one') };
    const entries = { length: 2, children: [strings('x', 'y'), values] };
    const map = valueAt(field({ kind: 'map' }, [entry]), { offsets: Int32Array.of(0, 0, 2), children: [entries] }, 1);
    expect(valueText(map)).toBe('{"x": "one", "y": "zero"}');
  });

  test('a limit bounds the work on a long string', () => {
    expect(valueText(valueAt(text, strings('€'.repeat(1e6)), 0), 10)).toBe('€'.repeat(12));
  });
});

test('delimited text cannot become a formula or spill into the next cell', () => {
  const texts = ['=1+1', ' @x', '-2+3', '-0.005', null, '', 'a\t=b\n', '"=1"', 'say "hi"'];
  expect(delimitedLine(texts, '\t')).toBe(`'=1+1\t' @x\t'-2+3\t-0.005\t\t""\t"a\t=b\n"\t"""=1"""\tsay "hi"`);
  expect(delimitedLine(['a;=1', 'b,c', 'd"'], ',')).toBe('"a;=1","b,c","d"""');
});
