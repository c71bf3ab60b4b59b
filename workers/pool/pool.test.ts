import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { scanTable } from '../../e2e/support/check-reads.ts';
import { assertSameTable } from '../../e2e/support/compare-tables.ts';
import { expectedTable, fixturePath } from '../../e2e/support/fixtures.ts';
import { MemoryStore, openDataset, writeDataset } from '../../engine/index.ts';
import { nextTask } from '../../engine/io/abort.ts';
import { connectToWorker, serveJobs } from './channel.ts';
import { Pool } from './pool.ts';
import { transferCopies, transferOwned } from './transferable.ts';

afterEach(() => vi.useRealTimers());

function fakePool(size) {
  const workers = [];
  const spawn = () => {
    const worker = { held: [], stop: vi.fn() };
    worker.ready = new Promise((resolve) => {
      worker.load = resolve;
    });
    worker.failure = new Promise((_, reject) => {
      worker.die = reject;
    });
    worker.run = (job) => new Promise((resolve, reject) => worker.held.push({ job, resolve, reject }));
    workers.push(worker);
    return worker;
  };
  return { workers, pool: new Pool(size, spawn, async (job) => `${job} here`) };
}

/** A pool whose one worker has loaded. */
async function warmPool() {
  const { pool, workers } = fakePool(1);
  await pool.run('first');
  await nextTask();
  workers[0].load();
  await nextTask();
  return { pool, workers, worker: workers[0] };
}

const jobsOf = ({ held }) => held.map(({ job }) => job);

test('no job waits for a worker to load, and more start only when all have work', async () => {
  const { pool, workers } = fakePool(3);
  expect(await Promise.all([pool.run('a'), pool.run('b')])).toEqual(['a here', 'b here']);
  expect(workers.map(jobsOf)).toEqual([[]]);
  workers[0].load();
  await nextTask();
  for (const job of ['c', 'd']) void pool.run(job);
  expect(workers.map(jobsOf)).toEqual([['c', 'd'], []]);
});

test('a worker that finishes gets a waiting job before the calling thread has taken them all', async () => {
  const { pool, worker } = await warmPool();
  const results = ['a', 'b', 'c', 'd', 'e'].map((job) => pool.run(job));
  worker.held[0].resolve('a there');
  expect(await Promise.all([results[0], results[2], results[4]])).toEqual(['a there', 'c here', 'e here']);
  expect(jobsOf(worker)).toEqual(['a', 'b', 'd']);
});

test('a failing job rejects, and its worker stays in use', async () => {
  const { pool, worker } = await warmPool();
  const failing = pool.run('a');
  worker.held[0].reject(new Error('damaged'));
  await expect(failing).rejects.toThrow('damaged');
  void pool.run('b');
  expect(jobsOf(worker)).toEqual(['a', 'b']);
});

test('the calling thread does the jobs of a worker that dies or may not start', async () => {
  const { pool, worker } = await warmPool();
  const result = pool.run('a');
  worker.die(new Error('out of memory'));
  expect(await result).toBe('a here');
  const forbidden = () => {
    throw new Error('forbidden');
  };
  expect(await new Pool(2, forbidden, async (job) => `${job} here`).run('b')).toBe('b here');
});

test('idle workers stop, and new ones start when needed', async () => {
  const { pool, workers, worker } = await warmPool();
  vi.useFakeTimers();
  void pool.run('a');
  worker.held[0].resolve('done');
  await vi.runAllTimersAsync();
  expect(worker.stop).toHaveBeenCalled();
  void pool.run('b');
  expect(workers).toHaveLength(2);
});

test('over a real channel, a job gives the same rows, and an error keeps its code and file', async () => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  serveJobs(port2);
  const { run } = connectToWorker(port1);
  const decode = (job) => run({ kind: 'decode', job });
  const encode = (job) => run({ kind: 'encode', job });
  for (const name of ['nesting-2.2', 'encodings-2.2', 'containers-2.1', 'containers-2.0']) {
    const table = await scanTable(await openDataset(fixturePath(name), { decode }));
    assertSameTable(table, expectedTable(name));
    assertSameTable(await scanTable(await writeDataset(new MemoryStore(), table, { encode })), table);
  }
  const broken = decode({ format: 'structural', file: 'f.lance', field: {}, plan: { children: [] } });
  await expect(broken).rejects.toMatchObject({ name: 'LanceError', code: 'corrupt', file: 'f.lance' });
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
