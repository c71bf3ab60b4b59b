// Strings and bytes as offsets followed by their content.

import type { ArrayData } from '../arrow/array-data.ts';
import { buffered } from '../arrow/array-data.ts';
import { bytesAt, uintAt, viewAs } from '../arrow/bytes.ts';
import type { LanceField } from '../arrow/field.ts';
import { GrowingBuffer } from '../arrow/growing-buffer.ts';
import { corrupt } from '../errors.ts';
import { type Block, type ChunkEncoder, putUint } from './encoder.ts';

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

/** Lance takes stored offsets as Arrow's own, so they must be as wide as the type's. */
export function offsetBitsOf({ type }: LanceField): 32 | 64 {
  return 'large' in type && type.large ? 64 : 32;
}

/** Writes the offsets from `start` to `end`, both included, so that the first is `base`. */
function putOffsets(target: Uint8Array, bits: number, offsets: Int32Array, start: number, end: number, base: number) {
  const words = viewAs(Int32Array, target);
  const shift = base - offsets[start];
  if (bits === 64) words.fill(0, 0, (end - start + 1) * 2);
  for (let row = start, to = 0; row <= end; row++, to += bits >> 5) words[to] = offsets[row] + shift;
}

export function variableEncoder(data: ArrayData, offsetBits: 32 | 64): ChunkEncoder {
  const { offsets, values } = buffered(data);
  const width = offsetBits / 8;
  const sizeOf = (start: number, end: number) => (end - start + 1) * width + offsets[end] - offsets[start];
  const room = new GrowingBuffer(0);
  return {
    encoding: { kind: 'variable', offsetBits },
    sizeOf,
    encode(start, end) {
      const size = sizeOf(start, end);
      // Lance views the whole chunk as offsets, so it must end on one.
      const chunk = room.finish(Math.ceil(size / width) * width).fill(0, size);
      const contentStart = (end - start + 1) * width;
      putOffsets(chunk, offsetBits, offsets, start, end, contentStart);
      chunk.set(values.subarray(offsets[start], offsets[end]), contentStart);
      return [chunk];
    },
  };
}

export function encodeVariableBlock(data: ArrayData, offsetBits: 32 | 64): Block {
  const { length, offsets, values } = buffered(data);
  const width = offsetBits / 8;
  const contentStart = (length + 3) * width;
  const bytes = new Uint8Array(contentStart + offsets[length]);
  putUint(bytes, 0, width, offsetBits);
  putUint(bytes, width, width, contentStart);
  putOffsets(bytes.subarray(2 * width), offsetBits, offsets, 0, length, 0);
  bytes.set(values.subarray(0, offsets[length]), contentStart);
  return { encoding: { kind: 'variable', offsetBits }, bytes };
}
