// Values back to back, exactly as Arrow holds them.

import type { ArrayData } from '../arrow/array-data.ts';
import { bitmapBytes } from '../arrow/bitmap.ts';
import { bytesAt } from '../arrow/bytes.ts';
import { fixedBitsOf, type LanceField } from '../arrow/field.ts';
import { sliceBits } from '../arrow/view-rows.ts';
import { corrupt } from '../errors.ts';
import type { ChunkEncoder } from './encoder.ts';

export function decodeFlat(field: LanceField, bits: number, bytes: Uint8Array, length: number): ArrayData {
  if (bits !== fixedBitsOf(field)) throw corrupt(`values of ${bits} bits are stored for the type ${field.logicalType}`);
  const { type } = field;
  if (type.kind !== 'fixedList') return { length, values: bytesAt(bytes, 0, bitmapBytes(length * bits)) };
  return { length, children: [decodeFlat(field.children[0], bits / type.size, bytes, length * type.size)] };
}

export function flatEncoder(bytes: Uint8Array, bits: number): ChunkEncoder {
  return {
    encoding: { kind: 'flat', bits },
    sizeOf: (start, end) => bitmapBytes((end - start) * bits),
    encode: (start, end) => [sliceBits(bytes, start * bits, end * bits)],
  };
}
