// Set operations on ordered ranges.
import type { RowRange } from '../../arrow/array-data.ts';
import { pushRange } from '../../arrow/ranges.ts';

export function intersect(a: readonly RowRange[], b: readonly RowRange[]): RowRange[] {
  const both: RowRange[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const [start, end] = [Math.max(a[i].start, b[j].start), Math.min(a[i].end, b[j].end)];
    if (start < end) pushRange(both, start, end);
    if (a[i].end === end) i++;
    else j++;
  }
  return both;
}

/** The ranges need not be ordered. */
export function unite(...sets: (readonly RowRange[])[]): RowRange[] {
  return bridgeGaps(
    sets.flat().sort((a, b) => a.start - b.start),
    0,
  );
}

export function subtract(from: readonly RowRange[], taken: readonly RowRange[]): RowRange[] {
  const ends = [...taken.map(({ start }) => start), Number.POSITIVE_INFINITY];
  return intersect(
    from,
    ends.map((end, i) => ({ start: i === 0 ? 0 : taken[i - 1].end, end })),
  );
}

/** Joins ranges that lie at most `gap` rows apart. */
export function bridgeGaps(ranges: readonly RowRange[], gap: number): RowRange[] {
  const joined: RowRange[] = [];
  for (const { start, end } of ranges) {
    const last = joined.at(-1);
    pushRange(joined, last && start - last.end <= gap ? last.end : start, end);
  }
  return joined;
}

/** Deals ranges out into groups of `size` rows. */
export function* inGroups(ranges: readonly RowRange[], size: number): Generator<RowRange[]> {
  let group: RowRange[] = [];
  let room = size;
  for (const range of ranges) {
    for (let start = range.start; start < range.end; ) {
      const end = Math.min(range.end, start + room);
      group.push({ start, end });
      room -= end - start;
      start = end;
      if (room > 0) continue;
      yield group;
      [group, room] = [[], size];
    }
  }
  if (group.length > 0) yield group;
}
