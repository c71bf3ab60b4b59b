import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  cleanupOldVersions,
  compactFiles,
  defaultPlanner,
  deletionOnlyPlanner,
  incrementalPlanner,
  ioBoundedPlanner,
} from '../../engine/compacting.ts';
import { deleteRows, openDataset } from '../../engine/index.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { fixturePath } from '../support/fixtures.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { openWithLancedb, readWithLancedb } from './lancedb.ts';
import { readWithPylance, tableFromPython } from './pylance.ts';
import { callPython, python } from './python.ts';

const folder = scratchFolder();
let count = 0;
const newPath = () => join(folder, `${count++}.lance`);

const FILTERS = ['BTREE', 'BITMAP', 'LABEL_LIST', 'NGRAM'];
const ZONES = ['ZONEMAP', 'BLOOMFILTER'];
const SEARCHES = ['INVERTED', 'IVF_FLAT'];
const LIVE_ROWS = 886;

const check = (name, args) => callPython(`table_checks.${name}`, args);
const sortedRows = (path, version = undefined) =>
  tableFromPython('import table_checks\ntable = table_checks.sorted_rows(args["path"], args.get("version"))', {
    path,
    version,
  });
const compact = async (path, options = {}) =>
  compactFiles(await openDataset(path), { planner: defaultPlanner(options) });

async function indexedTable(kinds, options = {}) {
  const path = newPath();
  await check('write_indexed', { path, kinds, ...options });
  return path;
}

describe.each([false, true])('with stable row ids: %s', (stable) => {
  test.each([
    ['default', '2.2', defaultPlanner({ targetRowsPerFragment: 200 })],
    ['I/O-bounded', '2.1', ioBoundedPlanner({ maxFragments: 4 })],
    ['deletion-only', '2.0', deletionOnlyPlanner()],
    ['incremental', '2.2', incrementalPlanner({ sinceVersion: 1 })],
  ])('Lance reads the same rows after the %s planner has run, in format %s', async (_, format, planner) => {
    const path = await indexedTable(['BTREE'], { stable, format });
    const dataset = await openDataset(path);
    const { plan, totals } = await compactFiles(dataset, { planner });
    expect(totals.rowsRewritten).toBeGreaterThan(0);
    expect(totals.bytesWritten / plan.totals.bytesWritten).toBeCloseTo(1, 0);
    assertSameTable(await sortedRows(path), await sortedRows(path, dataset.version));
    assertSameTable(await readWithLancedb(path), await readWithPylance(path));
    const seen = await python(
      `
      dataset = lance.dataset(args["path"])
      result = [len(dataset.get_fragments()), dataset.data_storage_version, type(dataset.read_transaction(dataset.version).operation).__name__]`,
      { path },
    );
    expect(seen).toEqual([plan.totals.fragmentsAfter, format, 'Rewrite']);
  });
});

