import { describe, expect, test } from 'vitest';
import { fixtureFiles } from '../e2e/support/dataset-files.ts';
import { columnOf, numberedRows, range } from '../e2e/support/numbered-rows.ts';
import { seededRandom } from '../e2e/support/seeded-random.ts';
import {
  cleanupOldVersions,
  combinePlanners,
  compactFiles,
  defaultPlanner,
  deletionOnlyPlanner,
  incrementalPlanner,
  ioBoundedPlanner,
  planCompaction,
  previewCleanup,
} from './compacting.ts';
import { MemoryStore, openDataset } from './index.ts';
import { planTable } from './tasks/compaction/plan.ts';
import { REASONS } from './tasks/compaction/planner.ts';
import { createTag, deleteRows, restoreVersion, writeDataset } from './writing.ts';

const append = { mode: 'append' };
const idsOf = (plan) => plan.tasks.map(({ fragmentIds }) => fragmentIds);
const [PLAIN, INDEXED] = [[], [0]];

/** Each fragment is `[rows, deleted, indices]`, at 10 bytes a row. */
function plan(fragments, planner, { changed = [], ...table } = {}) {
  const summary = {
    version: 1,
    indices: [{ name: 'by_id', kind: 'BTree', formatVersion: 0, listsFragments: true }],
    config: { 'lance.compaction.target_rows_per_fragment': '100' },
    stableRowIds: false,
    fileOverheadBytes: 0,
    fragments: fragments.map(([physicalRows, deletedRows = 0, indices = PLAIN], id) => {
      const bytes = physicalRows * 10;
      return { id, position: id, physicalRows, deletedRows, indices, bytes, ownBytes: bytes, smallestFileBytes: bytes };
    }),
    ...table,
  };
  return planTable(summary, planner, async () => new Set(changed));
}

describe('planners', () => {
  test('say why each fragment is taken or left, and what results', async () => {
    const fragments = [[10], [200], [30], [40, 4], [100], [5, 0, INDEXED], [5], [100], [500, 249], [100]];
    const result = await plan(fragments, defaultPlanner({ excludedFragmentIds: [9] }));
    const { lone, large, small, coverage, deletions, excluded } = REASONS;
    const reasons = [lone, large, small, small, large, coverage, coverage, large, deletions, excluded];
    expect(result.fragments.map(({ reason }) => reason)).toEqual(reasons);
    expect(result.tasks).toMatchObject([
      { fragmentIds: [2, 3], outputs: [{ rows: 66, bytes: 660 }] },
      { fragmentIds: [8], outputs: [{ rows: 126 }, { rows: 125 }] },
    ]);
    expect(result.totals).toMatchObject({ fragmentsAfter: 10, bytesRead: 5700, bytesWritten: 3170, bytesFreed: 2530 });
  });

  test('a budget goes to the cheapest joins, not to the first', async () => {
    const fragments = [[90], [90], [100], [2], [2], [2], [100], [20, 15], [100], [30], [30]];
    expect(idsOf(await plan(fragments, defaultPlanner({ maxSourceBytes: 300 })))).toEqual([]);
    expect(idsOf(await plan(fragments, ioBoundedPlanner({ maxBytes: 300 })))).toEqual([[3, 4, 5], [7]]);
    expect(idsOf(await plan(fragments, ioBoundedPlanner({ maxFragments: 2 })))).toEqual([[3, 4]]);
  });

  test('a budget is never passed, buys more than it does in table order, and changes nothing when ample', async () => {
    const removed = { ours: 0, lance: 0 };
    for (const seed of range(0, 60)) {
      const random = seededRandom(seed);
      const fragments = range(0, 80).map(() => [
        1 + Math.floor(random() ** 3 * 130),
        0,
        random() < 0.1 ? INDEXED : PLAIN,
      ]);
      const budget = { maxBytes: 500 + seed * 100, maxRows: 400, maxFragments: 30 };
      const { totals, tasks } = await plan(fragments, ioBoundedPlanner(budget));
      expect(totals.bytesRead).toBeLessThanOrEqual(budget.maxBytes);
      expect(totals.rowsRewritten).toBeLessThanOrEqual(budget.maxRows);
      expect(idsOf({ tasks }).flat().length).toBeLessThanOrEqual(budget.maxFragments);
      const inOrder = defaultPlanner({ maxSourceBytes: budget.maxBytes, maxSourceRows: 400, maxSourceFragments: 30 });
      removed.ours += 80 - totals.fragmentsAfter;
      removed.lance += 80 - (await plan(fragments, inOrder)).totals.fragmentsAfter;
      expect(idsOf(await plan(fragments, ioBoundedPlanner({})))).toEqual(idsOf(await plan(fragments, {})));
    }
    expect(removed.ours).toBeGreaterThan(removed.lance * 1.5);
  });

  test('combine in any order, with planners of the user', async () => {
    const fragments = [[50, 1], [5], [500, 1], [10, 5], [10, 5], [10, 5]];
    expect(idsOf(await plan(fragments, deletionOnlyPlanner()))).toEqual([[0], [2, 3, 4, 5]]);
    const parts = [ioBoundedPlanner({ maxBytes: 1000 }), deletionOnlyPlanner(), incrementalPlanner()];
    for (const planners of [parts, parts.toReversed()]) {
      const result = await plan(fragments, combinePlanners(...planners), { changed: [1, 2, 4, 5] });
      expect(idsOf(result)).toEqual([[4, 5]]);
      const { unchanged, noDeletions, overBudget } = REASONS;
      expect(result.fragments.slice(0, 3).map(({ reason }) => reason)).toEqual([unchanged, noDeletions, overBudget]);
    }
    const allInOne = { plan: (kept) => [{ fragmentIds: kept.map(({ id }) => id).reverse() }] };
    expect(idsOf(await plan(fragments, combinePlanners(allInOne, deletionOnlyPlanner())))).toEqual([[0, 2, 3, 4, 5]]);
  });

  test.each([
    [[{ fragmentIds: [0] }, { fragmentIds: [0] }], /fragment 0 twice/],
    [[{ fragmentIds: [7] }], /fragment 7/],
    [[{ fragmentIds: [] }], /without/],
    [[{ fragmentIds: [0, 1] }], /"by_id" covers only one/],
  ])('an unsound plan is refused: %#', async (tasks, message) => {
    await expect(plan([[5], [5, 0, INDEXED]], { plan: () => tasks })).rejects.toThrow(message);
  });

  test('bad options and bad config are named', async () => {
    await expect(plan([], defaultPlanner({ targetRowsPerFragment: 0 }))).rejects.toThrow(/targetRowsPerFragment/);
    const config = { 'lance.compaction.materialize_deletions': 'maybe' };
    await expect(plan([], {}, { config })).rejects.toThrow(/materialize_deletions = "maybe"/);
  });
});

