// Encodes levels, a block for each chunk, with whichever of bitpacking and RLE is smaller over the page.
import { bytesOf } from '../../../arrow/bytes.ts';
import { encodeOutOfLineBitpacking, outOfLineBitpackingSize } from '../../../encodings/bitpacking.ts';
import { type Block, bitWidth, type Words } from '../../../encodings/encoder.ts';
import { encodeRleBlock, findRuns, rleSize } from '../../../encodings/rle.ts';
import type { WritableFormat } from '../settings.ts';

/** `starts` gives the first entry of each block, and then the total. */
export function encodeLevelBlocks(
  levels: Uint16Array,
  maxLevel: number,
  starts: number[],
  format: WritableFormat,
  maxBlockBytes = Number.POSITIVE_INFINITY,
): Block[] {
  const width = bitWidth(maxLevel);
  const blocks = starts.slice(1).map((end, i): Words => {
    return { bits: 16, length: end - starts[i], bytes: bytesOf(levels.subarray(starts[i], end)) };
  });
  if (format === '2.2') {
    const runs = blocks.map((block) => findRuns(block));
    const sizes = blocks.map(({ length }, i) => 8 + rleSize(length, runs[i], 16));
    const saving = blocks.reduce(
      (sum, { length }, i) => sum + outOfLineBitpackingSize(length, 16, width) - sizes[i],
      0,
    );
    if (saving > 0 && sizes.every((size) => size <= maxBlockBytes))
      return blocks.map((block, i) => encodeRleBlock(block, runs[i]));
  }
  return blocks.map((block) => encodeOutOfLineBitpacking(block, width));
}
