import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../e2e/support/seeded-random.ts';
import { bytesOf } from '../../arrow/bytes.ts';
import { uintField } from '../../arrow/field.ts';
import { countDefinitionLevels, LAYER_KINDS, maxLevelWithSlot } from '../../file/structural/layers.ts';
import { countValues, entriesOfRows } from '../../file/structural/levels.ts';
import { unravel, unravelValidity } from '../../file/structural/unravel.ts';
import { decodeByteStreamSplit } from '../byte-stream-split.ts';
import { decodeDictionary } from '../dictionary.ts';
import { packBlock, packedBlockBytes, unpackBlock } from '../fastlanes.ts';
import { decodeFsst } from '../fsst.ts';
import { decodeRle } from '../rle.ts';
import { measureVectors } from '../vector-distance.ts';
import { kernelsFor, withoutKernels } from './index.ts';

const random = seededRandom(7);
const below = (bound) => Math.floor(random() * bound);
const randomBytes = (length, bound = 256) => Uint8Array.from({ length }, () => below(bound));
const STRING = { ...uintField(8), type: { kind: 'string', large: false } };
const WORD_BITS = [8, 16, 32, 64];

/** Returns the result that the kernel and the plain version agree on. */
function expectAgreement(work) {
  const plain = structuredClone(withoutKernels(work));
  expect(work()).toEqual(plain);
  return plain;
}

function stringsOf(parts) {
  const offsets = new Int32Array(parts.length + 1);
  parts.forEach((part, i) => {
    offsets[i + 1] = offsets[i] + part.length;
  });
  return { length: parts.length, offsets, values: Uint8Array.from(parts.flatMap((part) => [...part])) };
}

test('the kernels load, and can be switched off', () => {
  expect(kernelsFor(0)).toBeDefined();
  expect(withoutKernels(() => kernelsFor(0))).toBeUndefined();
});

describe.each(WORD_BITS)('words of %i bits', (bits) => {
  test('FastLanes agrees at every width, and unpacking undoes packing', () => {
    for (let width = 0; width <= bits; width++) {
      const packed = randomBytes(packedBlockBytes(width));
      const values = expectAgreement(() => {
        const target = new Uint8Array(packedBlockBytes(bits)).fill(9);
        unpackBlock(packed, bits, width, target);
        return Buffer.from(target).toString('hex');
      });
      const repacked = expectAgreement(() => {
        const target = new Uint8Array(packed.length).fill(9);
        packBlock(Buffer.from(values, 'hex'), bits, width, target);
        return Buffer.from(target).toString('hex');
      });
      expect(repacked).toBe(Buffer.from(packed).toString('hex'));
    }
  });

  test('runs agree, also where they pass the count or fall short of it', () => {
    const lengths = randomBytes(40, 70);
    const values = randomBytes((40 * bits) / 8);
    const total = lengths.reduce((sum, length) => sum + length, 0);
    const decode = (count) => decodeRle({ kind: 'rle', bits, lengthBits: 8 }, values, lengths, count).slice();
    for (const count of [0, 1, total - 5, total]) expectAgreement(() => decode(count));
    expect(() => decode(total + 1)).toThrow('runs hold');
    expect(() => withoutKernels(() => decode(total + 1))).toThrow('runs hold');
  });

  test('byte streams agree', () => {
    for (const count of [0, 1, 3, 4, 5, 1023]) {
      const bytes = randomBytes((count * bits) / 8);
      expectAgreement(() => decodeByteStreamSplit(bytes, bits, count).slice());
    }
  });
});

test('FSST agrees, and refuses an unknown code or a dangling escape', () => {
  const count = 200;
  const header = [count, 0, 0, 1, 0x54, 0x53, 0x53, 0x46];
  const table = Uint8Array.from([...header, ...randomBytes(count * 8), ...randomBytes(count, 8).map((n) => n + 1)]);
  const codes = () => Array.from({ length: below(20) }, () => (below(8) ? [below(count)] : [255, below(256)])).flat();
  const strings = stringsOf(Array.from({ length: 300 }, codes));
  expectAgreement(() => {
    const { offsets, values } = decodeFsst(table, strings);
    return [offsets.slice(), values.slice()];
  });
  for (const bad of [[[1, 2, count, 3]], [[1, 255], [2]]]) {
    expect(() => decodeFsst(table, stringsOf(bad))).toThrow('unknown FSST code');
    expect(() => withoutKernels(() => decodeFsst(table, stringsOf(bad)))).toThrow('unknown FSST code');
  }
});

