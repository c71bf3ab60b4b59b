import { sumOf } from '../../arrow/sum.ts';
import { corrupt } from '../../errors.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import type { Region } from './description.ts';

/** Writers align buffers to 64 bytes, and some early ones to 4,096. */
const ALIGNMENTS = [64, 4096];

export function sizeOf({ start, end }: ByteRange): number {
  return end - start;
}

export function totalSize(ranges: readonly ByteRange[]): number {
  return sumOf(ranges, sizeOf);
}

function gap(start: number, end: number): Region {
  const aligns = ALIGNMENTS.some((step, i) => end - start <= step && (i === 0 || end % step === 0));
  return { start, end, kind: aligns ? 'padding' : 'unreferenced' };
}

/** Puts regions in file order and names the gaps between them. Bytes that two claim go to the first. */
export function tile(regions: Region[], fileSize: number): Region[] {
  const tiles: Region[] = [];
  let position = 0;
  for (const region of regions.filter(({ start, end }) => start !== end).sort((a, b) => a.start - b.start)) {
    const { start, end, kind } = region;
    if (!(start >= 0 && start < end && end <= fileSize))
      throw corrupt(`a ${kind.replaceAll('-', ' ')} lies outside its file`, { offset: start });
    if (start > position) tiles.push(gap(position, start));
    if (end > position) tiles.push(start < position ? { ...region, start: position } : region);
    position = Math.max(position, end);
  }
  if (position < fileSize) tiles.push(gap(position, fileSize));
  return tiles;
}
