import type { RowRange } from '../../engine/arrow/array-data.ts';

/** Reads "3, 10-19" into ordered ranges that do not overlap, or says what is wrong with it. */
export function parseRowRanges(text: string, rowCount: number): RowRange[] | string {
  // The grid shows 1,234, and taking that for rows 1 and 234 would delete the wrong ones.
  const grouped = /\d,\d{3}(?!\d)/.exec(text);
  if (grouped) return 'Write numbers without thousands commas, and put a space after a comma between rows.';
  const ranges: RowRange[] = [];
  for (const part of text
    .replace(/\s*[-–]\s*/g, '-')
    .split(/[\s,;]+/)
    .filter(Boolean)) {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
    if (first === undefined || Number(last) < Number(first)) return `“${part}” is not a row or a range such as 10-19.`;
    if (Number(last) >= rowCount)
      return `There is no row ${last}. ${rowCount > 0 ? `The last is ${rowCount - 1}.` : 'The table is empty.'}`;
    ranges.push({ start: Number(first), end: Number(last) + 1 });
  }
  const merged: RowRange[] = [];
  for (const range of ranges.sort((a, b) => a.start - b.start)) {
    const previous = merged.at(-1);
    if (previous && range.start <= previous.end) previous.end = Math.max(previous.end, range.end);
    else merged.push(range);
  }
  return merged;
}
