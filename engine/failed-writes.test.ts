// Fails each change to the store in turn, for every kind of write.
import { Field, Int32, vectorFromArray } from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { scanTable } from '../e2e/support/check-reads.ts';
import { failingStore } from '../e2e/support/failing-store.ts';
import { numberedRows, range } from '../e2e/support/numbered-rows.ts';
import { startAddColumn } from './adding-columns.ts';
import { cleanupOldVersions, compactFiles, defaultPlanner, previewCleanup } from './compacting.ts';
import { MemoryStore, openDataset } from './index.ts';
import { createTag, deleteRows, restoreVersion, writeDataset } from './writing.ts';

const source = new MemoryStore();
await deleteRows(await writeDataset(source, numberedRows(0, 12), { maxRowsPerFile: 3, stableRowIds: true }), [4]);

async function addColumn(dataset) {
  const task = await startAddColumn(dataset, new Field('extra', new Int32(), true));
  const commit = await task.planCommit([await task.addOrdinalData(vectorFromArray(range(0, 8), new Int32()), 1)]);
  const results = [];
  for (const step of commit.tasks) results.push(await step.execute());
  await commit.finishCommit(results);
}

const WRITES = {
  append: (dataset) => writeDataset(dataset, numberedRows(12, 16), { mode: 'append', maxRowsPerFile: 2 }),
  overwrite: (dataset) => writeDataset(dataset, numberedRows(50, 52), { mode: 'overwrite' }),
  delete: (dataset) => deleteRows(dataset, [0, 3, 9]),
  restore: (dataset) => restoreVersion(dataset, 1),
  compaction: (dataset) => compactFiles(dataset, { planner: defaultPlanner({ targetRowsPerFragment: 5 }) }),
  'add-column': addColumn,
};

async function contentOf(store, version) {
  const dataset = await openDataset(store, { version });
  return { version: dataset.version, rows: JSON.stringify((await scanTable(dataset)).toArray()) };
}

const before = await contentOf(source);
const soon = () => new Date(Date.now() + 1000);

describe.each(['once', 'late', 'dead'])('a store that fails %s', (how) => {
  test.each(Object.entries(WRITES))('leaves the last version or the next, never a part: %s', async (_, write) => {
    const sound = failingStore(source.files, -1, how);
    await write(await openDataset(sound.store));
    const after = await contentOf(sound.store);
    expect(after.version).toBe(before.version + 1);
    const outcomes = new Set();
    for (const failAt of range(0, sound.state.changes)) {
      const { store, state } = failingStore(source.files, failAt, how);
      const error = await write(await openDataset(store)).then(
        () => undefined,
        (failure) => failure,
      );
      expect([state.failed, error?.code ?? 'limit']).toEqual([true, 'limit']);
      outcomes.add(error === undefined);

      const revived = new MemoryStore(store.files);
      const dataset = await openDataset(revived);
      const { unverified } = await cleanupOldVersions(dataset, { abandonedBefore: soon() });
      expect(await contentOf(revived), `change ${failAt}`).toEqual(error ? before : after);
      expect(unverified).toEqual([]);
      if (!error) continue;
      expect([...revived.files.keys()].sort()).toEqual([...source.files.keys()].sort());
      await write(dataset);
      expect(await contentOf(revived)).toEqual(after);
    }
    expect(outcomes).toEqual(new Set([false, true]));
  });

  test('leaves no table or a whole one where one is created', async () => {
    for (let failAt = 0, failed = true; failed; failAt++) {
      const { store, state } = failingStore([], failAt, how);
      const [{ status }] = await Promise.allSettled([writeDataset(store, numberedRows(0, 4), { maxRowsPerFile: 2 })]);
      const revived = new MemoryStore(store.files);
      if (status === 'rejected') await writeDataset(revived, numberedRows(0, 4));
      expect(await (await openDataset(revived)).take(range(0, 4))).toHaveProperty('numRows', 4);
      failed = state.failed;
    }
  });

  test('leaves every version that a clean-up has not removed whole', async () => {
    const history = new MemoryStore(source.files);
    await createTag(await openDataset(history), 'kept');
    await WRITES.compaction(await openDataset(history));
    await WRITES.overwrite(await openDataset(history));
    for (let failAt = 0, failed = true; failed; failAt++) {
      const { store, state } = failingStore(history.files, failAt, how);
      const dataset = await openDataset(store);
      await Promise.allSettled([cleanupOldVersions(dataset, { keepVersions: 1 })]);
      const left = (await previewCleanup(dataset)).versions.map(({ version }) => version);
      expect(left).toEqual(expect.arrayContaining([2, 4]));
      for (const version of left) expect(await contentOf(store, version)).toEqual(await contentOf(history, version));
      failed = state.failed;
    }
  });
});