test.each([
  ['strings', STRING, stringsOf(Array.from({ length: 50 }, () => randomBytes(below(40))))],
  ['64-bit values', uintField(64), { length: 50, values: randomBytes(400) }],
])('a dictionary of %s agrees, and refuses a key outside it', (_name, field, dictionary) => {
  const keys = Uint32Array.from({ length: 1001 }, () => below(50));
  const decode = () => decodeDictionary(field, dictionary, { length: keys.length, values: bytesOf(keys) }, 32);
  expectAgreement(decode);
  for (const row of [2, 1000]) {
    keys.fill(0)[row] = 2 ** 31;
    expect(decode).toThrow('outside a dictionary');
  }
});

test('validity agrees', () => {
  const layers = [LAYER_KINDS[2], LAYER_KINDS[2]];
  for (const slots of [1, 7, 8, 9, 1000]) {
    const def = Uint16Array.from({ length: slots }, () => below(3));
    for (const layer of [0, 1]) expectAgreement(() => unravelValidity({ def }, layers, layer, slots));
  }
});

test('lists agree, with and without nulls and empties, and so do their rows', () => {
  const leaf = uintField(8);
  const listOf = (child) => ({ ...leaf, type: { kind: 'list', large: false }, children: [child] });
  const ancestors = [listOf(leaf), listOf(listOf(leaf))];
  const listKinds = LAYER_KINDS.filter(({ isList }) => isList);
  for (let round = 0; round < 200; round++) {
    const layers = [LAYER_KINDS[below(2) * 2], listKinds[below(4)], listKinds[below(4)]];
    const [innerDef, maxDef] = [2, 3].map((count) => countDefinitionLevels(layers.slice(0, count)));
    const count = 1 + below(round % 2 ? 20 : 2000);
    const def = Uint16Array.from({ length: count }, (_, i) => (i > 0 && below(3) === 0 ? below(maxDef + 1) : 0));
    const leastRep = (level) => (level > innerDef ? 2 : Number(level > maxLevelWithSlot(layers, 0)));
    const rep = def.map((level, i) => (i === 0 ? 2 : Math.max(leastRep(level), below(3))));
    const levels = { rep, def: maxDef > 0 ? def : undefined };
    const length = expectAgreement(() => countValues(levels.def, layers, 0, count));
    expectAgreement(() => unravelValidity(levels, layers, 0, length));
    const rows = expectAgreement(() => unravel({ length }, ancestors, layers, levels)).length;
    const starts = [...rep.keys()].filter((i) => rep[i] === 2).concat(count);
    expect(rows).toBe(starts.length - 1);
    const [start, entries] = [below(rows), []];
    entriesOfRows(rep, layers, { start: 0, end: count }, [{ start, end: rows }], entries);
    expect(entries).toEqual([{ start: starts[start], end: count }]);
  }
});

test('levels that describe too many or too few values are refused', () => {
  for (const slots of [9, 11])
    expect(() => unravelValidity({ def: new Uint16Array(10) }, [LAYER_KINDS[2]], 0, slots)).toThrow('describe 10');
});

test('vector sums agree', () => {
  for (const size of [1, 2, 3, 768]) {
    // Small whole numbers add up exactly in any order.
    const vectors = Float32Array.from({ length: size * 100 }, () => below(20) - 10);
    const query = Float64Array.from({ length: size }, () => below(20) - 10);
    expectAgreement(() => measureVectors(vectors, query));
  }
  expect([...measureVectors(Float32Array.of(3, 4), Float64Array.of(1, 1))]).toEqual([13, 7, 25]);
});
