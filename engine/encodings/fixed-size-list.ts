// Vectors: their items stored flat, with a validity bitmap for each level of nesting that has null items.

import type { ArrayData } from '../arrow/array-data.ts';
import { buffered } from '../arrow/array-data.ts';
import { bitmapBytes, bothValid, copyBits } from '../arrow/bitmap.ts';
import { bytesAt, copyBytes } from '../arrow/bytes.ts';
import type { LanceField } from '../arrow/field.ts';
import { fixedBitsOf } from '../arrow/field.ts';
import { nullArray } from '../arrow/select.ts';
import { hasNulls, repeatValidity } from '../arrow/validity.ts';
import { sliceBits } from '../arrow/view-rows.ts';
import { corrupt } from '../errors.ts';
import { allocate } from '../limits.ts';
import type { ChunkEncoder } from './encoder.ts';
import type { Encoding, EncodingOf } from './encoding.ts';
import { decodeFlat } from './flat.ts';

/** `buffers` holds the bitmaps, outermost first, and then the items. */
export function decodeFixedSizeList(
  encoding: EncodingOf<'fixedSizeList'>,
  field: LanceField,
  buffers: Uint8Array[],
  length: number,
): ArrayData {
  if (field.type.kind !== 'fixedList' || field.type.size !== encoding.size) {
    throw corrupt(`lists of ${encoding.size} items are stored for the type ${field.logicalType}`);
  }
  const { values, hasValidity, size } = encoding;
  const item = field.children[0];
  const count = length * size;
  const rest = hasValidity ? buffers.slice(1) : buffers;
  if (values.kind === 'constant' && !values.value) return { length, children: [nullArray(item, count)] };
  if (rest.length === 0) throw corrupt('a vector page lacks a buffer');
  let items: ArrayData;
  if (values.kind === 'fixedSizeList') items = decodeFixedSizeList(values, item, rest, count);
  else if (values.kind === 'flat') items = decodeFlat(item, values.bits, rest[0], count);
  else throw corrupt(`vector items are stored as ${values.kind}`);
  if (hasValidity) items.validity = bytesAt(buffers[0], 0, bitmapBytes(count));
  return { length, children: [items] };
}

/** The bits that one value has in each buffer. */
function bitsPerBuffer(encoding: Encoding, items: number): number[] {
  if (encoding.kind !== 'fixedSizeList') return [encoding.kind === 'flat' ? encoding.bits * items : 0];
  const inner = bitsPerBuffer(encoding.values, items * encoding.size);
  return encoding.hasValidity ? [items * encoding.size, ...inner] : inner;
}

// In a full-zip page each value is | bitmaps, each padded to a byte | items |.
export function unzipFixedSizeList(encoding: Encoding, bytes: Uint8Array, length: number): Uint8Array[] {
  const parts = bitsPerBuffer(encoding, 1);
  const stride = parts.reduce((sum, bits) => sum + bitmapBytes(bits), 0);
  if (stride * length !== bytes.length)
    throw corrupt(`${bytes.length} bytes cannot hold ${length} vectors of ${stride}`);
  if (parts.length === 1 && parts[0] % 8 === 0) return [bytes];
  let position = 0;
  return parts.map((bits) => {
    const buffer = allocate(bitmapBytes(bits * length));
    for (let row = 0, from = position; row < length; row++, from += stride) {
      if (bits % 8 === 0) copyBytes(bytes, from, from + bits / 8, buffer, (row * bits) / 8);
      else copyBits(bytes.subarray(from), 0, bits, buffer, row * bits);
    }
    position += bitmapBytes(bits);
    return buffer;
  });
}

/** Vectors, or any values of one width, as the bitmaps and items that `decodeFixedSizeList` takes. */
export interface FlatBuffers {
  encoding: Encoding;
  buffers: Uint8Array[];
}

/** Items that are null only because their vector is need no bitmap. */
export function flattenFixedWidth(field: LanceField, data: ArrayData, shown = data.validity): FlatBuffers {
  if (field.type.kind !== 'fixedList') {
    return { encoding: { kind: 'flat', bits: fixedBitsOf(field) ?? 0 }, buffers: [buffered(data).values] };
  }
  const { size } = field.type;
  const [items] = buffered(data).children;
  if (field.children[0].type.kind === 'null') {
    const encoding: Encoding = { kind: 'fixedSizeList', size, hasValidity: true, values: { kind: 'constant' } };
    return { encoding, buffers: [allocate(bitmapBytes(items.length)), allocate(0)] };
  }
  const shownItems = repeatValidity(shown, data.length, size);
  const validity = items.validity && hasNulls(items.validity, items.length, shownItems) ? [items.validity] : [];
  const inner = flattenFixedWidth(field.children[0], items, bothValid(shownItems, items.validity));
  return {
    encoding: { kind: 'fixedSizeList', size, hasValidity: validity.length > 0, values: inner.encoding },
    buffers: [...validity, ...inner.buffers],
  };
}

export function fixedSizeListEncoder({ encoding, buffers }: FlatBuffers): ChunkEncoder {
  const parts = bitsPerBuffer(encoding, 1);
  return {
    encoding,
    sizeOf: (start, end) => parts.reduce((size, bits) => size + bitmapBytes((end - start) * bits), 0),
    encode: (start, end) => parts.map((bits, i) => sliceBits(buffers[i], start * bits, end * bits)),
  };
}

/** The reverse of `unzipFixedSizeList`. */
export function zipFixedSizeList({ encoding, buffers }: FlatBuffers, length: number): Uint8Array {
  const parts = bitsPerBuffer(encoding, 1);
  const stride = parts.reduce((sum, bits) => sum + bitmapBytes(bits), 0);
  if (parts.length === 1 && parts[0] % 8 === 0) return buffers[0].subarray(0, stride * length);
  const zipped = allocate(stride * length);
  let position = 0;
  for (const [i, bits] of parts.entries()) {
    for (let row = 0, to = position; row < length; row++, to += stride) {
      if (bits % 8 === 0) copyBytes(buffers[i], (row * bits) / 8, ((row + 1) * bits) / 8, zipped, to);
      else copyBits(buffers[i], row * bits, (row + 1) * bits, zipped, to * 8);
    }
    position += bitmapBytes(bits);
  }
  return zipped;
}