describe('indexed queries give the same rows', () => {
  const all = [...FILTERS, ...ZONES, ...SEARCHES];
  test.each([
    ['with stable row ids', all, { stable: true }, {}, SEARCHES],
    ['with filters left to a scan', [...FILTERS, ...ZONES], {}, {}, []],
    ['with searches left to a scan', all, {}, { uncoverSearchIndices: true }, []],
    ['with the remap deferred', [...FILTERS, ...SEARCHES], {}, { deferIndexRemap: true }, [...FILTERS, ...SEARCHES]],
  ])('%s', async (_, kinds, table, options, stillCovering) => {
    const path = await indexedTable(kinds, table);
    const answers = () => check('answers', { path, search: kinds.includes('INVERTED') });
    const expected = await answers();
    const coverage = await check('covered_rows', { path });
    // The second round moves rows that have moved before.
    for (const targetRowsPerFragment of [200, 5000]) {
      const { plan } = await compact(path, { ...options, targetRowsPerFragment });
      expect(plan.tasks.length).toBeGreaterThan(0);
      expect(await answers()).toEqual(expected);
      const covered = kinds.map((kind) => [kind, stillCovering.includes(kind) ? coverage[kind] : 0]);
      expect(await check('covered_rows', { path })).toEqual(Object.fromEntries(covered));
    }
    await cleanupOldVersions(await openDataset(path), { keepVersions: 1, deleteUnverified: true });
    expect(await answers()).toEqual(expected);

    await python(
      `
      lance.dataset(args["path"]).optimize.optimize_indices()
      lance.dataset(args["path"]).optimize.compact_files(materialize_deletions_threshold=0, defer_index_remap=args["defer"])`,
      { path, defer: options.deferIndexRemap ?? false },
    );
    expect(await answers()).toEqual(expected);
    expect(new Set(Object.values(await check('covered_rows', { path })))).toEqual(new Set([LIVE_ROWS]));
  });

  test.each([false, true])('under the indices of lancedb, with stable row ids: %s', async (stable) => {
    const path = await indexedTable([], { stable });
    const table = await openWithLancedb(path);
    for (const column of ['id', 'kind']) await table.createIndex(column);
    const expected = await check('answers', { path, search: false });
    const { plan } = await compact(path);
    expect(plan.indices.map(({ upkeep }) => upkeep)).toEqual([0, 1].map(() => (stable ? 'follows' : 'uncovered')));
    for (const step of [() => table.checkoutLatest(), () => table.optimize()]) {
      await step();
      expect(await table.countRows("kind = 'kind 3'")).toBe(expected["kind = 'kind 3'"].length);
      expect(await check('answers', { path, search: false })).toEqual(expected);
    }
  });

  test.each([
    ['IVF_FLAT', {}],
    ['INVERTED', {}],
    ['ZONEMAP', { deferIndexRemap: true }],
  ])('or the task is refused, naming %s', async (kind, options) => {
    const path = await indexedTable([kind]);
    const dataset = await openDataset(path);
    const refusal = { code: 'unsupported', message: expect.stringContaining(`"${kind}"`) };
    await expect(compact(path, options)).rejects.toMatchObject(refusal);
    const result = await compactFiles(dataset, { planner: defaultPlanner(options), skipRefused: true });
    expect([result.dataset.version, result.tasks.map(({ index }) => index)]).toEqual([dataset.version + 1, [1]]);
    assertSameTable(await sortedRows(path), await sortedRows(path, dataset.version));
  });
});

test('Lance finds every row by its stable id, however sparse or shuffled the ids have become', async () => {
  const path = newPath();
  await python(
    `
    import random
    dataset = lance.write_dataset(pa.table({"id": range(200_000), "n": [0] * 200_000}), args["path"], max_rows_per_file=20_000, enable_stable_row_ids=True)
    dataset.delete("id IN (3, 9000) OR id BETWEEN 20000 AND 39999 AND id % 3 = 0 OR id BETWEEN 41000 AND 59999 AND id % 50 != 0 OR id >= 61000 AND id % 9000 != 0")
    for row in random.Random(1).sample(range(10_000, 20_000), 6):
        dataset.update({"n": "1"}, f"id IN ({row}, {row + 500}, 189000)")`,
    { path },
  );
  const { version } = await openDataset(path);
  await compact(path);
  assertSameTable(await sortedRows(path), await sortedRows(path, version));
  const takesAll = `
    dataset = lance.dataset(args["path"])
    dataset.validate()
    ids = dataset.to_table()["id"].to_pylist()
    result = [len(dataset.get_fragments()), dataset._take_rows(ids)["id"].to_pylist() == ids]`;
  expect(await python(takesAll, { path })).toEqual([1, true]);
});

