// Integers without their unused high bits, in FastLanes blocks of 1,024.
import { bytesAt, NO_BYTES, uintAt } from '../arrow/bytes.ts';
import { corrupt } from '../errors.ts';
import type { WordBits } from './encoding.ts';
import { BLOCK_VALUES, packedBlockBytes, unpackBlock } from './fastlanes.ts';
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