async function fragmented(options = {}) {
  const store = new MemoryStore();
  return { store, dataset: await writeDataset(store, numberedRows(0, 40), { maxRowsPerFile: 5, ...options }) };
}

describe('compactFiles', () => {
  const planner = defaultPlanner({ targetRowsPerFragment: 10 });

  test('commits once, reports each task, and leaves earlier versions readable', async () => {
    const { store, dataset } = await fragmented();
    const calls = [];
    const result = await compactFiles(await deleteRows(dataset, [39]), {
      planner,
      onProgress: (call) => calls.push(call),
    });
    expect(result.dataset.version).toBe(3);
    expect(await columnOf(store)).toEqual(range(0, 39));
    expect(await columnOf(store, 'id', { version: 1 })).toEqual(range(0, 40));
    const rowsOf = ({ tasks }) => tasks.map(({ outputs }) => outputs.map(({ rows }) => rows));
    expect([rowsOf(result), rowsOf(result.plan)]).toEqual([0, 1].map(() => [[10], [10], [19]]));
    expect(result.totals.bytesWritten).toBe(result.dataset.snapshot.dataBytes);
    expect(Math.max(...calls.map(({ activeTasks }) => activeTasks))).toBe(2);
    expect(
      calls
        .filter(({ task }) => task?.done)
        .map(({ task }) => task.index)
        .sort(),
    ).toEqual([0, 1, 2]);
    expect(calls.filter(({ done }) => done)).toMatchObject([{ outputRows: 39, totalRows: 39, finishedTasks: 3 }]);
    expect((await compactFiles(result.dataset, { planner })).dataset.version).toBe(3);
  });

  test('the incremental planner starts after the last compaction', async () => {
    const { store, dataset } = await fragmented();
    await compactFiles(dataset, { planner });
    const newest = await writeDataset(store, numberedRows(40, 44), { ...append, maxRowsPerFile: 2 });
    expect(idsOf(await planCompaction(newest, { planner: incrementalPlanner() }))).toEqual([[12, 13]]);
    const sinceStart = incrementalPlanner({ sinceVersion: 1 });
    expect(idsOf(await planCompaction(newest, { planner: sinceStart }))).toEqual([range(8, 14)]);
  });

  /** Lets another writer in just before the compaction claims its version. */
  function interrupt(store, meanwhile) {
    store.putIfAbsent = async (...args) => {
      delete store.putIfAbsent;
      await meanwhile();
      return store.putIfAbsent(...args);
    };
  }

  test('never undoes a delete made meanwhile, and leaves no files behind', async () => {
    const { store, dataset } = await fragmented();
    interrupt(store, () => deleteRows(dataset, [7]));
    await expect(compactFiles(dataset)).rejects.toMatchObject({ code: 'conflict' });
    expect(await columnOf(store)).toEqual(range(0, 40).toSpliced(7, 1));
    expect(await previewCleanup(dataset)).toMatchObject({ files: [], unverified: [] });
  });

  test('lands after an append made meanwhile, and a delete that it overtook gets the conflict', async () => {
    const { store, dataset } = await fragmented();
    interrupt(store, () => writeDataset(store, numberedRows(40, 42), append));
    await compactFiles(dataset);
    expect(await columnOf(store)).toEqual([40, 41, ...range(0, 40)]);
    await expect(deleteRows(dataset, [7])).rejects.toMatchObject({ code: 'conflict' });
  });

  test('a cancel leaves the table as it was', async () => {
    const { store, dataset } = await fragmented();
    const before = [...store.files.keys()];
    const controller = new AbortController();
    const onProgress = ({ finishedTasks }) => finishedTasks > 0 && controller.abort();
    const running = compactFiles(dataset, { planner, onProgress, signal: controller.signal });
    await expect(running).rejects.toMatchObject({ name: 'AbortError' });
    expect([...store.files.keys()]).toEqual(before);
  });
});

