import { expect, test } from 'vitest';
import { formatBytes, formatDuration, formatPercent } from './format.ts';

test('a figure that rounds up moves to the next unit', () => {
  expect([0, 999, 1250, 999_499, 999_500, -2e9].map(formatBytes)).toEqual([
    '0 B',
    '999 B',
    '1.25 kB',
    '999 kB',
    '1 MB',
    '-2 GB',
  ]);
  expect([0.254, 999.6, 59_960].map(formatDuration)).toEqual(['0.25 ms', '1 s', '1 min 0 s']);
});

test('a part is never shown as none or all', () => {
  expect([0, 1e-9, 0.1234, 0.99999, 1].map(formatPercent)).toEqual(['0%', '<0.1%', '12.3%', '>99.9%', '100%']);
});
