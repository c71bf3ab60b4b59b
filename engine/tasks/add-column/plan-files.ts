// Deals the staged values out to the fragments that they belong to.
import type { RowRange } from '../../arrow/array-data.ts';
import { bitmapBytes, getBit, setBit } from '../../arrow/bitmap.ts';
import { countRows, rangesOf, splitRanges } from '../../arrow/ranges.ts';
import { invalid } from '../../errors.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import type { NewColumn } from './new-column.ts';
import { type ColumnPart, hasGaps, openPart } from './parts.ts';

/** The values of a part from `start` up to `end`. */
export interface PartSlice extends RowRange {
  part: ColumnPart;
}

/** What one fragment's new file is made of. Plain data. */
export interface FilePlan {
  fragmentId: number;
  /** The fragment's index in the table. */
  position: number;
  slices: PartSlice[];
}

export async function planFiles(
  base: Snapshot,
  { taskId, field, noNulls }: NewColumn,
  parts: readonly ColumnPart[],
  signal?: AbortSignal,
): Promise<FilePlan[]> {
  if (!Array.isArray(parts) || parts.some((part) => part?.taskId !== taskId)) {
    throw invalid("Give the parts as an array of what this task's addOrdinalData or addIdData resolved to.");
  }
  const plans = base.fragments.map(({ id }, position): FilePlan => ({ fragmentId: id, position, slices: [] }));
  const filled = new Uint8Array(bitmapBytes(base.rowCount));
  let values = 0;
  for (const part of parts.filter(({ rows }) => rows > 0)) {
    const ranges = hasGaps(part)
      ? rangesOf(await openPart(base, part, signal).rowsOf(0, part.rows))
      : [{ start: part.rowStart, end: part.rowEnd }];
    for (const { start, end } of ranges) {
      if (!(start >= 0 && end <= base.rowCount)) throw invalid('A part lies outside the table. Stage it again.');
      for (let row = start; row < end; row++) {
        if (getBit(filled, row)) throw invalid(`Two parts overlap at row ${row}. Leave one out, or stage them again.`);
        setBit(filled, row);
      }
    }
    let start = 0;
    for (const inFragment of splitRanges(ranges, base.fragmentStarts)) {
      const end = start + countRows(inFragment.ranges);
      plans[inFragment.index].slices.push({ part, start, end });
      start = end;
    }
    values += part.rows;
  }
  if (!noNulls || values === base.rowCount) return plans;
  const gaps = `the parts leave ${base.rowCount - values} rows without a value`;
  throw invalid(`"${field.name}" ${noNulls}, but ${gaps}. Add values for them.`);
}
