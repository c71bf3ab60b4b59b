// pyarrow writes each file and reads it back; pylance must read the same from our import of it.
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { importFile } from '../../engine/importing.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { python } from './python.ts';

const folder = scratchFolder();

const ALL_TYPES = join(folder, 'all-types.arrow');
const MAKE_TABLE = `
import decimal, numpy as np, pyarrow.feather as feather
random = np.random.default_rng(7)
n = 3000
def some(make, type, nulls=0.2):
    return pa.array([None if random.random() < nulls else make() for _ in range(n)], type)
whole = lambda low, high: (lambda: int(random.integers(low, high, dtype=np.uint64 if high > 2**63 else np.int64)))
maybe = lambda make: (lambda: None if random.random() < 0.2 else make())
many = lambda make: (lambda: [maybe(make)() for _ in range(random.integers(0, 4))])
text = lambda: "é" * int(random.integers(0, 9))
exact = lambda digits, scale: (lambda: decimal.Decimal(f"{random.choice(['-', ''])}{''.join(map(str, random.integers(0, 10, digits)))}e-{scale}"))
point = pa.struct([("x", pa.int16()), ("tags", pa.list_(pa.string()))])
a_point = lambda: {"x": maybe(whole(-9, 9))(), "tags": maybe(many(text))()}
table = pa.table({
    "i8": some(whole(-128, 128), pa.int8()), "u32": some(whole(0, 2**32), pa.uint32()),
    "i64": some(whole(-2**63, 2**63), pa.int64(), 0), "u64": some(whole(0, 2**64), pa.uint64()),
    "f16": pa.array(random.random(n).astype(np.float16)), "f64": some(random.random, pa.float64()),
    "flag": some(lambda: random.random() < 0.5, pa.bool_()), "nothing": pa.nulls(n), "empty": some(text, pa.string(), 1),
    "text": some(text, pa.string()), "large": some(text, pa.large_string()), "bytes": some(lambda: random.bytes(5), pa.binary()),
    "fixed": some(lambda: random.bytes(3), pa.binary(3)),
    "small": some(exact(7, 2), pa.decimal128(7, 2)), "money": some(exact(38, 9), pa.decimal128(38, 9)),
    "huge": some(exact(60, 3), pa.decimal256(60, 3)),
    "day": some(whole(-9999, 99999), pa.date32()), "clock": some(whole(0, 86400 * 10**9), pa.time64("ns")),
    "nanos": some(whole(-2**62, 2**62), pa.timestamp("ns")), "zoned": some(whole(0, 2**50), pa.timestamp("us", "Europe/Paris")),
    "span": some(whole(-2**40, 2**40), pa.duration("us")),
    "lists": some(many(many(whole(0, 9))), pa.list_(pa.list_(pa.int32()))),
    "point": some(a_point, point), "points": some(many(a_point), pa.list_(point)),
    "required": some(lambda: {"x": 1}, pa.struct([pa.field("x", pa.int32(), False)])),
    "map": some(lambda: [(str(i), maybe(random.random)()) for i in range(random.integers(0, 3))], pa.map_(pa.string(), pa.float64())),
    "vector": some(lambda: list(random.random(4)), pa.list_(pa.float32(), 4), 0),
}, metadata={"origin": "test"})
feather.write_feather(table, args["path"])`;
const TABLE = `
import pyarrow.parquet as pq, pyarrow.feather as feather
table = feather.read_table(${JSON.stringify(ALL_TYPES)})`;
beforeAll(() => python(MAKE_TABLE, { path: ALL_TYPES }));

const COMPARE = `
actual = lance.dataset(args["target"]).to_table()
assert actual.column_names == expected.column_names
result = [f"{name}: {actual[name].type} for {expected[name].type}" for name in expected.column_names if not actual[name].equals(expected[name])]`;

const parquet = (options) => [`pq.write_table(table, args["path"], ${options})`, 'pq.read_table(args["path"])'];
const WRITERS = {
  'snappy.parquet': parquet(''),
  'small-pages.parquet': parquet('data_page_size=300, write_batch_size=37, row_group_size=1100, compression="zstd"'),
  'v2.parquet': parquet(
    'data_page_version="2.0", data_page_size=500, compression="gzip", store_decimal_as_integer=True',
  ),
  'plain.parquet': parquet(
    'use_dictionary=False, compression="brotli", store_schema=False, use_compliant_nested_type=False',
  ),
  'delta.parquet': parquet(
    'use_dictionary=False, compression="lz4", column_encoding={"i64": "DELTA_BINARY_PACKED", "text": "DELTA_BYTE_ARRAY", "bytes": "DELTA_LENGTH_BYTE_ARRAY", "f64": "BYTE_STREAM_SPLIT"}',
  ),
  'int96.parquet': parquet('use_deprecated_int96_timestamps=True, compression="none"'),
  'no-rows.parquet': ['pq.write_table(table.slice(0, 0), args["path"])', 'pq.read_table(args["path"])'],
  'lz4.feather': ['feather.write_feather(table, args["path"], chunksize=700)', 'table'],
  'zstd.arrow': ['feather.write_feather(table, args["path"], compression="zstd")', 'table'],
  'stream.arrows': ['with pa.ipc.new_stream(args["path"], table.schema) as out: out.write_table(table, 999)', 'table'],
};

test.each(Object.entries(WRITERS))('%s', async (name, [write, read]) => {
  const args = { path: join(folder, name), target: join(folder, `${name}.lance`) };
  await python(`${TABLE}\n${write}`, args);
  await importFile(args.target, args.path);
  expect(await python(`${TABLE}\nexpected = ${read}${COMPARE}`, args)).toEqual([]);
});

test('vectors with null rows, dictionaries and a corrected type', async () => {
  const args = { path: join(folder, 'odd.parquet'), target: join(folder, 'odd.lance') };
  const table = `
import pyarrow.parquet as pq
vectors = pa.array([[1, 2], None, [3, 4]], pa.list_(pa.float32(), 2))
expected = pa.table({"vector": vectors, "kind": ["a", None, "a"], "list": vectors})`;
  await python(
    `${table}\npq.write_table(pa.table({"vector": vectors, "kind": expected["kind"].dictionary_encode(), "list": vectors.to_pylist()}), args["path"])`,
    args,
  );
  await importFile(args.target, args.path, { columns: { list: { type: 'fixed_size_list:float:2' } } });
  expect(await python(table + COMPARE, args)).toEqual([]);
});

test.each(['csv', 'jsonl'])('%s as Python writes it', async (kind) => {
  const args = { path: join(folder, `text.${kind}`), target: join(folder, `text-${kind}.lance`) };
  const columns =
    kind === 'csv' ? '"i64", "u64", "f64", "flag", "money", "day", "nanos"' : '"i64", "u64", "f64", "flag", "text"';
  const table = `${TABLE}\nexpected = table.select([${columns}])`;
  const write =
    kind === 'csv'
      ? 'import pyarrow.csv; pyarrow.csv.write_csv(expected, args["path"])'
      : 'import json, pathlib; pathlib.Path(args["path"]).write_text("\\n".join(map(json.dumps, expected.to_pylist())))';
  await python(`${table}\n${write}`, args);
  await importFile(args.target, args.path);
  expect(await python(table + COMPARE, args)).toEqual([]);
});
