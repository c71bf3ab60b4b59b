import type { RowRange } from './array-data.ts';

export function countRows(ranges: readonly RowRange[]): number {
  let rows = 0;
  for (const { start, end } of ranges) rows += end - start;
  return rows;
}

/** Adds a range to an ordered list, joining it to the last one where they touch or overlap. */
export function pushRange(ranges: RowRange[], start: number, end: number): void {
  const last = ranges.at(-1);
  if (last && start <= last.end) last.end = Math.max(last.end, end);
  else if (start < end) ranges.push({ start, end });
}

/** The ranges that cover sorted rows; repeats count once. */
export function rangesOf(sortedRows: Iterable<number>): RowRange[] {
  const ranges: RowRange[] = [];
  for (const row of sortedRows) pushRange(ranges, row, row + 1);
  return ranges;
}

/** The first index below `length` at which `isPast` holds, or `length`. It must hold for all later ones too. */
export function firstIndex(length: number, isPast: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = Math.floor((low + high) / 2);
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Which part holds `row`, where `starts` gives each part's first row and then the total. */
export function partAt(starts: ArrayLike<number>, row: number): number {
  return firstIndex(starts.length, (index) => starts[index] > row) - 1;
}

/** Each part's first row, and then the total. */
export function startsOf(lengths: readonly number[]): Float64Array {
  const starts = new Float64Array(lengths.length + 1);
  for (let i = 0; i < lengths.length; i++) starts[i + 1] = starts[i] + lengths[i];
  return starts;
}

export interface PartRanges {
  index: number;
  /** Counted from the part's first row. */
  ranges: RowRange[];
}

/** Deals ranges out to the pages or fragments that hold them. They must end within the last part. */
export function splitRanges(ranges: readonly RowRange[], starts: ArrayLike<number>): PartRanges[] {
  const parts: PartRanges[] = [];
  for (const { start, end } of ranges) {
    for (let row = start; row < end; ) {
      let part = parts.at(-1);
      if (!part || row >= starts[part.index + 1]) {
        part = { index: partAt(starts, row), ranges: [] };
        parts.push(part);
      }
      const stop = Math.min(end, starts[part.index + 1]);
      pushRange(part.ranges, row - starts[part.index], stop - starts[part.index]);
      row = stop;
    }
  }
  return parts;
}
