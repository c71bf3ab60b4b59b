// Sorts the rows of one array. Each value is a series of 32-bit words whose order is the value's, so rows are sorted
// by their first word, then ties by the next, without comparing values or making any.
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { getBit } from '../arrow/bitmap.ts';
import { viewAs, viewAsUints } from '../arrow/bytes.ts';
import type { FixedWidthType, LanceField } from '../arrow/field.ts';
import { floatFormatOf } from '../arrow/text/number-text.ts';
import type { Pacer } from '../io/pacer.ts';
import { isSigned } from './values/arrays.ts';

/** Below this the runtime's own sort is quicker than counting, and short enough not to need a rest. */
const RADIX_FROM = 2 ** 16;
const RADIX_BITS = 11;

interface Keys {
  wordAt(row: number, depth: number): number;
  /** Whether rows that tie on this word may still differ. */
  goesOn(word: number, depth: number): boolean;
}

/** Three bytes to a word, then how many were left: up to 4, which means that more follow. */
function byteKeys(bytes: Uint8Array, startOf: (row: number) => number): Keys {
  return {
    wordAt(row, depth) {
      const at = startOf(row) + 3 * depth;
      const left = startOf(row + 1) - at;
      const three =
        (left > 0 ? bytes[at] << 24 : 0) | (left > 1 ? bytes[at + 1] << 16 : 0) | (left > 2 ? bytes[at + 2] << 8 : 0);
      return three | Math.min(left, 4);
    },
    goesOn: (word) => (word & 255) === 4,
  };
}

/** Floats sort by their bits, as in Lance: -0 before 0, and a NaN at the end that its sign points to. */
function numberKeys(type: FixedWidthType, values: Uint8Array, isFloat: boolean): Keys {
  const bits = Math.min(type.bits, 32);
  const words = viewAsUints(values, bits);
  const width = type.bits / bits;
  const sign = isSigned(type) ? 1 << 31 : 0;
  return {
    wordAt(row, depth) {
      const top = words[(row + 1) * width - 1] << (32 - bits);
      const word = depth === 0 ? top : words[(row + 1) * width - 1 - depth];
      return isFloat && top < 0 ? ~word : depth === 0 ? word ^ sign : word;
    },
    goesOn: (_, depth) => depth + 1 < width,
  };
}

function keysOf(field: LanceField, data: ArrayData): Keys {
  const { type } = field;
  const { values, offsets } = buffered(data);
  const isFloat = floatFormatOf(field) !== undefined;
  if (type.kind === 'bool') return { wordAt: (row) => Number(getBit(values, row)), goesOn: () => false };
  if (!('bits' in type)) return byteKeys(values, (row) => offsets[row]);
  if (type.kind === 'fixedBinary' && !isFloat) return byteKeys(values, (row) => (row * type.bits) / 8);
  return numberKeys(type, values, isFloat);
}

/** Sorts pairs of row and word by the word, and keeps the order of ties. */
async function radixSort(pairs: Uint32Array, pacer: Pacer): Promise<void> {
  let [from, to]: Uint32Array[] = [pairs, new Uint32Array(pairs.length)];
  const mask = 2 ** RADIX_BITS - 1;
  for (let shift = 0; shift < 32; shift += RADIX_BITS) {
    const places = new Uint32Array(mask + 2);
    for (let i = 1; i < from.length; i += 2) places[((from[i] >>> shift) & mask) + 1] += 2;
    if (places.includes(from.length)) continue;
    for (let digit = 1; digit <= mask; digit++) places[digit] += places[digit - 1];
    for (let i = 0; i < from.length; i += 2) {
      const digit = (from[i + 1] >>> shift) & mask;
      to[places[digit]] = from[i];
      to[places[digit] + 1] = from[i + 1];
      places[digit] += 2;
    }
    [from, to] = [to, from];
    await pacer.rest();
  }
  if (from !== pairs) pairs.set(from);
}

function insertionSort(pairs: Uint32Array, start: number, end: number): void {
  for (let i = 2 * start + 2; i < 2 * end; i += 2) {
    const row = pairs[i];
    const word = pairs[i + 1];
    let at = i;
    for (; at > 2 * start && pairs[at - 1] > word; at -= 2) {
      pairs[at] = pairs[at - 2];
      pairs[at + 1] = pairs[at - 1];
    }
    pairs[at] = row;
    pairs[at + 1] = word;
  }
}

/** The rows in order. Nulls come last and ties stay as they were, in both directions. */
export async function sortedRows(
  field: LanceField,
  data: ArrayData,
  descending: boolean,
  pacer: Pacer,
): Promise<Uint32Array> {
  const { length, validity } = data;
  const order = new Uint32Array(length);
  const pairs = new Uint32Array(2 * length);
  const isValid = (row: number) => field.type.kind !== 'null' && (!validity || getBit(validity, row));
  let valid = 0;
  for (let row = 0; row < length; row++) if (isValid(row)) pairs[2 * valid++] = row;
  for (let row = 0, at = valid; at < length; row++) if (!isValid(row)) order[at++] = row;

  const { wordAt, goesOn } = keysOf(field, data);
  const flip = descending ? -1 : 0;
  // Stretches that still need sorting, as start, end and depth.
  const pending = valid > 1 ? [0, valid, 0] : [];
  for (let work = 0; pending.length > 0; ) {
    const [start, end, depth] = pending.splice(-3);
    for (let i = start; i < end; i++) pairs[2 * i + 1] = wordAt(pairs[2 * i], depth) ^ flip;
    if (end - start <= 16) insertionSort(pairs, start, end);
    else if (end - start >= RADIX_FROM) await radixSort(pairs.subarray(2 * start, 2 * end), pacer);
    else viewAs(BigUint64Array, new Uint8Array(pairs.buffer, 8 * start, 8 * (end - start))).sort();
    for (let from = start, to = start + 1; from < end; from = to++) {
      while (to < end && pairs[2 * to + 1] === pairs[2 * from + 1]) to++;
      if (to - from > 1 && goesOn(pairs[2 * from + 1] ^ flip, depth)) pending.push(from, to, depth + 1);
    }
    work += end - start;
    if (work < RADIX_FROM) continue;
    work = 0;
    await pacer.rest();
  }
  for (let i = 0; i < valid; i++) order[i] = pairs[2 * i];
  return order;
}
