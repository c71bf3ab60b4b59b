// lz4js follows a block's stated size past the end of its input, so the frame is walked here.
import { decompressBlock } from 'lz4js';
import { bytesAt, uintAt } from '../arrow/bytes.ts';
import { GrowingBuffer } from '../arrow/growing-buffer.ts';

const MAGIC = 0x184d2204;
const [BLOCK_CHECKSUMS, CONTENT_SIZE] = [0x10, 0x08];
const IS_STORED = 2 ** 31;
const MAX_EXPANSION = 255;

// | magic | flags | largest block | u64 size? | checksum | blocks: | u32 size | bytes | checksum? | | 0 |
export function decompressLz4Frame(frame: Uint8Array): Uint8Array {
  if (uintAt(frame, 0, 4) !== MAGIC) throw new Error('LZ4 data has no signature');
  const flags = frame[4];
  const blockBytes = 4 ** (((frame[5] >> 4) & 7) + 4);
  const plain = new GrowingBuffer(2 * frame.length);
  let length = 0;
  for (let at = flags & CONTENT_SIZE ? 15 : 7; ; ) {
    const word = uintAt(frame, at, 4);
    if (word === 0) return plain.finish(length);
    const block = bytesAt(frame, at + 4, word % IS_STORED);
    const limit = length + Math.min(blockBytes, block.length * MAX_EXPANSION);
    const target = plain.reserve(limit);
    if (word >= IS_STORED) target.set(block, length);
    length = word >= IS_STORED ? length + block.length : decompressBlock(block, target, 0, block.length, length);
    if (!(length <= limit)) throw new Error('an LZ4 block holds too much');
    at += 4 + block.length + (flags & BLOCK_CHECKSUMS ? 4 : 0);
  }
}
