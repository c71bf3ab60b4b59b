import { afterEach, expect, test, vi } from 'vitest';
import { Pool } from './pool.ts';
import { transferCopies, transferOwned } from './transferable.ts';

afterEach(() => vi.useRealTimers());

function fakePool(size) {
  const workers = [];
  const spawn = () => {
    const worker = { held: [], stop: vi.fn() };
    worker.failure = new Promise((_, reject) => {
      worker.die = reject;
    });
    worker.run = (job) => new Promise((resolve, reject) => worker.held.push({ job, resolve, reject }));
    workers.push(worker);
    return worker;
  };
  return { workers, pool: new Pool(size, spawn, async (job) => `${job} here`) };
}

test('jobs go to idle workers first, then queue one deep, then run on the calling thread', async () => {
  const { pool, workers } = fakePool(2);
  const results = ['a', 'b', 'c', 'd', 'e'].map((job) => pool.run(job));
  expect(workers.map(({ held }) => held.map(({ job }) => job))).toEqual([
    ['a', 'c'],
    ['b', 'd'],
  ]);
  for (const { job, resolve } of workers.flatMap(({ held }) => held)) resolve(`${job} there`);
  expect(await Promise.all(results)).toEqual(['a there', 'b there', 'c there', 'd there', 'e here']);
});

test('a worker that finishes gets a waiting job before the calling thread has taken them all', async () => {
  const { pool, workers } = fakePool(1);
  const results = ['a', 'b', 'c', 'd', 'e'].map((job) => pool.run(job));
  workers[0].held[0].resolve('a there');
  expect(await results[4]).toBe('e here');
  expect(workers[0].held.map(({ job }) => job)).toEqual(['a', 'b', 'd']);
});

test('a failing job rejects, and its worker stays in use', async () => {
  const { pool, workers } = fakePool(1);
  const failing = pool.run('a');
  workers[0].held[0].reject(new Error('damaged'));
  await expect(failing).rejects.toThrow('damaged');
  void pool.run('b');
  expect(workers.map(({ held }) => held.length)).toEqual([2]);
});

test('the jobs of a worker that dies are done on the calling thread', async () => {
  const { pool, workers } = fakePool(1);
  const result = pool.run('a');
  workers[0].die(new Error('blocked'));
  expect(await result).toBe('a here');
  expect(await pool.run('b')).toBe('b here');
});

test('idle workers stop, and new ones start when needed', async () => {
  vi.useFakeTimers();
  const { pool, workers } = fakePool(1);
  void pool.run('a');
  workers[0].held[0].resolve('done');
  await vi.runAllTimersAsync();
  expect(workers[0].stop).toHaveBeenCalled();
  void pool.run('b');
  expect(workers).toHaveLength(2);
});

test('a job takes copies of the bytes that it views, and a result gives away only buffers that it mostly fills', () => {
  const shared = Uint8Array.from([1, 2, 3, 4, 5, 6]);
  const dictionary = { values: shared.subarray(1, 3) };
  const job = transferCopies({ pages: [{ dictionary }, { dictionary }], rows: 2 });
  expect([...new Uint8Array(job.pages[0].dictionary.values.buffer)]).toEqual([2, 3]);
  expect(job.pages[1].dictionary).toBe(job.pages[0].dictionary);
  const result = transferOwned({ large: shared.subarray(0, 5), small: shared.subarray(5) });
  expect([result.large.buffer === shared.buffer, result.small.buffer === shared.buffer]).toEqual([true, false]);
});