describe('beside a Lance writer that read an earlier version', () => {
  const openEarly = (path) => python('import builtins\nbuiltins.early = lance.dataset(args["path"])', { path });

  test('its compaction does not undo our delete', async () => {
    const path = await indexedTable([]);
    await openEarly(path);
    await deleteRows(await openDataset(path), [0]);
    await expect(python('early.optimize.compact_files()')).rejects.toThrow(/conflict/i);
    expect((await readWithPylance(path)).numRows).toBe(LIVE_ROWS - 1);
  });

  test('its delete finds the rows that we have moved', async () => {
    const path = await indexedTable([]);
    await openEarly(path);
    await compact(path);
    await python('early.delete("id = 1")');
    expect((await readWithPylance(path)).numRows).toBe(LIVE_ROWS - 1);
  });

  test.each([false, true])(
    'its new index never hides rows that we have moved, with stable row ids: %s',
    async (stable) => {
      const path = await indexedTable([], { stable });
      const expected = await check('answers', { path, search: false });
      await openEarly(path);
      await compact(path);
      const [{ reason }] = await Promise.allSettled([python('early.create_scalar_index("id", "BTREE")')]);
      if (reason) expect(reason.message).toMatch(/conflict/i);
      expect(await check('answers', { path, search: false })).toEqual(expected);
    },
  );
});

const everyFragment = { plan: (fragments) => [{ fragmentIds: fragments.map(({ id }) => id) }] };

async function rewrittenCopyOf(name) {
  const path = newPath();
  cpSync(fixturePath(name), path, { recursive: true });
  const { dataset } = await compactFiles(await openDataset(path), { planner: everyFragment });
  await cleanupOldVersions(dataset, { keepVersions: 1 });
  return path;
}

test.each([
  ...['types', 'containers', 'nesting', 'deletions', 'extensions'].flatMap((name) => [`${name}-2.0`, `${name}-2.2`]),
  ...[
    'evolved-2.1',
    'evolved-2.2',
    'maps-2.2',
    'mixed-formats',
    'inline-deletions',
    'updated-columns',
    'row-ids-stable',
    'row-ids-spilled',
  ],
])('a rewrite of %s keeps every value', async (name) => {
  const lineage = name.startsWith('row-ids')
    ? { columns: ['id', '_rowid', '_row_created_at_version', '_row_last_updated_at_version'] }
    : {};
  assertSameTable(
    await readWithPylance(await rewrittenCopyOf(name), lineage),
    await readWithPylance(fixturePath(name), lineage),
  );
});

test.each(['blobs-2.0', 'blobs-2.1', 'blobs-2.2', 'blobs-mixed', 'blobs-managed', 'blobs-nested'])(
  'a rewrite of %s keeps every blob',
  async (name) => {
    const contents = (path) =>
      python('result = repr(lance.dataset(args["path"]).to_table(blob_handling="all_binary").to_pylist())', { path });
    const expected = await contents(fixturePath(name));
    expect(expected).toContain("b'inline'");
    expect(await contents(await rewrittenCopyOf(name))).toBe(expected);
  },
);

test('a null struct in format 2.0 stays null, or the task is refused', async () => {
  const path = newPath();
  cpSync(fixturePath('evolved-2.0'), path, { recursive: true });
  await expect(compact(path)).rejects.toThrow(/"place" is null in fragments \[2\]/);
  expect((await compact(path, { excludedFragmentIds: [2] })).totals.fragmentsAfter).toBe(2);
  const before = await readWithPylance(fixturePath('evolved-2.0'));
  assertSameTable(await readWithPylance(path), before.slice(-2).concat(before.slice(0, -2)));
});

test('a blob that is a URI stays one', async () => {
  const path = newPath();
  const read = `
    dataset = lance.dataset(args["path"])
    result = [[blob.read().decode() for blob in dataset.take_blobs("blob", indices=[0, 1, 2])], [blob["kind"] for blob in dataset.to_table()["blob"].to_pylist()]]`;
  await python(
    `
    import pathlib
    outside = pathlib.Path(args["path"] + ".txt")
    outside.write_text("0123456789")
    blobs = lance.blob_array([lance.Blob.from_uri(outside.as_uri()), b"own", lance.Blob.from_uri(outside.as_uri(), position=2, size=3)])
    lance.write_dataset(pa.table({"blob": blobs}), args["path"], max_rows_per_file=2, allow_external_blob_outside_bases=True)`,
    { path },
  );
  expect((await compact(path)).totals.fragmentsAfter).toBe(1);
  expect(await python(read, { path })).toEqual([
    ['0123456789', 'own', '234'],
    [3, 0, 3],
  ]);
});
