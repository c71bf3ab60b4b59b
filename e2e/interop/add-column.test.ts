import { join } from 'node:path';
import { Field, LargeBinary, vectorFromArray } from 'apache-arrow';
import { expect, test } from 'vitest';
import { startAddColumn } from '../../engine/adding-columns.ts';
import { openDataset } from '../../engine/index.ts';
import { deleteRows, writeDataset } from '../../engine/writing.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { numberedRows, range } from '../support/numbered-rows.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { readWithLancedb } from './lancedb.ts';
import { readWithPylance, tableFromPython } from './pylance.ts';
import { callPython, python } from './python.ts';
import { FORMATS, randomTable, seeds } from './random-tables.ts';

const folder = scratchFolder();
let count = 0;
const newPath = () => join(folder, `${count++}.lance`);

async function addColumn(dataset, field, stage) {
  const task = await startAddColumn(dataset, field);
  const commit = await task.planCommit(await Promise.all(stage(task)));
  return commit.finishCommit(await Promise.all(commit.tasks.map((step) => step.execute())));
}

test.each(FORMATS.flatMap((format) => seeds(4).map((seed) => [format, seed])))(
  'Lance reads random columns added around deleted rows: format %s, seed %i',
  async (format, seed) => {
    const [path, expectedPath] = [newPath(), newPath()];
    const table = await randomTable(seed, format);
    const rows = table.numRows;
    const options = { format, maxRowsPerFile: Math.ceil(rows / 2) + 1 };
    let dataset = await deleteRows(await writeDataset(path, numberedRows(0, rows + 3), options), [
      0,
      1 + (rows >> 1),
      rows + 2,
    ]);
    const cut = Math.floor(rows / 3);
    for (const [i, field] of table.schema.fields.entries()) {
      const values = table.getChildAt(i);
      dataset = await addColumn(dataset, field, (task) => [
        task.addOrdinalData(values.slice(cut), cut),
        task.addOrdinalData(values.slice(0, cut), 0),
      ]);
    }
    // What a format does not keep, such as a null struct in 2.0, is lost in a plain write too.
    await writeDataset(expectedPath, table, { format });
    const columns = table.schema.names;
    assertSameTable(await readWithPylance(path, { columns }), await readWithPylance(expectedPath), { metadata: false });
  },
);

test('values by row id land on their rows after Lance has moved them, and indices still answer', async () => {
  const path = newPath();
  await callPython('table_checks.write_indexed', { path, kinds: ['BTREE', 'INVERTED', 'IVF_FLAT'], stable: true });
  await python('lance.dataset(args["path"]).optimize.compact_files(target_rows_per_fragment=200)', { path });
  const answers = await callPython('table_checks.answers', { path });
  const given = await tableFromPython(
    `
    found = lance.dataset(args["path"]).to_table(columns=["id"], with_row_id=True, filter="id % 3 != 0").sort_by([("id", "descending")])
    table = pa.table({"row": found["_rowid"], "negated": [-row for row in found["id"].to_pylist()]})`,
    { path },
  );
  const { version } = await addColumn(await openDataset(path), given.schema.fields[1], (task) =>
    [given.slice(0, 100), given.slice(100)].map((part) =>
      task.addIdData(part.getChild('negated'), part.getChild('row')),
    ),
  );
  for (const read of [readWithPylance, readWithLancedb]) {
    const table = await read(path, { columns: ['id', 'negated'] });
    expect([...table.getChild('negated')]).toEqual(
      [...table.getChild('id')].map((id) => (id % 3n === 0n ? null : -id)),
    );
  }
  expect(await callPython('table_checks.answers', { path })).toEqual(answers);
  const updated = await readWithPylance(path, { columns: ['_row_last_updated_at_version'] });
  expect(new Set(updated.getChildAt(0))).toEqual(new Set([BigInt(version)]));
  await python('lance.dataset(args["path"]).optimize.compact_files()', { path });
  expect(await callPython('table_checks.answers', { path })).toEqual(answers);
});

test.each(FORMATS)('Lance reads an added blob column in format %s', async (format) => {
  const path = newPath();
  const dataset = await deleteRows(await writeDataset(path, numberedRows(0, 8), { format, maxRowsPerFile: 3 }), [1, 4]);
  const sizes = [3, 70_000, 5_000_000, 1];
  const blobs = vectorFromArray(
    sizes.map((size, i) => new Uint8Array(size).fill(i + 1)),
    new LargeBinary(),
  );
  const field = new Field('blob', new LargeBinary(), true, new Map([['lance-encoding:blob', 'true']]));
  await addColumn(dataset, field, (task) => [task.addOrdinalData(blobs, 1)]);
  const seen = await python(
    `
    dataset = lance.dataset(args["path"])
    contents = [blob.read() for blob in dataset.take_blobs("blob", indices=[1, 2, 3, 4])]
    values = dataset.to_table(blob_handling="all_binary")["blob"].to_pylist()
    result = [[[len(content), *set(content)] for content in contents], [row for row, value in enumerate(values) if value is None]]`,
    { path },
  );
  expect(seen).toEqual([range(0, 4).map((i) => [sizes[i], i + 1]), [0, 5]]);
});
