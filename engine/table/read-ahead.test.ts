import { expect, test } from 'vitest';
import { nextTask } from '../io/abort.ts';
import { mapAhead } from './read-ahead.ts';

const double = async (number) => number * 2;

test('results come in order, with no more started than the budget allows', async () => {
  const started = [];
  const start = async (number) => {
    started.push(number);
    for (let turn = number; turn < 6; turn++) await nextTask();
    return number;
  };
  const seen = [];
  for await (const number of mapAhead([0, 1, 2, 3, 4, 5], 6, start, () => 2)) seen.push([number, started.length]);
  expect(seen.map(([number]) => number)).toEqual([0, 1, 2, 3, 4, 5]);
  expect(seen.map(([, count]) => count)).toEqual([3, 4, 5, 6, 6, 6]);
});

test('an input that stalls holds back neither earlier results nor leaving', async () => {
  async function* inputs() {
    yield* [1, 2];
    await new Promise(() => {});
  }
  const seen = [];
  for await (const number of mapAhead(inputs(), 10, double)) if (seen.push(number) === 2) break;
  expect(seen).toEqual([2, 4]);
});

test('an input that fails does so after the results before it', async () => {
  function* inputs() {
    yield 1;
    throw new Error('damaged');
  }
  const results = mapAhead(inputs(), 10, double);
  expect((await results.next()).value).toBe(2);
  await expect(results.next()).rejects.toThrow('damaged');
});
