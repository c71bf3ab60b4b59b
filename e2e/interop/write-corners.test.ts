import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openDataset, writeDataset } from '../../engine/index.ts';
import { assertReads } from '../support/check-reads.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { tableFromPython } from './pylance.ts';
import { FORMATS } from './random-tables.ts';
import { assertReferencesRead } from './written-files.ts';

const folder = scratchFolder();

/** Python for a column `c`, and its field's metadata. They are shapes that the random tables do not draw. */
const CORNERS = {
  'lists that are all empty':
    'pa.array([[]] * 9, pa.list_(pa.struct([("a", pa.string()), ("b", pa.list_(pa.int8()))])))',
  'empty lists of packed structs':
    'pa.array([[]] * 9, pa.list_(pa.field("item", pa.struct([("a", pa.int8())]), metadata={"packed": "true"})))',
  'a struct without members': 'pa.array([{}] * 9, pa.struct([]))',
  'null lists that hide items':
    'pa.ListArray.from_arrays([0, 2, 4, 6], list("abcdef"), mask=pa.array([False, True, False]))',
  'null strings that hide bytes':
    'pa.Array.from_buffers(pa.string(), 3, [pa.py_buffer(b"\\x05"), *pa.array(["a", "bc", "d"]).buffers()[1:]])',
  'a dictionary with a null item': 'pa.DictionaryArray.from_arrays([0, 1, None, 2], ["a", None, "b"])',
  'a dictionary of booleans': 'pa.DictionaryArray.from_arrays([0, 1, None, 1], [True, False])',
  'a dictionary without items': 'pa.array([None] * 5, pa.dictionary(pa.int8(), pa.string()))',
  'a dictionary of long strings': 'pa.DictionaryArray.from_arrays([0, 1] * 50, ["a" * 40_000, "b"])',
  'repeated long strings': 'pa.array(["a" * 40_000, "b" * 300, None] * 50)',
  'empty strings': 'pa.array(["", None, ""] * 3000)',
  'a few thousand booleans in each vector':
    'pa.array([[i % 3 == 0 for i in range(3001)], None] * 9, pa.list_(pa.bool_(), 3001))',
  'vectors whose items are all null': 'pa.array([[None] * 100] * 9, pa.list_(pa.float32(), 100))',
  'long runs of empty lists': 'pa.array([[str(i)] * 700 if i % 30_000 == 7 else [] for i in range(100_000)])',
  'long runs of empty lists of booleans':
    'pa.array([[True, False] if i % 30_000 == 7 else None for i in range(100_000)])',
  'one row of many empty lists': 'pa.array([[[i] if i % 69_000 == 0 else [] for i in range(70_000)]])',
  'a packed struct with a vector': [
    'pa.array([{"a": i, "v": [i, 1]} for i in range(900)], pa.struct([("a", pa.int16()), ("v", pa.list_(pa.float32(), 2))]))',
    'packed',
  ],
  'a wide packed struct': [
    'pa.array([{"a": i, "b": bytes([i]) * 2000} for i in range(9)], pa.struct([("a", pa.int8()), ("b", pa.binary(2000))]))',
    'packed',
  ],
  'vectors of the null type': 'pa.array([[None, None], None] * 9, pa.list_(pa.null(), 2))',
};

describe.each(FORMATS)('in format %s', (format) => {
  test.for(Object.entries(CORNERS))('%s', async ([name, corner]) => {
    const [array, key] = [corner].flat();
    const table = await tableFromPython(
      `c = ${array}\nmetadata = {"lance-encoding:" + args["key"]: "true"} if "key" in args else None\ntable = pa.table([c], schema=pa.schema([pa.field("c", c.type, metadata=metadata)]))`,
      { key },
    );
    const path = join(folder, `${crypto.randomUUID()}.lance`);
    const writing = writeDataset(path, table, { format });
    // Lance writes this in format 2.1, but cannot read it back.
    if (name === 'a packed struct with a vector' && format === '2.1') return expect(writing).rejects.toThrow('packs a');
    await writing;
    await assertReads(await openDataset(path), table);
    const isBeyondLancedb = name === 'vectors of the null type' && format !== '2.0';
    expect(await assertReferencesRead(path, table, { format })).toBe(Number(isBeyondLancedb));
  });
});
