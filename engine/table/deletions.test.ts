import { expect, test } from 'vitest';
import { seededRandom } from '../../e2e/support/seeded-random.ts';
import { toLiveRow, toPhysicalRanges } from './deletions.ts';

test('live rows map to the physical rows that are left, and back', () => {
  const random = seededRandom(5);
  for (let round = 0; round < 200; round++) {
    const share = random();
    const rows = Array.from({ length: 60 }, (_, row) => row);
    const deleted = Uint32Array.from(rows.filter(() => random() < share));
    const live = rows.filter((row) => !deleted.includes(row));
    const [a, b, c, d] = Array.from({ length: 4 }, () => Math.floor(random() * (live.length + 1))).sort(
      (x, y) => x - y,
    );
    const physical = toPhysicalRanges(deleted, [
      { start: a, end: b },
      { start: c, end: d },
    ]);
    expect(physical.flatMap(({ start, end }) => rows.slice(start, end))).toEqual([
      ...live.slice(a, b),
      ...live.slice(c, d),
    ]);
    expect(rows.map((row) => toLiveRow(deleted, row) ?? -1)).toEqual(rows.map((row) => live.indexOf(row)));
  }
});
