// What the encodings offer the writer.
import type { Encoding, WordBits } from './encoding.ts';

/** Integers, or any values of an integer's width, taken as raw bits. The bytes are aligned and hold nothing more. */
export interface Words {
  bits: WordBits;
  length: number;
  bytes: Uint8Array;
}

/** Values in a single buffer: levels, or the items of a dictionary. */
export interface Block {
  encoding: Encoding;
  bytes: Uint8Array;
}

/** Encodes the values of one mini-block page, a chunk at a time. */
export interface ChunkEncoder {
  encoding: Encoding;
  /** Set where the encoding dictates how many values a chunk holds. */
  chunkValues?: number;
  /** About the size of these values before general compression, for deciding where chunks end. */
  sizeOf(start: number, end: number): number;
  /** The chunk's buffers, valid until the next call. */
  encode(start: number, end: number): Uint8Array[];
}

/** A read of one row decodes its whole chunk, so more would save little space and slow every take. */
export const MAX_CHUNK_VALUES = 4096;

/** How many values from `start` on make a chunk: a power of two, at least 2, or all that are left. */
export function chunkLength(encoder: ChunkEncoder, start: number, total: number, chunkBytes: number): number {
  let length = encoder.chunkValues ?? MAX_CHUNK_VALUES;
  if (!encoder.chunkValues) {
    while (length > 2 && encoder.sizeOf(start, Math.min(total, start + length)) > chunkBytes) length /= 2;
  }
  return Math.min(length, total - start);
}

/** Writes an unsigned integer of `width` bytes, lowest first. */
export function putUint(bytes: Uint8Array, at: number, width: number, value: number): void {
  for (let i = 0, rest = value; i < width; i++, rest = Math.floor(rest / 256)) bytes[at + i] = rest & 255;
}

export function bitWidth(value: number): number {
  return 32 - Math.clz32(value);
}
