import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compactFiles, openDataset } from '../../engine/index.ts';
import { estimatePass } from '../../engine/query/estimate.ts';
import { compileFilter } from '../../engine/query/filter.ts';
import { indicesOf } from '../../engine/table/manifest.ts';
import { scanTable } from '../support/check-reads.ts';
import { serveFolder } from '../support/file-server.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { compareFilters, givenFilters, randomFilters } from './filter-cases.ts';
import { loadLancedb, openWithLancedb } from './lancedb.ts';
import { python } from './python.ts';

const folder = scratchFolder();

const PRELUDE = `
import numpy as np
def rows(start, count):
    random = np.random.default_rng(start)
    ids = np.arange(start, start + count)
    nulls = lambda: random.random(count) < 0.03
    odd = random.choice([np.nan, -np.nan, -0.0, 0.0, np.inf], count)
    floats = np.where(random.random(count) < 0.002, odd, ids / 8 - 300)
    return pa.table({
        "id": ids,
        "number": pa.array(random.integers(-2000, 2000, count), pa.int32(), mask=nulls()),
        "word": pa.array([f"{'aéZ'[n % 3]}{n}" for n in random.integers(0, 3000, count)], mask=nulls()),
        "tag": pa.array([f"t{n}" for n in random.integers(0, 9, count)], mask=nulls()),
        "sorted": pa.array(floats, mask=nulls()),
        "zoned": pa.array(floats, pa.float32(), mask=nulls()),
        "at": pa.array(ids * 3_600_000, pa.timestamp("ms", "Europe/Paris")),
        "inner": pa.StructArray.from_arrays([pa.array(ids % 40)], ["part"], mask=pa.array(nulls())),
    })
path = args["path"]
`;

const CREATE = `
dataset = lance.write_dataset(rows(0, 18_000), path, max_rows_per_file=6000, enable_stable_row_ids=args["stable"])
dataset.delete("id % 97 = 0")
for kind, columns in {"BTREE": "number word sorted", "BITMAP": "tag inner.part", "ZONEMAP": "zoned at"}.items():
    for column in columns.split(): dataset.create_scalar_index(column, kind)`;
const open = 'dataset = lance.dataset(path)\n';
const DELETE = `${open}dataset.delete("id % 10 = 3 OR id BETWEEN 7000 AND 7500")`;
const APPEND = 'lance.write_dataset(rows(18_000, 500), path, mode="append")';
const UPDATE = `${open}dataset.update({"number": "7", "tag": "'t1'", "zoned": "1.5"}, where="id % 31 = 0")`;
const UPDATE_COLUMN = `${open}dataset.merge_insert("id").when_matched_update_all().execute(pa.table({"id": [5, 6], "word": ["a3", None]}))`;
const compact = (options) => `${open}dataset.optimize.compact_files(${options})`;
const OPTIMIZE = `${open}dataset.optimize.optimize_indices()`;

const LOOKUPS = [
  'number = 7',
  'number IS NULL',
  "word = 'a3' OR word LIKE 'é10%'",
  "tag = 't1' AND number BETWEEN 0 AND 50",
  "NOT (tag IN ('t1', 't2') OR number > -1900)",
  'sorted = 0 OR sorted > 1e30',
  'zoned = 1.5',
  'zoned < -200',
  "at < timestamp '1970-02-01'",
  'zoned > 1e30',
  'inner.part = 3',
  'inner.part IS NULL',
];

async function check(path, count) {
  const cases = [...(await givenFilters(path, LOOKUPS)), ...(await randomFilters(path, count))];
  const { differences, savings, compared } = await compareFilters(path, cases);
  expect(differences.join('\n')).toBe('');
  expect(compared).toBeGreaterThan(LOOKUPS.length + count / 2);
  return [...savings];
}

