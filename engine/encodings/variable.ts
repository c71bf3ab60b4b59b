// Strings and bytes as offsets followed by their content.
import type { ArrayData } from '../arrow/array-data.ts';
import { bytesAt, uintAt, viewAs } from '../arrow/bytes.ts';
import { corrupt } from '../errors.ts';

/** Reads `count + 1` offsets and checks that they rise from at least `min` to at most `max`. */
export function readOffsets(bytes: Uint8Array, bits: number, count: number, min: number, max: number): Int32Array {
  let offsets = viewAs(Int32Array, bytesAt(bytes, 0, ((count + 1) * bits) / 8));
  if (bits === 64) {
    const halves = offsets;
    offsets = new Int32Array(count + 1);
    for (let i = 0; i <= count; i++) offsets[i] = halves[i * 2 + 1] === 0 ? halves[i * 2] : -1;
  }
  let previous = min;
  for (let i = 0; i <= count; i++) {
    if (offsets[i] < previous) throw corrupt('the offsets of a string column are out of order');
    previous = offsets[i];
  }
  if (previous > max) throw corrupt('a string ends outside its buffer');
  return offsets;
}

// | count + 1 offsets from the start of the chunk | content |
export function decodeVariableChunk(bytes: Uint8Array, offsetBits: number, length: number): ArrayData {
  const contentStart = ((length + 1) * offsetBits) / 8;
  return { length, offsets: readOffsets(bytes, offsetBits, length, contentStart, bytes.length), values: bytes };
}

// | bits per offset | start of the content | count + 1 offsets from the start of the content | content |
// The first two are as wide as an offset. Early 2.1 files have one byte for the bits and then the count.
export function decodeVariableBlock(bytes: Uint8Array, length: number): ArrayData {
  const offsetBits = uintAt(bytes, 0, 1);
  if (offsetBits !== 32 && offsetBits !== 64) throw corrupt(`a dictionary claims offsets of ${offsetBits} bits`);
  const width = offsetBits / 8;
  const headerEnd = 2 * width + (uintAt(bytes, 1, 3) === 0 ? 0 : 1);
  const contentStart = uintAt(bytes, headerEnd - width, width);
  const values = bytesAt(bytes, contentStart, bytes.length - contentStart);
  const offsets = readOffsets(
    bytesAt(bytes, headerEnd, contentStart - headerEnd),
    offsetBits,
    length,
    0,
    values.length,
  );
  return { length, offsets, values };
}
