import { expect, test } from 'vitest';
import { nextTask } from './abort.ts';
import { DatasetIo } from './dataset-io.ts';
import { FileHandle } from './file-handle.ts';
import { RequestQueue } from './request-queue.ts';
import { TransientError } from './transient-error.ts';

const MiB = 2 ** 20;
const contentOf = (start, end) => Uint8Array.from({ length: end - start }, (_, i) => (start + i) % 251);

/** A store whose reads wait until `finish` is called on them, unless it is `eager`. */
function testStore({ eager = false } = {}) {
  const calls = [];
  const read = (_path, start, end, { signal } = {}) =>
    new Promise((resolve, reject) => {
      const finish = () => resolve(contentOf(start, end));
      calls.push({ start, end, signal, finish, reject });
      signal?.addEventListener('abort', () => reject(signal.reason));
      if (eager) finish();
    });
  return {
    calls,
    ranges: () => calls.map(({ start, end }) => [start, end]),
    store: { location: 'test', remote: true, read },
  };
}

const submit = (queue, store, start, end, priority = 0) =>
  queue.submit({ store, path: 'f', start, end, priority, label: `c${start}` });
const reading = (options = {}) => ({ priority: 0, label: 'c', keep: true, ...options });
const fileOn = (store, cacheBytes) => new FileHandle(new DatasetIo(cacheBytes), store, 'f', 100 * MiB);

test('neighbours share a request, distant reads do not, and each gets its own bytes', async () => {
  const { store, ranges } = testStore({ eager: true });
  const queue = new RequestQueue();
  const wanted = [
    [500, 510],
    [0, 10],
    [MiB, MiB + 4],
  ];
  const results = await Promise.all(wanted.map(([start, end]) => submit(queue, store, start, end).bytes));
  expect(results).toEqual(wanted.map(([start, end]) => contentOf(start, end)));
  expect(ranges()).toEqual([
    [0, 510],
    [MiB, MiB + 4],
  ]);
  expect(queue.trace.entries[0]).toMatchObject({ wantedBytes: 20, partCount: 2, outcome: 'done' });
  expect(queue.totals).toMatchObject({ requests: 2, bytes: 514 });
});

test('the earliest row runs first, and a request over the byte cap still runs alone', async () => {
  const { store, calls, ranges } = testStore();
  const queue = new RequestQueue({ maxRequests: 8, maxBytes: 100 });
  const tickets = [
    submit(queue, store, 0, 60, 30),
    submit(queue, store, MiB, MiB + 500, 10),
    submit(queue, store, 2 * MiB, 2 * MiB + 60, 20),
  ];
  for (let started = 1; started <= 3; started++) {
    await nextTask();
    expect(calls).toHaveLength(started);
    calls.at(-1).finish();
  }
  await Promise.all(tickets.map((ticket) => ticket.bytes));
  expect(ranges().map(([start]) => start)).toEqual([MiB, 2 * MiB, 0]);
});

test('a transient failure is tried again, and gives up in the end', async () => {
  let failures = 2;
  const read = async (_path, start, end) => {
    if (failures-- > 0) throw new TransientError('busy', { retryAfterMs: 0 });
    return contentOf(start, end);
  };
  const queue = new RequestQueue();
  expect(await submit(queue, { location: 'test', read }, 0, 3).bytes).toEqual(contentOf(0, 3));
  expect(queue.trace.entries[0].attempts).toBe(3);
  failures = 100;
  await expect(submit(queue, { location: 'test', read }, 0, 3).bytes).rejects.toMatchObject({ code: 'network' });
});

test("a custom store's own error, or short answer, becomes a LanceError", async () => {
  const failing = (read) => submit(new RequestQueue(), { location: 'test', read }, 0, 3).bytes;
  await expect(failing(() => Promise.reject(new Error('down')))).rejects.toMatchObject({ code: 'network', file: 'f' });
  await expect(failing(async () => new Uint8Array(2))).rejects.toMatchObject({ code: 'corrupt', offset: 2 });
});

test('a shared request stops only when its last reader has cancelled, and can be made again', async () => {
  const { store, calls } = testStore();
  const file = fileOn(store);
  const controllers = [new AbortController(), new AbortController()];
  const reads = controllers.map(({ signal }) => file.read(0, 10, reading({ signal })).catch((error) => error.name));
  await nextTask();
  controllers[0].abort();
  expect(calls.map(({ signal }) => signal.aborted)).toEqual([false]);
  controllers[1].abort();
  expect(calls.map(({ signal }) => signal.aborted)).toEqual([true]);
  expect(await Promise.all(reads)).toEqual(['AbortError', 'AbortError']);
  const again = file.read(0, 10, reading());
  await nextTask();
  calls[1].finish();
  expect(await again).toEqual(contentOf(0, 10));
});

test('a read that is cancelled before it starts makes no request', async () => {
  const { store, calls } = testStore();
  const controller = new AbortController();
  const read = fileOn(store).read(0, 10, reading({ signal: controller.signal }));
  controller.abort();
  await expect(read).rejects.toMatchObject({ name: 'AbortError' });
  await nextTask();
  expect(calls).toEqual([]);
});

test('the cache fetches only what it lacks, and is safe from what callers do to their bytes', async () => {
  const { store, ranges } = testStore({ eager: true });
  const file = fileOn(store);
  (await file.read(100, 200, reading())).fill(0);
  expect(await file.read(150, 300, reading())).toEqual(contentOf(150, 300));
  expect(await file.read(120, 280, reading({ keep: false }))).toEqual(contentOf(120, 280));
  expect(ranges()).toEqual([
    [100, 200],
    [200, 300],
  ]);
});

test('the cache drops what was used longest ago, and keeps nothing of a scan', async () => {
  const { store, ranges } = testStore({ eager: true });
  const file = fileOn(store, 2 * 25_000);
  for (const block of [0, 1, 0, 2, 0, 1]) await file.read(block * MiB, block * MiB + 10_000, reading());
  for (const block of [9, 9]) await file.read(block * MiB, block * MiB + 10, reading({ keep: false }));
  expect(ranges().map(([start]) => start / MiB)).toEqual([0, 1, 2, 1, 9, 9]);
});

test('a range outside the file is refused without a request', async () => {
  const { store, calls } = testStore();
  await expect(fileOn(store).read(5, 101 * MiB, reading())).rejects.toMatchObject({ code: 'corrupt', file: 'f' });
  expect(calls).toEqual([]);
});
