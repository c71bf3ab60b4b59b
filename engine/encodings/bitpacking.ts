// Integers without their unused high bits, in FastLanes blocks of 1,024.

import { bytesAt, NO_BYTES, uintAt } from '../arrow/bytes.ts';
import { corrupt } from '../errors.ts';
import type { Block, ChunkEncoder, Words } from './encoder.ts';
import type { WordBits } from './encoding.ts';
import { BLOCK_VALUES, packBlock, packedBlockBytes, unpackBlock } from './fastlanes.ts';
import { scratchBytes } from './scratch.ts';

function checkWidth(width: number, bits: WordBits): void {
  if (width > bits) throw corrupt(`values of ${bits} bits claim to be packed into ${width}`);
}

// | width, in one word | one block |
export function decodeInlineBitpacking(bytes: Uint8Array, bits: WordBits, count: number): Uint8Array {
  if (count === 0) return NO_BYTES;
  const wordBytes = bits / 8;
  const width = uintAt(bytes, 0, wordBytes);
  checkWidth(width, bits);
  if (count > BLOCK_VALUES || bytes.length !== wordBytes + packedBlockBytes(width)) {
    throw corrupt(`${bytes.length} bytes cannot hold ${count} values packed into ${width} bits`);
  }
  const values = scratchBytes(BLOCK_VALUES * wordBytes);
  unpackBlock(bytes.subarray(wordBytes), bits, width, values);
  return values;
}

// | whole blocks | the remaining values, either plain or padded to a block |
// Only the size tells the two endings apart; where both fit, the values are plain.
export function decodeOutOfLineBitpacking(bytes: Uint8Array, bits: WordBits, width: number, count: number): Uint8Array {
  checkWidth(width, bits);
  const packedSize = packedBlockBytes(width);
  const plainSize = packedBlockBytes(bits);
  const wholeBlocks = Math.floor(count / BLOCK_VALUES);
  const tailStart = wholeBlocks * packedSize;
  const hasPlainTail = bytes.length === tailStart + ((count % BLOCK_VALUES) * bits) / 8;
  const blocks = hasPlainTail ? wholeBlocks : Math.ceil(count / BLOCK_VALUES);
  const packed = bytesAt(bytes, 0, blocks * packedSize);
  const values = scratchBytes(Math.ceil(count / BLOCK_VALUES) * plainSize);
  for (let block = 0; block < blocks; block++) {
    unpackBlock(
      bytesAt(packed, block * packedSize, packedSize),
      bits,
      width,
      bytesAt(values, block * plainSize, plainSize),
    );
  }
  if (hasPlainTail) values.set(bytes.subarray(tailStart), wholeBlocks * plainSize);
  return values;
}

/** The last block is filled up with zeros. */
function wholeBlock(bytes: Uint8Array, start: number, size: number): Uint8Array {
  const block = bytes.subarray(start, start + size);
  if (block.length === size) return block;
  const padded = new Uint8Array(size);
  padded.set(block);
  return padded;
}

export function inlineBitpackingSize(widths: Uint8Array, bits: WordBits): number {
  return widths.reduce((size, width) => size + bits / 8 + packedBlockBytes(width), 0);
}

export function inlineBitpackingEncoder({ bits, bytes }: Words, widths: Uint8Array): ChunkEncoder {
  const wordBytes = bits / 8;
  const chunk = new Uint8Array(wordBytes + packedBlockBytes(bits));
  const sizeOf = (start: number) => wordBytes + packedBlockBytes(widths[start / BLOCK_VALUES]);
  return {
    encoding: { kind: 'inlineBitpacking', bits },
    chunkValues: BLOCK_VALUES,
    sizeOf,
    encode(start) {
      chunk[0] = widths[start / BLOCK_VALUES];
      const block = wholeBlock(bytes, start * wordBytes, packedBlockBytes(bits));
      packBlock(block, bits, chunk[0], chunk.subarray(wordBytes, sizeOf(start)));
      return [chunk.subarray(0, sizeOf(start))];
    },
  };
}

export function outOfLineBitpackingSize(count: number, bits: WordBits, width: number): number {
  const tail = Math.min(((count % BLOCK_VALUES) * bits) / 8, packedBlockBytes(width));
  return Math.floor(count / BLOCK_VALUES) * packedBlockBytes(width) + tail;
}

/** `width` is at least 1. */
export function encodeOutOfLineBitpacking({ bits, length, bytes }: Words, width: number): Block {
  const packed = new Uint8Array(outOfLineBitpackingSize(length, bits, width));
  const packedSize = packedBlockBytes(width);
  const plainSize = packedBlockBytes(bits);
  for (let from = 0, to = 0; from < bytes.length; from += plainSize, to += packedSize) {
    const isPlainTail = bytes.length - from < plainSize && bytes.length - from <= packedSize;
    if (isPlainTail) packed.set(bytes.subarray(from), to);
    else packBlock(wholeBlock(bytes, from, plainSize), bits, width, packed.subarray(to, to + packedSize));
  }
  return { encoding: { kind: 'outOfLineBitpacking', bits, packedBits: width }, bytes: packed };
}