describe('filters on indexed tables find the rows that pylance finds', () => {
  const histories = {
    addresses: [false, [DELETE, APPEND, UPDATE, UPDATE_COLUMN], [compact('')], [OPTIMIZE]],
    'stable ids': [true, [DELETE, APPEND, UPDATE, UPDATE_COLUMN], [compact('')], [OPTIMIZE]],
    'deferred remapping': [
      false,
      [DELETE, compact('defer_index_remap=True, target_rows_per_fragment=7000')],
      [`${open}dataset.delete("id % 7 = 0")`, compact('defer_index_remap=True'), UPDATE_COLUMN],
    ],
  };
  for (const [name, [stable, ...stages]] of Object.entries(histories)) {
    test(name, async () => {
      const path = join(folder, `${name.replace(' ', '-')}.lance`);
      await python(PRELUDE + CREATE, { path, stable });
      expect(await check(path, 30)).toEqual(expect.arrayContaining(['btree', 'bitmap', 'zonemap']));
      for (const steps of stages) {
        await python(PRELUDE + steps.join('\n'), { path });
        expect(await check(path, 12)).toEqual(expect.arrayContaining(['btree', 'bitmap']));
      }
    });
  }

  test('stable ids in the indices of Lance 13, which hold no addresses', async () => {
    const path = join(folder, 'older.lance');
    await python(PRELUDE + CREATE.slice(0, CREATE.indexOf('for kind')), { path, stable: true });
    const [{ Index }, table] = [await loadLancedb(), await openWithLancedb(path)];
    await table.createIndex('number', { config: Index.btree() });
    await table.createIndex('tag', { config: Index.bitmap() });
    const versions = indicesOf((await openDataset(path)).snapshot.manifest).map(({ indexVersion }) => indexVersion);
    expect(versions).toEqual([0, 0]);
    await python(PRELUDE + [DELETE, compact(''), UPDATE].join('\n'), { path });
    expect(await check(path, 12)).toEqual(expect.arrayContaining(['btree', 'bitmap']));
  });

  test('after our own compaction', async () => {
    const path = join(folder, 'ours.lance');
    await python(`${PRELUDE}${CREATE}\n${DELETE}\ndataset.drop_index('zoned_idx')\ndataset.drop_index('at_idx')`, {
      path,
      stable: false,
    });
    const { dataset } = await compactFiles(await openDataset(path), {
      planner: { options: { deferIndexRemap: true } },
    });
    expect(dataset.fragments).toHaveLength(1);
    expect(await check(path, 12)).toEqual(expect.arrayContaining(['btree', 'bitmap']));
  });
});

test('an equality lookup among 10 million indexed rows reads under 1% of the column', async () => {
  const columnBytes = await python(
    `
    import numpy as np, os
    keys = np.arange(10_000_000, dtype=np.int64) * 6_700_417 % 10_000_019
    dataset = lance.write_dataset(pa.table({"key": keys}), args["path"])
    dataset.create_scalar_index("key", "BTREE")
    result = sum(entry.stat().st_size for entry in os.scandir(args["path"] + "/data"))`,
    { path: join(folder, 'large.lance') },
  );
  const server = await serveFolder(folder);
  try {
    const dataset = await openDataset(new URL('large.lance', server.url));
    const key = (7_654_321 * 6_700_417) % 10_000_019;
    const filter = `key = ${key}`;
    const table = await scanTable(dataset, { filter, columns: ['key', '_rowoffset'] });
    expect(table.toArray().map((row) => [row.key, row._rowoffset])).toEqual([[BigInt(key), 7_654_321n]]);
    const { bytes } = dataset.snapshot.queue.trace.totals;
    console.info(`The lookup read ${bytes} of ${columnBytes} bytes.`);
    expect(bytes).toBeLessThan(columnBytes / 100);

    const estimate = async (text) =>
      (await estimatePass(dataset.snapshot, { filter: await compileFilter(dataset.snapshot.fields, text) })).bytes;
    expect(await estimate(filter)).toBeLessThan(columnBytes / 100);
    expect((await estimate('key % 2 = 0')) / columnBytes).toBeCloseTo(1, 1);
  } finally {
    await server.close();
  }
});
