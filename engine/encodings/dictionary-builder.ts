// Finds the distinct values of a page, and numbers them in order of appearance.
import { type ArrayData, buffered, byteLengthOf } from '../arrow/array-data.ts';
import { getBit } from '../arrow/bitmap.ts';
import { bytesOf, viewAs } from '../arrow/bytes.ts';
import { fixedBitsOf, type LanceField } from '../arrow/field.ts';
import { selectRanges, selectRows } from '../arrow/select.ts';
import { bitWidth, type Words } from './encoder.ts';
import { type KeyTableArguments, kernelsFor } from './kernels/index.ts';

export interface Dictionary {
  /** As narrow as the number of items allows. A null string has the key before it, which keeps runs long. */
  keys: Words;
  items: ArrayData;
}

/** These may lie in the kernels' memory. */
interface Numbering {
  keys: Uint32Array;
  firstRows: Uint32Array;
}

const KERNEL_SLOT_BYTES = 16;

function numberPlain(data: ArrayData, width: number, limit: number, slotBits: number): Numbering | undefined {
  const { length, validity, values, offsets } = buffered(data);
  const startOf = (row: number) => (offsets ? offsets[row] : row * width);
  const isSame = (row: number, start: number, size: number) => {
    const other = startOf(row);
    let same = startOf(row + 1) - other === size;
    for (let i = 0; same && i < size; i++) same = values[start + i] === values[other + i];
    return same;
  };
  // Each slot holds a key plus 1.
  const slots = new Int32Array(2 ** slotBits);
  const [keys, firstRows] = [new Uint32Array(length), new Uint32Array(limit)];
  let count = 0;
  for (let row = 0, key = 0; row < length; keys[row++] = key) {
    if (offsets && validity && !getBit(validity, row)) continue;
    const start = startOf(row);
    const size = startOf(row + 1) - start;
    let hash = size;
    for (let i = 0; i < size; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ values[start + i], 0x9e3779b1);
    let slot = hash >>> (32 - slotBits);
    while (slots[slot] > 0 && !isSame(firstRows[slots[slot] - 1], start, size)) slot = (slot + 1) % slots.length;
    if (slots[slot] === 0) {
      if (count === limit) return undefined;
      firstRows[count] = row;
      slots[slot] = ++count;
    }
    key = slots[slot] - 1;
  }
  return { keys, firstRows: firstRows.subarray(0, count) };
}

function evenOffsets(length: number, width: number): Int32Array {
  const offsets = new Int32Array(length + 1);
  for (let row = 1; row <= length; row++) offsets[row] = row * width;
  return offsets;
}

/** Undefined if there are more than `limit` distinct values. */
function numberValues(field: LanceField, data: ArrayData, limit: number): Numbering | undefined {
  const { length, validity, values, offsets } = buffered(data);
  const width = (fixedBitsOf(field) ?? 0) / 8;
  // The table stays at most half full.
  const slotBits = bitWidth(limit) + 1;
  const tableBytes = KERNEL_SLOT_BYTES * 2 ** slotBits;
  const isWord = width === 2 || width === 4 || width === 8;
  const kernels = kernelsFor(byteLengthOf(data) + length * (isWord || offsets ? 4 : 8) + limit * 4 + tableBytes);
  if (!kernels) return numberPlain(data, width, limit, slotBits);
  const [table, keys, firstRows] = [tableBytes, length * 4, limit * 4].map((bytes) => kernels.reserve(bytes));
  kernels.view(table, tableBytes).fill(0);
  const rest: KeyTableArguments = [length, table, slotBits, limit, keys, firstRows];
  const content = kernels.put(values);
  const nulls = offsets && validity ? kernels.put(validity) : 0;
  const count = isWord
    ? kernels.run.numberWords(content, width * 8, ...rest)
    : kernels.run.numberStrings(content, kernels.put(offsets ?? evenOffsets(length, width)), nulls, ...rest);
  if (count < 0) return undefined;
  return {
    keys: viewAs(Uint32Array, kernels.view(keys, length * 4)),
    firstRows: viewAs(Uint32Array, kernels.view(firstRows, count * 4)),
  };
}

const SAMPLE_STRETCHES = 32;
const STRETCH_ROWS = 128;
const SAMPLE_ROWS = SAMPLE_STRETCHES * STRETCH_ROWS;

/** What a table that stays in the processor's cache holds. */
const FEW_ITEMS = 2 ** 12 - 1;

/** Stretches and not single rows, so that the repeats of sorted values show. */
export function sampleStretches(field: LanceField, data: ArrayData): ArrayData {
  if (data.length <= SAMPLE_ROWS) return data;
  const stretches = Array.from({ length: SAMPLE_STRETCHES }, (_, i) => {
    const start = Math.floor((i * data.length) / SAMPLE_STRETCHES);
    return { start, end: start + STRETCH_ROWS };
  });
  return selectRanges(field, data, stretches);
}

/** As `numberValues`, after a look at a sample. */
function numberIfPromising(field: LanceField, data: ArrayData, limit: number): Numbering | undefined {
  if (data.length < 2 * SAMPLE_ROWS) return numberValues(field, data, limit);
  const sample = numberValues(field, sampleStretches(field, data), Math.min(limit, Math.floor(SAMPLE_ROWS * 0.99)));
  if (!sample) return undefined;
  const looksFew = limit > FEW_ITEMS && sample.firstRows.length < FEW_ITEMS / 3;
  return (looksFew && numberValues(field, data, FEW_ITEMS)) || numberValues(field, data, limit);
}

/** For strings and values of whole bytes. Undefined if there are more than `limit` distinct ones. */
export function buildDictionary(field: LanceField, data: ArrayData, limit: number): Dictionary | undefined {
  const found = limit >= 1 && numberIfPromising(field, data, limit);
  if (!found || found.firstRows.length === 0) return undefined;
  const count = found.firstRows.length;
  const keys = new (count <= 2 ** 8 ? Uint8Array : count <= 2 ** 16 ? Uint16Array : Uint32Array)(data.length);
  keys.set(found.keys);
  return {
    keys: { bits: (keys.BYTES_PER_ELEMENT * 8) as Words['bits'], length: keys.length, bytes: bytesOf(keys) },
    items: selectRows(field, { ...data, validity: undefined }, found.firstRows),
  };
}
