import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableToIPC } from 'apache-arrow';
import { expect, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { createTag, deleteRows, restoreVersion, writeDataset } from '../../engine/writing.ts';
import { scanTable } from '../support/check-reads.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { fixturePath } from '../support/fixtures.ts';
import { columnOf, numberedRows, range } from '../support/numbered-rows.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { openWithLancedb, readWithLancedb } from './lancedb.ts';
import { readWithPylance, tableFromPython } from './pylance.ts';
import { callPython, python } from './python.ts';
import { FORMATS } from './random-tables.ts';

const folder = scratchFolder();
let count = 0;
const newPath = () => join(folder, `${count++}.lance`);

const append = { mode: 'append' };
const idsIn = (table) => [...table.getChild('id')].map(Number);
const richRows = (start, end) =>
  tableFromPython('import table_checks\ntable = table_checks.rows(*args["range"])', { range: [start, end] });
const SETTINGS = FORMATS.flatMap((format) => [false, true].map((stableRowIds) => ({ format, stableRowIds })));

test.each(SETTINGS)('Lance reads each version of our history: %o', async (settings) => {
  const path = newPath();
  const created = await writeDataset(path, numberedRows(0, 12_000), { ...settings, maxRowsPerFile: 7000 });
  await writeDataset(path, numberedRows(12_000, 12_010), append);
  const thinned = await deleteRows(await openDataset(path), [...range(100, 6100), 7001, ...range(12_000, 12_010)], {
    predicate: 'some',
  });
  await createTag(thinned, 'thinned');
  await writeDataset(path, numberedRows(5, 8), { mode: 'overwrite' });
  await restoreVersion(created, 'thinned');
  await writeDataset(path, numberedRows(20_000, 20_002), append);

  const kept = range(0, 12_000).filter((id) => (id < 100 || id >= 6100) && id !== 7001);
  const expected = [range(0, 12_000), range(0, 12_010), kept, [5, 6, 7], kept, [...kept, 20_000, 20_001]];
  for (const [i, ids] of expected.entries()) {
    const theirs = await readWithPylance(path, { version: i + 1 });
    expect(idsIn(theirs)).toEqual(ids);
    assertSameTable(await readWithLancedb(path, { version: i + 1 }), theirs);
    assertSameTable(await scanTable(await openDataset(path, { version: i + 1 })), theirs);
  }
  const seen = await python(
    `
    dataset = lance.dataset(args["path"])
    dataset.validate()
    operations = [type(dataset.read_transaction(version).operation).__name__ for version in range(1, 7)]
    result = [operations, lance.dataset(args["path"], version="thinned").version, dataset.data_storage_version]`,
    { path },
  );
  expect(seen).toEqual([['Overwrite', 'Append', 'Delete', 'Overwrite', 'Restore', 'Append'], 3, settings.format]);
  if (!settings.stableRowIds) return;
  const lineage = await readWithPylance(path, {
    columns: ['_rowid', '_row_created_at_version'],
    filter: 'id >= 11999',
  });
  expect(lineage.toArray().map((row) => row.toArray())).toEqual([
    [11_999n, 1n],
    [12_013n, 6n],
    [12_014n, 6n],
  ]);
});

test.each(SETTINGS)('Lance appends to, indexes and compacts our table, and we go on after it: %o', async (settings) => {
  const path = newPath();
  await deleteRows(await writeDataset(path, await richRows(0, 600), { ...settings, maxRowsPerFile: 200 }), [77, 300]);
  await python('import table_checks\nlance.write_dataset(table_checks.rows(600, 700), args["path"], mode="append")', {
    path,
  });
  await callPython('table_checks.create_indices', {
    path,
    kinds: ['BTREE', 'BITMAP', 'ZONEMAP', 'INVERTED', 'IVF_FLAT'],
  });
  const dataset = await writeDataset(path, await richRows(700, 800), append);
  await deleteRows(dataset, [(await columnOf(dataset)).indexOf(400n)]);

  const answers = await callPython('table_checks.answers', { path });
  const live = range(0, 800).filter((id) => ![77, 300, 400].includes(id));
  expect(answers['id BETWEEN 250 AND 700']).toEqual(live.filter((id) => id >= 250 && id <= 700));
  expect(answers.words).toEqual(live.filter((id) => id % 13 === 5));
  expect(Object.values(await callPython('table_checks.covered_rows', { path }))).toEqual(Array(5).fill(697));
  await python('lance.dataset(args["path"]).optimize.compact_files()', { path });
  expect(await callPython('table_checks.answers', { path })).toEqual(answers);
});

test.each(FORMATS)('lancedb appends to, indexes, queries and optimizes our table in format %s', async (format) => {
  const path = newPath();
  await deleteRows(await writeDataset(path, numberedRows(0, 90), { format, maxRowsPerFile: 30 }), [5]);
  const table = await openWithLancedb(path);
  await table.add([{ id: 90, name: 'row 90' }]);
  await table.createIndex('id');
  await writeDataset(path, tableToIPC(numberedRows(91, 95)), append);
  await table.checkoutLatest();
  expect(await table.query().where('id = 7').explainPlan()).toContain('ScalarIndexQuery');
  expect((await table.optimize({ cleanupOlderThan: new Date() })).compaction.fragmentsRemoved).toBeGreaterThan(0);
  const found = await readWithLancedb(path, { filter: 'id < 7 OR id > 88' });
  expect(idsIn(found).sort((a, b) => a - b)).toEqual([0, 1, 2, 3, 4, 6, ...range(89, 95)]);
});

test('a Lance writer that started before our commits rebases on them', async () => {
  const path = newPath();
  const dataset = await writeDataset(path, numberedRows(0, 10));
  await python('import builtins\nbuiltins.stale = lance.dataset(args["path"])', { path });
  await deleteRows(await writeDataset(dataset, numberedRows(10, 12), append), [1]);
  await python('stale.delete("id = 2")');
  expect(idsIn(await readWithPylance(path))).toEqual([0, ...range(3, 12)]);
});

test('our delete of a row that Lance has updated meanwhile is a conflict', async () => {
  const path = newPath();
  const dataset = await writeDataset(path, numberedRows(0, 10));
  await python(`lance.dataset(args["path"]).update({"name": "'new'"}, "id = 3")`, { path });
  await expect(deleteRows(dataset, [3])).rejects.toMatchObject({ code: 'conflict' });
  await deleteRows(dataset, [4]);
  expect(idsIn(await readWithPylance(path))).toEqual([0, 1, 2, 5, 6, 7, 8, 9, 3]);
});

test('a commit on a branch stays on it, and keeps config and metadata', async () => {
  const path = newPath();
  await writeDataset(path, numberedRows(0, 3));
  await python(
    `
    dataset = lance.dataset(args["path"])
    dataset.update_config({"colour": "teal"})
    dataset.update_metadata({"owner": "us"})
    dataset.create_branch("side")`,
    { path },
  );
  const branch = await writeDataset(await openDataset(path, { branch: 'side' }), numberedRows(3, 5), append);
  await createTag(await deleteRows(branch, [0]), 'on-side');
  const seen = await python(
    `
    main = lance.dataset(args["path"])
    side = main.checkout_version("on-side")
    result = [main.to_table()["id"].to_pylist(), side.to_table()["id"].to_pylist(), side.config()["colour"], side.metadata]`,
    { path },
  );
  expect(seen).toEqual([[0, 1, 2], [1, 2, 3, 4], 'teal', { owner: 'us' }]);
});

test.each([
  'types-2.0',
  'containers-2.1',
  'maps-2.2',
  'evolved-2.2',
  'mixed-formats',
  'inline-deletions',
  'row-ids-spilled',
  'extensions-2.2',
])('Lance reads %s after we append its rows to it and delete one', async (name) => {
  const path = newPath();
  cpSync(fixturePath(name), path, { recursive: true });
  const before = await readWithPylance(path);
  await deleteRows(await writeDataset(path, before, append), [0]);
  assertSameTable(await readWithPylance(path), before.slice(1).concat(before));
});

test('we store JSON byte for byte as Lance does, and its functions work on it', async () => {
  const path = newPath();
  const theirs = fixturePath('extensions-2.2');
  const ours = await writeDataset(path, await readWithPylance(theirs));
  const stored = async ({ snapshot }) => {
    const [{ offsets, values }] = await snapshot.read(snapshot.manifest.declaredFields.slice(0, 1), [
      { start: 0, end: snapshot.rowCount },
    ]);
    return [[...offsets], [...values.subarray(0, offsets.at(-1))]];
  };
  expect(await stored(ours)).toEqual(await stored(await openDataset(theirs)));
  assertSameTable(await readWithPylance(path), await readWithPylance(theirs));
  expect((await readWithPylance(path, { filter: "json_extract(json, '$.b') = '1'" })).numRows).toBe(1);
});

test.each(['lz4', 'zstd'])('we take an IPC file that pyarrow compressed with %s', async (compression) => {
  const path = newPath();
  await python(
    `
    import table_checks
    table = table_checks.rows(0, 500)
    with pa.ipc.new_file(args["path"] + ".arrow", table.schema, options=pa.ipc.IpcWriteOptions(compression=args["compression"])) as file:
        file.write_table(table, max_chunksize=200)`,
    { path, compression },
  );
  await writeDataset(path, readFileSync(`${path}.arrow`));
  assertSameTable(await readWithPylance(path), await richRows(0, 500));
});
