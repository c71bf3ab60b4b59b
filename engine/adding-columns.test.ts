import { Field, Float64, Int32, Utf8, vectorFromArray } from 'apache-arrow';
import { expect, test } from 'vitest';
import { columnOf, numberedRows, range } from '../e2e/support/numbered-rows.ts';
import { seededRandom } from '../e2e/support/seeded-random.ts';
import { resumeAddColumn, startAddColumn } from './adding-columns.ts';
import { cleanupOldVersions, compactFiles, previewCleanup } from './compacting.ts';
import { MemoryStore, openDataset } from './index.ts';
import { deleteRows, writeDataset } from './writing.ts';

const LABEL = new Field('label', new Utf8(), true);
const labels = (ids) =>
  vectorFromArray(
    ids.map((id) => `label ${id}`),
    new Utf8(),
  );
const executeAll = (commit) => Promise.all(commit.tasks.map((task) => task.execute()));

/** Each row's stable id equals its `id`. */
async function tableWithout(deleted, options = { stableRowIds: true }) {
  const store = new MemoryStore();
  const dataset = await deleteRows(
    await writeDataset(store, numberedRows(0, 60), { maxRowsPerFile: 13, ...options }),
    deleted,
  );
  return { store, dataset, ids: await columnOf(dataset) };
}

test.each(range(0, 12))('parts by position and by id, in any order and with gaps: seed %i', async (seed) => {
  const random = seededRandom(seed);
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const { store, dataset, ids } = await tableWithout(range(0, 60).filter((id) => id === seed || random() < seed / 20));
  const before = new Map(store.files);
  const task = await startAddColumn(dataset, LABEL);
  expect(store.files).toEqual(before);
  const [parts, byId, given] = [[], [[], []], new Set()];
  for (let start = 0, end = 0; start < ids.length; start = end) {
    end = start + Math.floor(random() * 20);
    const [choice, some] = [random(), ids.slice(start, end)];
    if (choice < 0.2) continue;
    for (const id of some) given.add(id);
    if (choice < 0.6)
      parts.push(await task.addOrdinalData(labels(some.slice(0, 2)).concat(labels(some.slice(2))), start));
    else for (const id of some) byId[id % 2].push(id);
  }
  for (const some of byId.map(shuffled)) parts.push(await task.addIdData(labels(some), some.map(BigInt)));
  const commit = await task.planCommit(shuffled(parts));
  const added = await commit.finishCommit(shuffled(await executeAll(commit)));
  expect(await columnOf(store, 'label')).toEqual(ids.map((id) => (given.has(id) ? `label ${id}` : null)));
  expect(added.version).toBe(dataset.version + 1);
  expect(added.fragments.map(({ files }) => files.slice(0, -1))).toEqual(dataset.fragments.map(({ files }) => files));
  await task.abort();
  expect(await previewCleanup(added)).toMatchObject({ files: [], unverified: [], abandonedWrites: [] });
  expect(await columnOf(store, 'label')).toHaveLength(ids.length);
});

test.each([
  ['JSON', (value) => JSON.parse(JSON.stringify(value))],
  ['structuredClone', structuredClone],
])('every step survives %s, and a clean-up in between', async (_, send) => {
  const { store, dataset, ids } = await tableWithout([0, 20]);
  const elsewhere = async (step) => resumeAddColumn(await openDataset(store, { version: 2 }), send(step));
  const task = await startAddColumn(dataset, LABEL);
  const part = send(await (await elsewhere(task)).addOrdinalData(labels(ids), 0));
  await cleanupOldVersions(dataset, { keepVersions: 1, deleteUnverified: true });
  const commit = await task.planCommit([part]);
  const results = await Promise.all(commit.tasks.map(async (step) => send(await (await elsewhere(step)).execute())));
  await (await elsewhere(commit)).finishCommit(results);
  expect(await columnOf(store, 'label')).toEqual([...labels(ids)]);
  await expect(resumeAddColumn((await tableWithout([1])).dataset, send(task))).rejects.toThrow(/another dataset/);
});

