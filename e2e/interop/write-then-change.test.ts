import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openDataset, writeDataset } from '../../engine/index.ts';
import { scanTable } from '../support/check-reads.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { loadLancedb, openWithLancedb, readWithLancedb, runLancedbQuery } from './lancedb.ts';
import { readWithPylance, tableFromPython } from './pylance.ts';
import { python } from './python.ts';
import { FORMATS } from './random-tables.ts';

const folder = scratchFolder();
const newPath = () => join(folder, `${crypto.randomUUID()}.lance`);

const rowsUpTo = (end) =>
  tableFromPython(
    `
    ids = range(args["end"])
    table = pa.table({
      "id": pa.array(ids, pa.int32()),
      "kind": [None if i % 50 == 0 else f"kind {i % 7}" for i in ids],
      "delay": pa.array([i % 90 - 45 for i in ids], pa.int32()),
      "text": [f"seen in the lagoon as number{i}" for i in ids],
      "tags": [["reef", "kelp"][: i % 3] for i in ids],
      "vector": pa.array([[i] * 8 for i in ids], pa.list_(pa.float32(), 8)),
    })`,
    { end },
  );

describe.each(FORMATS)('a table that we wrote in format %s', (format) => {
  async function firstRows() {
    const [path, all] = [newPath(), await rowsUpTo(3002)];
    await writeDataset(path, all.slice(0, 3000), { format, maxRowsPerFile: 1000 });
    return { path, all };
  }

  test.for(['reencode', 'try_binary_copy'])('pylance appends to it, indexes it and compacts it by %s', async (mode) => {
    const { path, all } = await firstRows();
    await writeDataset(`${path}-more`, all.slice(3000), { format });
    const found = await python(
      `
      dataset = lance.write_dataset(lance.dataset(args["path"] + "-more").to_table(), args["path"], mode="append")
      dataset.create_scalar_index("id", "BTREE")
      dataset.create_scalar_index("kind", "BITMAP")
      dataset.create_scalar_index("text", "INVERTED")
      dataset.create_index("vector", "IVF_FLAT", num_partitions=2)
      dataset.optimize.compact_files(compaction_mode=args["mode"])
      dataset.validate()
      ids = lambda **query: dataset.to_table(**query)["id"].to_pylist()
      result = [
        len(dataset.get_fragments()),
        ids(filter="id > 2999 AND kind = 'kind 5'"),
        ids(full_text_query="number1234"),
        ids(nearest={"column": "vector", "q": [77] * 8, "k": 1}),
      ]`,
      { path, mode },
    );
    expect(found).toEqual([1, [3001], [1234], [77]]);
    assertSameTable(await readWithPylance(path), all);
    assertSameTable(await scanTable(await openDataset(path)), all);
  });

  test('lancedb appends to it, indexes it and compacts it', async () => {
    const { path, all } = await firstRows();
    const table = await openWithLancedb(path);
    await table.add(await table.query().where('id < 2').toArrow());
    await table.createIndex('id', { config: loadLancedb().Index.btree() });
    expect((await table.optimize()).compaction.fragmentsAdded).toBe(1);
    expect((await runLancedbQuery(table.query().where('id = 1'))).numRows).toBe(2);
    table.close();
    const expected = all.slice(0, 3000).concat(all.slice(0, 2));
    assertSameTable(await readWithLancedb(path), expected);
    assertSameTable(await scanTable(await openDataset(path)), expected);
  });
});

describe('blobs', () => {
  const SIZES = [3, null, 0, 70_000, 100, 80_000, 5_000_000];
  const CONTENTS = `contents = [None if size is None else bytes([row + 1]) * size for row, size in enumerate(args["sizes"])]`;

  /** Each blob's size and first byte, as pylance and as we read them. */
  async function expectBlobs(path, column, rows = SIZES.map((_, row) => row)) {
    const present = rows.filter((row) => SIZES[row % SIZES.length]);
    const expected = present.map((row) => [SIZES[row % SIZES.length], (row % SIZES.length) + 1]);
    const code = `
      blobs = [blob.read() for blob in lance.dataset(args["path"]).take_blobs(args["column"], indices=args["present"])]
      result = [[len(blob), *set(blob)] for blob in blobs]`;
    expect(await python(code, { path, column, present })).toEqual(expected);
    const blobs = await (await openDataset(path)).takeBlobs(rows, { column });
    expect(await Promise.all(blobs.map((blob) => blob?.size() ?? null))).toEqual(
      rows.map((row) => SIZES[row % SIZES.length]),
    );
    const contents = await Promise.all(present.map((row) => blobs[rows.indexOf(row)].read()));
    expect(contents.map((bytes) => [bytes.length, bytes.at(-1)])).toEqual(expected);
  }

  const OLD = `pa.field(name, pa.large_binary(), metadata={"lance-encoding:blob": "true"}), pa.array(contents, pa.large_binary())`;
  const V2 = 'lance.blob_field(name), lance.blob_array(contents)';

  test.for([
    ['2.0', OLD],
    ['2.1', OLD],
    ['2.2', V2],
  ])('in format %s they read back, also after pylance has appended and compacted', async ([format, fieldAndArray]) => {
    const make = `${CONTENTS}\nname = "blob"\nfield, array = ${fieldAndArray}\ntable = pa.table([array], schema=pa.schema([field]))`;
    const path = newPath();
    await writeDataset(path, await tableFromPython(make, { sizes: SIZES }), { format });
    await expectBlobs(path, 'blob');
    const descriptors = await readWithLancedb(path);
    expect([...descriptors.getChild('blob')].map((blob) => Number(blob?.size ?? 0))).toEqual(SIZES.map(Number));
    if (format === '2.2') {
      expect([...descriptors.getChild('blob')].map((blob) => blob?.kind)).toEqual([0, undefined, 0, 1, 0, 1, 2]);
      expect(
        readdirSync(join(path, 'data'), { recursive: true }).filter((name) => name.endsWith('.blob')),
      ).toHaveLength(2);
    }
    await python(`${make}\nlance.write_dataset(table, args["path"], mode="append").optimize.compact_files()`, {
      sizes: SIZES,
      path,
    });
    await expectBlobs(path, 'blob', [0, 3, 5, 6, 7, 10]);
  });

  test.for([
    ['2.1', OLD],
    ['2.2', V2],
  ])('in format %s they read back from inside a struct', async ([format, fieldAndArray]) => {
    const make = `${CONTENTS}\nname = "blob"\nfield, array = ${fieldAndArray}\ntable = pa.table({"outer": pa.StructArray.from_arrays([array], fields=[field])})`;
    const path = newPath();
    await writeDataset(path, await tableFromPython(make, { sizes: SIZES }), { format });
    await expectBlobs(path, 'outer.blob');
  });
});
