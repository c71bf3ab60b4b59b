// Values of one width in one buffer, from which any rows can be read without the rest.
import type { RowRange } from '../../arrow/array-data.ts';
import { bitmapBytes, copyBits, getBit, setBits } from '../../arrow/bitmap.ts';
import { countRows, pushRange } from '../../arrow/ranges.ts';
import type { WordBits } from '../../encodings/encoding.ts';
import { BLOCK_VALUES, packedBlockBytes, unpackBlock } from '../../encodings/fastlanes.ts';
import { corrupt } from '../../errors.ts';
import type { FileHandle, ReadContext } from '../../io/file-handle.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import { allocate, checkLimit } from '../../limits.ts';

export type WordFormat =
  | { kind: 'flat'; bits: number }
  /** Back to back in `packedBits` each, lowest bit first. */
  | { kind: 'bitpacked'; bits: WordBits; packedBits: number; signed: boolean }
  /** In transposed blocks of 1,024. */
  | { kind: 'fastLanes'; bits: WordBits; packedBits: number };

export interface WordsPlan {
  kind: 'words';
  format: WordFormat;
  ranges: RowRange[];
  /** The bytes at `wordExtents(format, ranges)`. */
  pieces: Uint8Array[];
}

function blocksOf(ranges: RowRange[]): RowRange[] {
  const blocks: RowRange[] = [];
  for (const { start, end } of ranges)
    pushRange(blocks, Math.floor(start / BLOCK_VALUES), Math.ceil(end / BLOCK_VALUES));
  return blocks;
}

/** The bytes that hold some rows, in a buffer that lies at `buffer`. */
export function wordExtents(format: WordFormat, ranges: RowRange[], buffer: ByteRange): ByteRange[] {
  checkLimit('decodedBytes', bitmapBytes(countRows(ranges) * format.bits));
  const storedBits = format.kind === 'flat' ? format.bits : format.packedBits;
  const isBlocked = format.kind === 'fastLanes';
  const unitBits = isBlocked ? storedBits * BLOCK_VALUES : storedBits;
  const extents = (isBlocked ? blocksOf(ranges) : ranges).map(({ start, end }) => ({
    start: buffer.start + Math.floor((start * unitBits) / 8),
    end: buffer.start + Math.ceil((end * unitBits) / 8),
  }));
  if ((extents.at(-1)?.end ?? 0) > buffer.end) throw corrupt('a buffer is too short for its values');
  return extents;
}

export async function scheduleWords(
  file: FileHandle,
  buffer: ByteRange,
  format: WordFormat,
  ranges: RowRange[],
  context: ReadContext,
): Promise<WordsPlan> {
  return { kind: 'words', format, ranges, pieces: await file.readMany(wordExtents(format, ranges, buffer), context) };
}

function joinFlat({ ranges, pieces }: WordsPlan, bits: number, target: Uint8Array): void {
  let at = 0;
  ranges.forEach(({ start, end }, i) => {
    const skip = (start * bits) % 8;
    if (bits % 8 === 0) target.set(pieces[i], at / 8);
    else copyBits(pieces[i], skip, skip + (end - start) * bits, target, at);
    at += (end - start) * bits;
  });
}

function unpackRun({ ranges, pieces }: WordsPlan, width: number, signed: boolean, target: Uint8Array, bits: number) {
  let at = 0;
  ranges.forEach(({ start, end }, i) => {
    for (let row = start, from = (start * width) % 8; row < end; row++, from += width, at += bits) {
      copyBits(pieces[i], from, from + width, target, at);
      if (signed && getBit(pieces[i], from + width - 1)) setBits(target, at + width, at + bits);
    }
  });
}

function unpackBlocks({ ranges, pieces }: WordsPlan, bits: WordBits, width: number, target: Uint8Array): void {
  const runs = blocksOf(ranges);
  const [packedBytes, wordBytes] = [packedBlockBytes(width), bits / 8];
  const values = new Uint8Array(BLOCK_VALUES * wordBytes);
  let [run, unpacked, at] = [0, -1, 0];
  for (const { start, end } of ranges) {
    for (let row = start; row < end; ) {
      const block = Math.floor(row / BLOCK_VALUES);
      while (block >= runs[run].end) run++;
      const from = (block - runs[run].start) * packedBytes;
      if (block !== unpacked) unpackBlock(pieces[run].subarray(from, from + packedBytes), bits, width, values);
      unpacked = block;
      const skip = row % BLOCK_VALUES;
      const count = Math.min(end - row, BLOCK_VALUES - skip);
      target.set(values.subarray(skip * wordBytes, (skip + count) * wordBytes), at);
      at += count * wordBytes;
      row += count;
    }
  }
}

/** The rows' values back to back, `format.bits` each. */
export function decodeWords(plan: WordsPlan): Uint8Array {
  const { format, ranges, pieces } = plan;
  if (format.kind === 'flat' && pieces.length === 1 && (ranges[0].start * format.bits) % 8 === 0) return pieces[0];
  const target = allocate(bitmapBytes(countRows(ranges) * format.bits));
  if (format.kind === 'flat') joinFlat(plan, format.bits, target);
  else if (format.kind === 'fastLanes') unpackBlocks(plan, format.bits, format.packedBits, target);
  else if (format.packedBits > 0) unpackRun(plan, format.packedBits, format.signed, target, format.bits);
  return target;
}