test('a column without nulls fits around deleted rows, but must have no gaps', async () => {
  const { store, dataset, ids } = await tableWithout([0, 1, 25]);
  const task = await startAddColumn(dataset, new Field('again', new Int32(), false));
  const first = await task.addOrdinalData(vectorFromArray(ids.slice(0, 50), new Int32()), 0);
  await expect(task.planCommit([first])).rejects.toThrow(/leave 7 rows without a value/);
  await expect(task.addOrdinalData(vectorFromArray([null], new Int32()), 50)).rejects.toThrow(/not nullable/);
  const commit = await task.planCommit([
    first,
    await task.addOrdinalData(vectorFromArray(ids.slice(50), new Int32()), 50),
  ]);
  await commit.finishCommit(await executeAll(commit));
  expect(await columnOf(store, 'again')).toEqual(ids);
});

test('mistakes get a clear error, and an abort leaves nothing', async () => {
  const { store, dataset } = await tableWithout([3]);
  const before = new Map(store.files);
  const task = await startAddColumn(dataset, LABEL);
  const part = await task.addOrdinalData(labels([0, 1, 2, 4]), 0);
  const commit = await task.planCommit([part]);
  const plain = await startAddColumn((await tableWithout([], {})).dataset, LABEL);
  const mistakes = [
    [() => startAddColumn(dataset, new Field('name', new Utf8())), /already has a column "name"/],
    [() => task.addOrdinalData(vectorFromArray([1], new Float64()), 0), /"label" is string, but the data is double/],
    [() => task.addOrdinalData(['a'], 0), /Arrow Vector/],
    [() => task.addOrdinalData(labels([1, 2]), 58), /run past the table's 59 rows/],
    [() => task.addOrdinalData(labels([1]), -1), /rowStart/],
    [() => task.addIdData(labels([1]), [3]), /No live row .* id 3/],
    [() => task.addIdData(labels([1, 1]), [5, 5]), /id 5 has two values/],
    [() => task.addIdData(labels([1]), [5, 6]), /1 values but 2 row ids/],
    [() => plain.addIdData(labels([1]), [1]), /no stable row ids/],
    [() => plain.planCommit([part]), /this task's/],
    [async () => task.planCommit([part, await task.addOrdinalData(labels([4, 5]), 3)]), /overlap at row 3/],
    [async () => task.planCommit([part, await task.addIdData(labels([9, 2]), [9, 2])]), /overlap at row 2/],
    [async () => commit.finishCommit((await executeAll(commit)).slice(1)), /no result for fragment 0/],
  ];
  for (const [mistake, message] of mistakes) {
    await expect(mistake()).rejects.toMatchObject({ code: 'invalid-input', message: expect.stringMatching(message) });
  }
  const results = await executeAll(commit);
  await task.abort();
  expect(store.files).toEqual(before);
  await expect(commit.finishCommit(results)).rejects.toMatchObject({ code: 'not-found' });
});

test.each([
  ['an append', (dataset) => writeDataset(dataset, numberedRows(60, 61), { mode: 'append' })],
  ['a delete', (dataset) => deleteRows(dataset, [5])],
  ['a compaction', (dataset) => compactFiles(dataset)],
])('%s underneath is a conflict', async (_, change) => {
  const { store, dataset, ids } = await tableWithout([3]);
  const task = await startAddColumn(dataset, LABEL);
  const parts = [await task.addOrdinalData(labels(ids), 0)];
  const commit = await task.planCommit(parts);
  const results = await executeAll(commit);
  await change(dataset);
  await expect(task.planCommit(parts)).rejects.toMatchObject({ code: 'conflict' });
  await expect(commit.finishCommit(results)).rejects.toMatchObject({ code: 'conflict' });
  expect((await openDataset(store)).schema.names).toEqual(['id', 'name']);
});
