import type { RowRange } from '../../engine/arrow/array-data.ts';

/** Rows such as "0-99, 4711", where a range includes its last row. Undefined for any other text. */
export function parseRowRanges(text: string): RowRange[] | undefined {
  const matches = text.split(',').map((part) => /^\s*(\d{1,15})\s*(?:[-–]\s*(\d{1,15})\s*)?$/.exec(part));
  const ranges = matches.flatMap((match) =>
    match ? { start: Number(match[1]), end: Number(match[2] ?? match[1]) + 1 } : [],
  );
  return ranges.length === matches.length && ranges.every(({ start, end }) => start < end) ? ranges : undefined;
}
