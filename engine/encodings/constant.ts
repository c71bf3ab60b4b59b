// One value that stands for every row.

import type { ArrayData } from '../arrow/array-data.ts';
import { buffered } from '../arrow/array-data.ts';
import { bitmapBytes, getBit } from '../arrow/bitmap.ts';
import { bytesAt, uintAt, viewAs } from '../arrow/bytes.ts';
import { fixedBitsOf, isVariableWidth, type LanceField } from '../arrow/field.ts';
import { nullArray } from '../arrow/select.ts';
import { firstValid } from '../arrow/validity.ts';
import { corrupt } from '../errors.ts';
import { allocate } from '../limits.ts';
import { putUint } from './encoder.ts';
import { decodeFlat } from './flat.ts';
import { offsetBitsOf, readOffsets } from './variable.ts';

function repeat(value: Uint8Array, count: number): Uint8Array {
  const bytes = allocate(value.length * count);
  if (count > 0) bytes.set(value);
  for (let filled = value.length; filled < bytes.length; filled *= 2) bytes.copyWithin(filled, 0, filled);
  return bytes;
}

/** `value` holds a fixed-width value (a boolean takes one byte) or a string's content; without it, all are null. */
export function decodeConstant(field: LanceField, value: Uint8Array | undefined, length: number): ArrayData {
  if (!value) return nullArray(field, length);
  if (field.type.kind === 'bool') {
    return { length, values: allocate(bitmapBytes(length)).fill(uintAt(value, 0, 1) & 1 ? 255 : 0) };
  }
  const values = repeat(value, length);
  if (!isVariableWidth(field)) return decodeFlat(field, value.length * 8, values, length);
  const offsets = viewAs(Int32Array, allocate((length + 1) * 4));
  for (let row = 1; row <= length; row++) offsets[row] = row * value.length;
  return { length, offsets, values };
}

// | u32 count | that many u32 sizes | the Arrow buffers of an array of one row |
export function parseConstantBuffer(field: LanceField, bytes: Uint8Array): Uint8Array {
  const count = uintAt(bytes, 0, 4);
  if (count !== (isVariableWidth(field) ? 2 : 1)) throw corrupt(`a constant ${field.logicalType} has ${count} buffers`);
  const first = bytesAt(bytes, 4 + count * 4, uintAt(bytes, 4, 4));
  if (count === 1) return bytesAt(first, 0, bitmapBytes(fixedBitsOf(field) ?? 0));
  const content = bytesAt(bytes, 12 + first.length, uintAt(bytes, 8, 4));
  const [start, end] = readOffsets(first, offsetBitsOf(field), 1, 0, content.length);
  return content.subarray(start, end);
}

/** The value of every valid row, as `decodeConstant` takes it; undefined if they differ or the type is nested. */
export function findConstant({ type }: LanceField, data: ArrayData): Uint8Array | undefined {
  const { length, validity, offsets, values } = buffered(data);
  const first = firstValid(validity, length);
  if (first < 0 || !('bits' in type || offsets) || data.children) return undefined;
  const width = 'bits' in type ? type.bits / 8 : 0;
  const startOf = (row: number) => (offsets ? offsets[row] : row * width);
  const isBool = type.kind === 'bool';
  const value = isBool
    ? Uint8Array.of(Number(getBit(values, first)))
    : values.slice(startOf(first), startOf(first + 1));
  for (let row = first + 1; row < length; row++) {
    if (validity && !getBit(validity, row)) continue;
    if (isBool) {
      if (Number(getBit(values, row)) !== value[0]) return undefined;
      continue;
    }
    const start = startOf(row);
    if (startOf(row + 1) - start !== value.length) return undefined;
    for (let i = 0; i < value.length; i++) if (values[start + i] !== value[i]) return undefined;
  }
  return value;
}

export function encodeConstantBuffer(field: LanceField, value: Uint8Array): Uint8Array {
  const offsetBytes = isVariableWidth(field) ? offsetBitsOf(field) / 8 : 0;
  const header = offsetBytes ? [2, offsetBytes * 2, value.length] : [1, value.length];
  const start = header.length * 4 + offsetBytes * 2;
  const bytes = new Uint8Array(start + value.length);
  for (const [i, word] of header.entries()) putUint(bytes, i * 4, 4, word);
  putUint(bytes, start - offsetBytes, offsetBytes, value.length);
  bytes.set(value, start);
  return bytes;
}
