// Encodes levels, a block for each chunk, with whichever of bitpacking and RLE is smaller over the page.
import { bytesOf } from '../../../arrow/bytes.ts';
import { encodeOutOfLineBitpacking, outOfLineBitpackingSize } from '../../../encodings/bitpacking.ts';
import { type Block, bitWidth, type Words } from '../../../encodings/encoder.ts';
import { encodeRleBlock, rleSize } from '../../../encodings/rle.ts';
import { surveyWords } from '../../../encodings/survey.ts';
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
    const packedSize = blocks.reduce((size, { length }) => size + outOfLineBitpackingSize(length, 16, width), 0);
    const { runs } = surveyWords({ bits: 16, length: levels.length, bytes: bytesOf(levels) });
    // Each block has a header, and cuts a run in two.
    const isSmaller = rleSize(levels.length, runs + blocks.length - 1, 16) + blocks.length * 8 < packedSize;
    const encoded = isSmaller ? blocks.map(encodeRleBlock) : undefined;
    if (encoded?.every(({ bytes }) => bytes.length <= maxBlockBytes)) return encoded;
  }
  return blocks.map((block) => encodeOutOfLineBitpacking(block, width));
}
