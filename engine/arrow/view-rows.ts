// Slices that share their values with the source, for cutting a large batch into pages.
import type { ArrayData } from './array-data.ts';
import { bitmapBytes, copyBits } from './bitmap.ts';
import type { LanceField } from './field.ts';

/** The bits after `end` in the last byte may be set. */
export function sliceBits(bitmap: Uint8Array, start: number, end: number): Uint8Array {
  if (start % 8 === 0) return bitmap.subarray(start / 8, bitmapBytes(end));
  const bits = new Uint8Array(bitmapBytes(end - start));
  copyBits(bitmap, start, end, bits, 0);
  return bits;
}

export function rebaseOffsets(offsets: Int32Array, start: number, end: number): Int32Array {
  const first = offsets[start];
  if (first === 0) return offsets.subarray(start, end + 1);
  const rebased = new Int32Array(end - start + 1);
  for (let i = 0; i < rebased.length; i++) rebased[i] = offsets[start + i] - first;
  return rebased;
}

/** The bytes or child rows that some rows take up. */
export function contentRange({ type }: LanceField, { offsets }: ArrayData, start: number, end: number) {
  if (offsets) return [offsets[start], offsets[end]] as const;
  const bits = type.kind === 'dictionary' ? type.keys.bits : 'bits' in type ? type.bits : 8;
  const size = type.kind === 'fixedList' ? type.size : bits / 8;
  return [start * size, end * size] as const;
}

export function viewRows(field: LanceField, data: ArrayData, start: number, end: number): ArrayData {
  if (start === 0 && end === data.length) return data;
  const { validity, values, offsets, children, dictionary } = data;
  const [from, to] = contentRange(field, data, start, end);
  return {
    length: end - start,
    validity: validity && sliceBits(validity, start, end),
    values: values && (field.type.kind === 'bool' ? sliceBits(values, start, end) : values.subarray(from, to)),
    offsets: offsets && rebaseOffsets(offsets, start, end),
    children: children?.map((child, i) => viewRows(field.children[i], child, from, to)),
    dictionary,
  };
}

/** About the memory that some rows take, a dictionary aside. Every value counts, even a null or an empty struct. */
export function bytesOfRows(field: LanceField, data: ArrayData, start: number, end: number): number {
  const [from, to] = contentRange(field, data, start, end);
  const own = data.offsets ? (end - start) * 4 : 0;
  if (!data.children?.length) return Math.max(own + to - from, end - start);
  return data.children.reduce((bytes, child, i) => bytes + bytesOfRows(field.children[i], child, from, to), own);
}
