import { expect, test } from 'vitest';
import { seededRandom } from '../../e2e/support/seeded-random.ts';
import { copyBits, getBit } from './bitmap.ts';
import { bytesOf } from './bytes.ts';
import { uintField } from './field.ts';
import { concatArrays } from './select.ts';

const random = seededRandom(3);
const below = (bound) => Math.floor(random() * bound);

test('bits are copied between any two positions', () => {
  for (let round = 0; round < 300; round++) {
    const source = Uint8Array.from({ length: 12 }, () => below(256));
    const [start, length, at] = [below(30), below(60), below(30)];
    const target = new Uint8Array(12);
    copyBits(source, start, start + length, target, at);
    const bits = Array.from({ length: 96 }, (_, i) => getBit(target, i));
    expect(bits).toEqual(bits.map((_, i) => i >= at && i < at + length && getBit(source, i - at + start)));
  }
});

const DICTIONARY = {
  ...uintField(8),
  type: { kind: 'dictionary', keys: { kind: 'int', bits: 8, signed: true }, values: uintField(16) },
};
const withDictionary = (values, keys = values.map((_, i) => i)) => ({
  length: keys.length,
  values: Uint8Array.from(keys),
  dictionary: { length: values.length, values: bytesOf(Uint16Array.from(values)) },
});

test('arrays with different dictionaries get one of the values that they use', () => {
  const { values, dictionary } = concatArrays(DICTIONARY, [
    withDictionary([7, 8, 9], [2, 0]),
    withDictionary([5, 7], [1, 0, 1]),
  ]);
  expect([...values]).toEqual([0, 1, 1, 2, 1]);
  expect(dictionary.values).toEqual(bytesOf(Uint16Array.of(9, 7, 5)));
});

test('more values than the keys can name is a limit, not a wrong key', () => {
  const parts = [0, 100].map((first) => withDictionary(Array.from({ length: 100 }, (_, i) => first + i)));
  expect(() => concatArrays(DICTIONARY, parts)).toThrow(expect.objectContaining({ code: 'limit' }));
});
