import { join } from 'node:path';
import { expect, test } from 'vitest';
import { assertSameTable, tableDifferences } from '../support/compare-tables.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { readWithLancedb } from './lancedb.ts';
import { readWithPylance, tableFromPython } from './pylance.ts';
import { python } from './python.ts';

const folder = scratchFolder();
const column = (array) => tableFromPython(`import numpy as np\ntable = pa.table({"a": ${array}})`);
const doubleWithBits = (bits) => `pa.array([${bits}], pa.uint64()).view(pa.float64())`;
const fieldOf = (type, rest = '') => `pa.array([], pa.struct([pa.field("x", ${type}, ${rest})]))`;

test.each([
  ['the sign of zero', 'pa.array([0.0])', 'pa.array([-0.0])'],
  ['NaN payloads', doubleWithBits('0x7FF8000000000000'), doubleWithBits('0x7FF8000000000001')],
  ['integers past 2^53', 'pa.array([2**53])', 'pa.array([2**53 + 1])'],
  ['one nanosecond', 'pa.array([2**60], pa.timestamp("ns"))', 'pa.array([2**60 + 1], pa.timestamp("ns"))'],
  ['a millisecond date', 'pa.array([0, 0], pa.date64())', 'pa.array([0, 86400000 << 32], pa.date64())'],
  ['a time', 'pa.array([0, 0], pa.time64("ns"))', 'pa.array([0, 1 << 40], pa.time64("ns"))'],
  ['high decimal words', 'pa.array([0, 1], pa.decimal256(76))', 'pa.array([0, 1 + 2**224], pa.decimal256(76))'],
  ['null and the empty string', 'pa.array(["", None])', 'pa.array(["", ""])'],
  ['null and "null"', 'pa.array(["", None])', 'pa.array(["", "null"])'],
  ['null and zero', 'pa.array([1, None])', 'pa.array([1, 0])'],
  ['booleans', 'pa.array([True] * 9)', 'pa.array([True] * 8 + [False])'],
  ['invalid UTF-8', 'pa.array([b"\\xfe"])', 'pa.array([b"\\xff"])'],
  ['long views', 'pa.array(["a" * 20], pa.string_view())', 'pa.array(["a" * 19 + "b"], pa.string_view())'],
  ['null and empty lists', 'pa.array([[[1], None]])', 'pa.array([[[1], []]])'],
  ['list borders', 'pa.array([[1, 2], [3]])', 'pa.array([[1], [2, 3]])'],
  ['a null struct and null members', 'pa.array([{"x": 1}, None])', 'pa.array([{"x": 1}, {"x": None}])'],
  ['vector items', 'pa.array([[1, 2]], pa.list_(pa.int8(), 2))', 'pa.array([[1, 3]], pa.list_(pa.int8(), 2))'],
  ['dictionary values', 'pa.array(["a"]).dictionary_encode()', 'pa.array(["b"]).dictionary_encode()'],
  ['row counts', 'pa.array([1])', 'pa.array([1, 1])'],
  ['signedness', 'pa.array([1], pa.int8())', 'pa.array([1], pa.uint8())'],
  ['large types', 'pa.array([[1]])', 'pa.array([[1]], pa.large_list(pa.int64()))'],
  ['time zones', fieldOf('pa.timestamp("s")'), fieldOf('pa.timestamp("s", "UTC")')],
  ['decimal scales', fieldOf('pa.decimal128(9, 1)'), fieldOf('pa.decimal128(9, 2)')],
  ['nested nullability', fieldOf('pa.int8()'), fieldOf('pa.int8()', 'False')],
  ['nested metadata', fieldOf('pa.int8()'), fieldOf('pa.int8()', 'True, {"k": "v"}')],
  ['nested names', 'pa.array([{"x": 1}])', 'pa.array([{"y": 1}])'],
])('the comparer tells apart %s', async (_, left, right) => {
  expect(tableDifferences(await column(left), await column(left))).toEqual([]);
  expect(tableDifferences(await column(left), await column(right))).toHaveLength(1);
});

test.each([
  ['batch borders', 'pa.chunked_array([[1], [2, None]])', 'pa.chunked_array([[1, 2], [None]])'],
  ['dictionary order', 'pa.array(["a", "b"]).dictionary_encode()[1:]', 'pa.array(["b"]).dictionary_encode()'],
  ['what lies under a null', 'pa.array([1, None])', 'pa.array(np.array([1, 7]), mask=np.array([False, True]))'],
])('the comparer overlooks %s', async (_, left, right) => {
  expect(tableDifferences(await column(left), await column(right))).toEqual([]);
});

test('the comparer follows slices', async () => {
  const rows = 'pa.array([{"b": i % 3 == 0, "l": [str(i)] * (i % 4), "n": i} if i % 5 else None for i in range(40)])';
  const whole = await column(rows);
  expect(tableDifferences(whole.slice(11, 30), await column(`${rows}[11:30]`))).toEqual([]);
  expect(tableDifferences(whole.slice(12, 31), await column(`${rows}[11:30]`))).toHaveLength(1);
});

test('both judges read what pylance wrote', async () => {
  const path = join(folder, 'table.lance');
  const written = await tableFromPython(
    `
    table = pa.table({"id": range(10), "tags": [["a"] * n for n in range(10)]})
    lance.write_dataset(table, args["path"]).delete("id >= 5")`,
    { path },
  );
  for (const read of [readWithPylance, readWithLancedb]) {
    assertSameTable(await read(path, { version: 1 }), written);
    assertSameTable(await read(path, { filter: 'id > 1', columns: ['tags'] }), written.select(['tags']).slice(2, 5));
  }
  assertSameTable(await readWithPylance(path, { take: [3] }), written.slice(3, 4));
});

test('Python failures reject, and the next call still works', async () => {
  await expect(python('1 / 0')).rejects.toThrow('ZeroDivisionError');
  await expect(python('import os; os._exit(3)')).rejects.toThrow('exit code 3');
  expect(await python('print("noise"); result = args["text"] * 2', { text: 'é' })).toBe('éé');
});