describe('clean-up', () => {
  const everything = { keepVersions: 1 };
  const sizeOf = (store) => [...store.files.values()].reduce((sum, bytes) => sum + bytes.length, 0);

  test('removes what the preview says, and spares recent and tagged versions', async () => {
    const { store, dataset } = await fragmented();
    await createTag(await deleteRows(dataset, [0, 1, 2, 3, 4, 5]), 'kept');
    const { dataset: compacted } = await compactFiles(await openDataset(store));
    await writeDataset(store, numberedRows(0, 1), { mode: 'overwrite' });
    expect((await previewCleanup(compacted)).files).toEqual([]);
    const before = sizeOf(store);
    const preview = await previewCleanup(compacted, everything);
    expect(preview.versions.map(({ keptBecause }) => keptBecause)).toEqual([
      undefined,
      'tagged "kept"',
      undefined,
      'the newest version',
    ]);
    expect(preview.files.filter(({ path }) => path.startsWith('data/'))).toHaveLength(2);
    expect(await cleanupOldVersions(compacted, everything)).toEqual(preview);
    expect(before - sizeOf(store)).toBe(preview.bytesFreed);
    expect(await columnOf(store, 'id', { version: 'kept' })).toEqual(range(6, 40));
    // A writer that last saw version 2 must not fill the gap at 3.
    const stale = await openDataset(store, { version: 2 });
    expect((await writeDataset(stale, numberedRows(1, 2), append)).version).toBe(5);
  });

  test('spares what a branch needs', async () => {
    const store = new MemoryStore(fixtureFiles('refs'));
    const dataset = await writeDataset(store, numberedRows(0, 1), { mode: 'overwrite' });
    const { versions } = await cleanupOldVersions(dataset, { ...everything, deleteUnverified: true });
    expect(versions.filter(({ keptBecause }) => !keptBecause).map(({ version }) => version)).toEqual([3]);
    expect(await columnOf(store, 'id', { branch: 'team/trial' })).toEqual([0n, 1n, 2n, 3n, 4n, 100n, 101n]);
  });

  test('leaves a write in progress alone, and files of other writers unless told', async () => {
    const { store, dataset } = await fragmented();
    store.files.set('data/foreign.lance', Uint8Array.of(1));
    async function* slowly() {
      yield numberedRows(40, 50);
      expect((await cleanupOldVersions(dataset, everything)).unverified).toMatchObject([
        { path: 'data/foreign.lance' },
      ]);
      const { files } = await cleanupOldVersions(dataset, { deleteUnverified: true });
      expect(files).toEqual([{ path: 'data/foreign.lance', bytes: 1, kind: 'unverified' }]);
    }
    await writeDataset(store, slowly(), { ...append, maxRowsPerFile: 5 });
    expect(await columnOf(store)).toEqual(range(0, 50));
  });

  test('a write that was taken for dead does not commit without its files', async () => {
    const { store, dataset } = await fragmented();
    async function* slowly() {
      yield numberedRows(40, 50);
      await cleanupOldVersions(dataset, { abandonedBefore: new Date(Date.now() + 1000) });
    }
    await expect(writeDataset(store, slowly(), { ...append, maxRowsPerFile: 5 })).rejects.toThrow(/abandoned/);
    expect(await columnOf(store)).toEqual(range(0, 40));
  });

  test('keeps the files of a version that is restored while it runs', async () => {
    const { store, dataset } = await fragmented();
    await writeDataset(store, numberedRows(0, 1), { mode: 'overwrite' });
    store.delete = async (path) => {
      if (path.endsWith('.manifest')) await restoreVersion(dataset);
      store.files.delete(path);
    };
    await cleanupOldVersions(dataset, everything);
    expect(await columnOf(store)).toEqual(range(0, 40));
  });
});
