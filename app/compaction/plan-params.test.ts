import { expect, test } from 'vitest';
import { requestIn } from './plan-params.ts';

const table = { ids: new Float64Array(40), liveRows: 9000, totalBytes: 1_234_567 };
const read = (query) => requestIn(new URLSearchParams(query), table);

test('settings that make no sense read as absent', () => {
  const odd = 'strategy=best,&target=0&threshold=7&budget=-1&budgetIn=x&since=1e3&exclude=a,,&defer=yes&materialize=';
  expect(read(odd)).toEqual(read(''));
});

test('zero is a threshold, a version and a fragment', () => {
  expect(read('threshold=0&since=0&exclude=0,7&materialize=0')).toMatchObject({
    since: 0,
    options: { materializeDeletionsThreshold: 0, excludedFragmentIds: [0, 7], materializeDeletions: false },
  });
});

test('the budget starts at a quarter of the table', () => {
  expect(['', 'budgetIn=rows', 'budgetIn=fragments'].map((query) => read(query).budget)).toEqual([310_000, 2300, 10]);
});
