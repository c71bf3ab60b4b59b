// pyarrow reads every export, and pylance runs every snippet.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openDataset } from '../../engine/dataset.ts';
import { chosenRows } from '../../engine/query/export/chosen-rows.ts';
import { pythonSnippet } from '../../engine/query/export/python-snippet.ts';
import { writeTable } from '../../engine/table/commit/write-table.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { exportedBytes } from '../support/export-rows.ts';
import { fixturePath } from '../support/fixtures.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { seededRandom } from '../support/seeded-random.ts';
import { readWithPylance } from './pylance.ts';
import { callPython, python } from './python.ts';

const folder = scratchFolder();
const FIXTURES = [
  'types-2.2',
  'containers-2.2',
  'maps-2.2',
  'nesting-2.2',
  'extensions-2.2',
  'exact-values',
  'markup',
  'deletions-2.2',
];

function someOffsets(rowCount) {
  const random = seededRandom(7);
  return Array.from({ length: 150 }, () => Math.floor(random() * rowCount));
}

describe.each(FIXTURES)('%s', (name) => {
  const path = fixturePath(name);

  test.each(['arrow', 'parquet', 'csv', 'jsonl'])('as %s, in any order of rows', async (format) => {
    const { snapshot } = await openDataset(path);
    const fields = snapshot.fields.filter(({ type }) => format !== 'parquet' || !(type.scale < 0));
    const offsets = someOffsets(snapshot.rowCount);
    const file = join(folder, `${name}.${format}`);
    await writeFile(file, await exportedBytes(snapshot, format, { fields, offsets }));
    const check = `export_checks.${format === 'csv' || format === 'jsonl' ? 'text' : 'typed'}_differences`;
    expect(await callPython(check, { path, file, offsets, columns: fields.map((field) => field.name) })).toEqual([]);
  });

  test('as a dataset', async () => {
    const { snapshot } = await openDataset(path);
    const take = someOffsets(snapshot.rowCount);
    const copy = join(folder, `${name}.lance`);
    await writeTable(copy, async () => chosenRows(snapshot, snapshot.fields, [{ offsets: Float64Array.from(take) }]));
    assertSameTable(await readWithPylance(copy), await readWithPylance(path, { take }), { metadata: false });
  });
});

test('a Parquet file of several row groups holds every row', async () => {
  const path = join(folder, 'long.lance');
  const file = join(folder, 'long.parquet');
  await python(
    'lance.write_dataset(pa.table({"n": range(300_000), "t": [f"t{n % 7}" for n in range(300_000)]}), args["path"])',
    { path },
  );
  await writeFile(file, await exportedBytes((await openDataset(path)).snapshot, 'parquet'));
  const code = `
    import pyarrow.parquet as pq
    result = [pq.ParquetFile(args["file"]).num_row_groups > 1, pq.read_table(args["file"]).equals(lance.dataset(args["path"]).to_table())]`;
  expect(await python(code, { path, file })).toEqual([true, true]);
});

test.each(['2.1', '2.2'])('blobs of format %s are exported with their bytes', async (format) => {
  const path = join(folder, `blobs-${format}.lance`);
  const file = join(folder, `blobs-${format}.arrow`);
  const make = `
    values = [b"zero", b"one", b"two" * 30000]
    field = pa.field("b", pa.large_binary(), metadata={"lance-encoding:blob": "true"}) if args["format"] == "2.1" else lance.blob_field("b")
    array = pa.array(values, pa.large_binary()) if args["format"] == "2.1" else lance.blob_array(values)
    lance.write_dataset(pa.table([array, pa.array([0, 1, 2])], pa.schema([field, ("n", pa.int64())])), args["path"], data_storage_version=args["format"])`;
  await python(make, { path, format });
  await writeFile(file, await exportedBytes((await openDataset(path)).snapshot, 'arrow', { offsets: [2, 0, 1] }));
  const read = `
    table = pa.ipc.open_file(args["file"]).read_all()
    blobs = table["b"].combine_chunks()
    blobs = blobs.storage.field("data") if args["format"] == "2.2" else blobs
    result = [[n, len(blob), blob[:3].decode()] for n, blob in zip(table["n"].to_pylist(), blobs.to_pylist())]`;
  expect(await python(read, { file, format })).toEqual([
    [2, 90_000, 'two'],
    [0, 4, 'zer'],
    [1, 3, 'one'],
  ]);
});

describe('the snippet', () => {
  const ODD = `"""'\\\n\u2028\u202e); raise SystemExit # 😀`;
  const address = join(folder, `it's "odd".lance`);
  const view = { address, isReachable: true, version: 1 };
  const idsFrom = (changes) =>
    python('scope = {}\nexec(args["code"], scope)\nresult = scope["table"]["id"].to_pylist()', {
      code: pythonSnippet({ ...view, ...changes }),
    });

  test('reads the version, filter, order and neighbours of the view', async () => {
    const make = `
      vectors = pa.array([[0, 1], [3, 0], [1, 1], [9, 1]], pa.list_(pa.float32(), 2))
      table = pa.table({"id": [0, 1, 2, 3], "the text": ["b", args["odd"], None, "a"], "Size": [5, None, 9, 1], "v": vectors})
      first = lance.write_dataset(table, args["address"])
      first.create_branch("side").delete("id = 3")
      first.delete("id = 0")`;
    await python(make, { address, odd: ODD });
    expect(await idsFrom({})).toEqual([0, 1, 2, 3]);
    expect(await idsFrom({ branch: 'side', version: 2 })).toEqual([0, 1, 2]);
    expect(
      await idsFrom({ columns: ['the text', 'id'], filter: `\`the text\` = '${ODD.replaceAll("'", "''")}'` }),
    ).toEqual([1]);
    expect(await idsFrom({ columns: ['id'], sort: { column: 'Size', descending: true } })).toEqual([2, 0, 3, 1]);
    expect(await idsFrom({ sort: { column: 'the text', descending: false } })).toEqual([1, 3, 0, 2]);
    const nearest = { column: 'v', metric: 'l2', k: 2 };
    expect(await idsFrom({ columns: ['id'], nearest: { ...nearest, to: 0 } })).toEqual([0, 2]);
    expect(await idsFrom({ filter: 'id > 0', nearest: { ...nearest, to: [0, 1] } })).toEqual([2, 1]);
  });
});
