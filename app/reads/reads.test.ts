import { expect, test } from 'vitest';
import { parseRowRanges } from './row-ranges.ts';
import { timeAxis } from './time-axis.ts';

test('rows are numbers and ranges that include their end', () => {
  expect(parseRowRanges(' 7, 10 - 12')).toEqual([
    { start: 7, end: 8 },
    { start: 10, end: 13 },
  ]);
  for (const text of ['', '1,', '5-4', '-1', '1e3']) expect(parseRowRanges(text)).toBeUndefined();
});

test('a long pause takes little of the time axis', () => {
  const axis = timeAxis([
    { start: 60_000, end: 60_050 },
    { start: 0, end: 30 },
    { start: 10, end: 50 },
  ]);
  expect(axis.busy).toBe(100);
  expect([0, 50, 60_000, 60_050].map((time) => Math.round(axis.at(time) * 102))).toEqual([0, 50, 52, 102]);
  expect(axis.cuts).toEqual([expect.closeTo(0.5)]);
});
