import { expect, test } from 'vitest';
import { parseRowRanges } from './row-ranges.ts';

test('orders and merges rows and ranges', () => {
  expect(parseRowRanges('12 - 20, 3;10–14 4', 100)).toEqual([
    { start: 3, end: 5 },
    { start: 10, end: 21 },
  ]);
});

test.each([
  ['1,234', /thousands/],
  ['9-3', /not a row/],
  ['-1', /not a row/],
  ['5-2000', /The last is 1999/],
])('refuses %s', (text, message) => expect(parseRowRanges(text, 2000)).toMatch(message));
