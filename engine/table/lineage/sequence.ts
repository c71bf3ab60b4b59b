// A number for each physical row of a fragment, as a manifest keeps its row ids and versions.
import * as proto from '../../../proto/generated/row-ids.js';
import type { RowRange } from '../../arrow/array-data.ts';
import { getBit } from '../../arrow/bitmap.ts';
import { uintAt, viewAs } from '../../arrow/bytes.ts';
import { countRows, firstIndex, splitRanges, startsOf } from '../../arrow/ranges.ts';
import { sumOf } from '../../arrow/sum.ts';
import { corrupt } from '../../errors.ts';
import { allocate } from '../../limits.ts';

/** Numbers that count up or stay the same are not listed. */
type Stretch = { length: number; first: number; step: 0 | 1 } | Float64Array;

export interface Sequence {
  stretches: Stretch[];
  starts: Float64Array;
}

const numbers = (length: number) => viewAs(Float64Array, allocate(length * 8));

function checkId(id: number): number {
  if (!Number.isSafeInteger(id)) throw corrupt(`a fragment claims the row id or version ${id}`);
  return id;
}

function decodeArray(message: proto.IdArray | null): Float64Array {
  const { u16, u32, u64 } = message ?? {};
  const array = u16 ?? u32 ?? u64;
  const width = u16 ? 2 : u32 ? 4 : 8;
  if (!array || array.offsets.length % width !== 0) throw corrupt('a list of row ids is broken');
  return numbers(array.offsets.length / width).map((_, i) =>
    checkId(array.base + uintAt(array.offsets, i * width, width)),
  );
}

function counting(first: number, end: number): Stretch {
  if (checkId(end) < first) throw corrupt('a range of row ids ends before it starts');
  return { length: end - first, first, step: 1 };
}

function decodeSegment(segment: proto.Segment | null): Stretch[] {
  const { range, rangeWithHoles: holed, rangeWithBitmap: mapped, sortedArray, array } = segment ?? {};
  if (range) return [counting(range.start, range.end)];
  if (holed) {
    const ends = [...decodeArray(holed.holes), holed.end];
    return ends.map((end, i) => counting(i === 0 ? holed.start : ends[i - 1] + 1, end));
  }
  if (!mapped) return [decodeArray(sortedArray ?? array ?? null)];
  const { length } = counting(mapped.start, mapped.end);
  if (length > mapped.bitmap.length * 8) throw corrupt('a bitmap of row ids is too short');
  const ids = numbers(length);
  let count = 0;
  for (let i = 0; i < length; i++) if (getBit(mapped.bitmap, i)) ids[count++] = mapped.start + i;
  return [ids.slice(0, count)];
}

function sequenceOf(stretches: Stretch[], rows: number): Sequence {
  const starts = startsOf(stretches.map(({ length }) => length));
  if (starts.at(-1) !== rows) throw corrupt(`a fragment of ${rows} rows has ${starts.at(-1)} row ids or versions`);
  return { stretches, starts };
}

export function decodeRowIds(bytes: Uint8Array, rows: number): Sequence {
  return sequenceOf(proto.RowIdSequence.decode(bytes).segments.flatMap(decodeSegment), rows);
}

/** Rows without a recorded version count as those of the first. */
export function decodeVersions(bytes: Uint8Array | null, rows: number): Sequence {
  if (!bytes) return sequenceOf([{ length: rows, first: 1, step: 0 }], rows);
  const runs = proto.VersionSequence.decode(bytes).runs.map(({ span, version }): Stretch => {
    const length = sumOf(decodeSegment(span), (stretch) => stretch.length);
    return { length, first: checkId(version), step: 0 };
  });
  return sequenceOf(runs, rows);
}

export function sequenceBytes({ stretches }: Sequence): number {
  return stretches.reduce((bytes, stretch) => bytes + 64 + ('first' in stretch ? 0 : stretch.byteLength), 64);
}

export function selectNumbers({ stretches, starts }: Sequence, ranges: RowRange[]): Float64Array {
  const selected = numbers(countRows(ranges));
  let at = 0;
  for (const part of splitRanges(ranges, starts)) {
    const stretch = stretches[part.index];
    for (const { start, end } of part.ranges) {
      if ('first' in stretch)
        for (let i = start; i < end; i++) selected[at + i - start] = stretch.first + i * stretch.step;
      else selected.set(stretch.subarray(start, end), at);
      at += end - start;
    }
  }
  return selected;
}

/** Calls `found` for each of the sorted `wanted` ids that a sequence of row ids holds. */
export function findIds(
  { stretches, starts }: Sequence,
  wanted: Float64Array,
  found: (id: number, row: number) => void,
): void {
  const firstFrom = (id: number) => firstIndex(wanted.length, (i) => wanted[i] >= id);
  stretches.forEach((stretch, index) => {
    if ('first' in stretch) {
      const { first, length } = stretch;
      for (let i = firstFrom(first); wanted[i] < first + length; i++)
        found(wanted[i], starts[index] + wanted[i] - first);
      return;
    }
    stretch.forEach((id, row) => {
      if (id >= wanted[0] && id <= wanted[wanted.length - 1] && wanted[firstFrom(id)] === id)
        found(id, starts[index] + row);
    });
  });
}
