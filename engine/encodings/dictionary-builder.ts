// Finds the distinct values of a page with a hash table of typed arrays.
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { getBit } from '../arrow/bitmap.ts';
import { viewAs } from '../arrow/bytes.ts';
import { fixedBitsOf, type LanceField } from '../arrow/field.ts';
import { selectRanges, selectRows } from '../arrow/select.ts';
import { bitWidth } from './encoder.ts';

export interface Dictionary {
  keys: Uint32Array;
  items: ArrayData;
}

/** 2^32 over the golden ratio: an odd number, so multiplying by it loses no bits. */
const MIX = 0x9e3779b1;

/** Open addressing, at most half full. Each slot holds a key plus 1. */
class KeyTable {
  readonly shift: number;
  readonly slots: Int32Array;
  /** For each key, two words that tell its value from most or all others. */
  readonly marks: Int32Array;
  readonly firstRows: Int32Array;
  readonly keys: Uint32Array;

  constructor(
    rows: number,
    readonly limit: number,
  ) {
    this.shift = 31 - bitWidth(limit);
    this.slots = new Int32Array(2 ** (32 - this.shift));
    this.marks = new Int32Array(limit * 2);
    this.firstRows = new Int32Array(limit);
    this.keys = new Uint32Array(rows);
  }
}

/** For values of one or two words. Returns the number of keys, or -1 once it passes the limit. */
function numberWords({ shift, slots, marks, firstRows, keys, limit }: KeyTable, words: Int32Array): number {
  const isWide = words.length > keys.length;
  const mask = slots.length - 1;
  let size = 0;
  for (let row = 0; row < keys.length; row++) {
    const low = isWide ? words[row * 2] : words[row];
    const high = isWide ? words[row * 2 + 1] : 0;
    const mixed = Math.imul(high ^ (high >>> 16), MIX) ^ low;
    let slot = Math.imul(mixed ^ (mixed >>> 16), MIX) >>> shift;
    let key = slots[slot] - 1;
    while (key >= 0 && (marks[key * 2] !== low || marks[key * 2 + 1] !== high)) {
      slot = (slot + 1) & mask;
      key = slots[slot] - 1;
    }
    if (key < 0) {
      if (size === limit) return -1;
      key = size++;
      slots[slot] = size;
      marks[key * 2] = low;
      marks[key * 2 + 1] = high;
      firstRows[key] = row;
    }
    keys[row] = key;
  }
  return size;
}

function sameBytes(view: DataView, first: number, second: number, length: number): boolean {
  for (let i = 0; i + 4 < length; i += 4) if (view.getInt32(first + i) !== view.getInt32(second + i)) return false;
  return view.getInt32(first + length - 4) === view.getInt32(second + length - 4);
}

/** As `numberWords`. A null takes the key before it, which keeps runs long. */
function numberStrings(table: KeyTable, bytes: Uint8Array, offsets: Int32Array, validity?: Uint8Array): number {
  const { shift, slots, marks, firstRows, keys, limit } = table;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const mask = slots.length - 1;
  let size = 0;
  for (let row = 0, key = 0; row < keys.length; keys[row++] = key) {
    if (validity !== undefined && !getBit(validity, row)) continue;
    const start = offsets[row];
    const end = offsets[row + 1];
    const length = end - start;
    // Up to four bytes are their own hash, and need no comparing.
    let hash = 0;
    if (length < 4) {
      for (let at = start; at < end; at++) hash = (hash << 8) | bytes[at];
    } else {
      for (let at = start; at + 4 < end; at += 4) {
        hash = Math.imul(hash ^ view.getInt32(at, true), MIX);
        hash ^= hash >>> 15;
      }
      hash ^= view.getInt32(end - 4, true);
    }
    let slot = Math.imul((hash ^ (hash >>> 16)) + length, MIX) >>> shift;
    for (key = slots[slot] - 1; key >= 0; key = slots[slot] - 1) {
      const isAlike = marks[key * 2] === hash && marks[key * 2 + 1] === length;
      if (isAlike && (length <= 4 || sameBytes(view, start, offsets[firstRows[key]], length))) break;
      slot = (slot + 1) & mask;
    }
    if (key < 0) {
      if (size === limit) return -1;
      key = size++;
      slots[slot] = size;
      marks[key * 2] = hash;
      marks[key * 2 + 1] = length;
      firstRows[key] = row;
    }
  }
  return size;
}

function numberValues(table: KeyTable, field: LanceField, data: ArrayData): number {
  const { length, validity, values, offsets } = buffered(data);
  if (offsets) return numberStrings(table, values, offsets, validity);
  const width = (fixedBitsOf(field) ?? 0) / 8;
  const bytes = values.subarray(0, length * width);
  if (width === 4 || width === 8) return numberWords(table, viewAs(Int32Array, bytes));
  if (width === 2) return numberWords(table, new Int32Array(viewAs(Uint16Array, bytes)));
  const evenOffsets = new Int32Array(length + 1);
  for (let row = 1; row <= length; row++) evenOffsets[row] = row * width;
  return numberStrings(table, bytes, evenOffsets, validity);
}

const SAMPLE_STRETCHES = 32;
const STRETCH_ROWS = 128;
const SAMPLE_ROWS = SAMPLE_STRETCHES * STRETCH_ROWS;

/** Samples stretches and not single rows, so that it sees the repeats of sorted values. */
function looksUnique(field: LanceField, data: ArrayData): boolean {
  if (data.length < 2 * SAMPLE_ROWS) return false;
  const stretches = Array.from({ length: SAMPLE_STRETCHES }, (_, i) => {
    const start = Math.floor((i * data.length) / SAMPLE_STRETCHES);
    return { start, end: start + STRETCH_ROWS };
  });
  const table = new KeyTable(SAMPLE_ROWS, Math.floor(SAMPLE_ROWS * 0.99));
  return numberValues(table, field, selectRanges(field, data, stretches)) < 0;
}

/** For strings and values of whole bytes. Undefined if there are more than `limit` distinct ones. */
export function buildDictionary(field: LanceField, data: ArrayData, limit: number): Dictionary | undefined {
  if (limit < 1 || (limit > SAMPLE_ROWS && looksUnique(field, data))) return undefined;
  const table = new KeyTable(data.length, limit);
  const size = numberValues(table, field, data);
  if (size <= 0) return undefined;
  const items = selectRows(field, { ...data, validity: undefined }, table.firstRows.subarray(0, size));
  return { keys: table.keys, items };
}
