import { setImmediate as tick } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { cellColumns } from './cell-columns.ts';
import { CellLoader } from './cell-loader.ts';

/** A column that answers only when told to. */
function column(id) {
  const requests = [];
  const cells = (start, end, signal) =>
    new Promise((resolve, reject) => {
      const answer = () => resolve(Array.from({ length: end - start }, (_, at) => ({ text: `${id}${start + at}` })));
      requests.push({ start, signal, answer, reject });
    });
  async function answerAll() {
    for (const { answer } of requests) answer();
    await tick();
  }
  return { id, blockRows: 10, cells, requests, answerAll, starts: () => requests.map(({ start }) => start) };
}

const viewport = (columns, start, more = {}) => ({
  columns,
  start,
  end: start + 15,
  rowCount: 1e9,
  direction: 0,
  ...more,
});

test('fetches the visible blocks once, and nothing else', async () => {
  const [a, loader] = [column('a'), new CellLoader(() => {})];
  loader.show(viewport([a], 100));
  loader.show(viewport([a], 102));
  await a.answerAll();
  loader.show(viewport([a], 101));
  expect(a.starts()).toEqual([100, 110]);
  expect(loader.cellAt(a, 114).text).toBe('a114');
});

test('cancels rows and columns that have scrolled away, and ignores their late answers', async () => {
  const [a, b, loader] = [column('a'), column('b'), new CellLoader(() => {})];
  loader.show(viewport([a, b], 0));
  loader.show(viewport([a], 10));
  expect([...a.requests, ...b.requests].map(({ signal }) => signal.aborted)).toEqual([true, false, false, true, true]);
  b.requests[0].reject(new Error('aborted'));
  await tick();
  expect(loader.cellAt(b, 0)).toBeUndefined();
});

test.each([
  [1, [100, 110, 120]],
  [-1, [100, 110, 80, 90]],
])('reads ahead in direction %i once a column is on screen, whatever a slow one does', async (direction, starts) => {
  const [fast, slow, loader] = [column('a'), column('b'), new CellLoader(() => {})];
  loader.show(viewport([slow, fast], 100, { direction }));
  expect(fast.starts()).toEqual([100, 110]);
  await fast.answerAll();
  expect(fast.starts()).toEqual(starts);
  expect(slow.starts()).toEqual([100, 110]);
});

test('the cache stays within its bytes, but never drops what is on screen', async () => {
  for (const maxBytes of [5000, 1]) {
    const [a, loader] = [column('a'), new CellLoader(() => {}, maxBytes)];
    for (let start = 0; start <= 1000; start += 20) {
      loader.show(viewport([a], start));
      await a.answerAll();
    }
    expect(loader.cache.bytes).toBeLessThanOrEqual(Math.max(maxBytes, 1500));
    expect([0, 1000, 1014].map((row) => loader.cellAt(a, row)?.text)).toEqual([undefined, 'a1000', 'a1014']);
    expect(a.requests).toHaveLength(102);
  }
});

test('a failure stays in its block until it is retried', async () => {
  const [a, loader] = [column('a'), new CellLoader(() => {})];
  loader.show(viewport([a], 0));
  a.requests[0].reject(new Error('gone'));
  await a.answerAll();
  expect([0, 10].map((row) => loader.cellAt(a, row).text)).toEqual(['gone', 'a10']);
  loader.retry();
  await a.answerAll();
  expect(a.starts()).toEqual([0, 10, 0]);
  expect(loader.cellAt(a, 0).text).toBe('a0');
});

test('a last block is completed when more rows are found', async () => {
  const [a, loader] = [column('a'), new CellLoader(() => {})];
  loader.show(viewport([a], 0, { rowCount: 3 }));
  loader.show(viewport([a], 0, { rowCount: 7 }));
  await a.answerAll();
  await a.answerAll();
  expect(loader.cellAt(a, 6).text).toBe('a6');
});

test('columns of reordered rows share one look-up of offsets, which ends when the last of them leaves', async () => {
  const lookUps = [];
  const tableOffsets = async (start, end, signal) => {
    lookUps.push(signal);
    return Float64Array.from({ length: end - start }, (_, at) => 99 - start - at);
  };
  const fetchBlock = async (name, offsets) => offsets.map((offset) => `${name}${offset}`);
  const { columnFor } = cellColumns(() => ({ rowCount: 100, tableOffsets }), fetchBlock);
  const [a, b] = ['a', 'b'].map((name) => columnFor(name, { name, type: { kind: 'binary' }, children: [] }));
  const [first, second] = [new AbortController(), new AbortController()];
  const blocks = await Promise.all([a.cells(36, 38, first.signal), b.cells(32, 34, second.signal)]);
  expect(blocks).toEqual([
    ['a63', 'a62'],
    ['b67', 'b66'],
  ]);
  expect(lookUps).toHaveLength(1);

  a.cells(0, 4, first.signal);
  b.cells(0, 4, second.signal);
  first.abort();
  expect(lookUps[1].aborted).toBe(false);
  second.abort();
  expect(lookUps[1].aborted).toBe(true);
});
