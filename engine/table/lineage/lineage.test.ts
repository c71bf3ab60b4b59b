import { readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { tableFromIPC } from 'apache-arrow';
import { expect, test } from 'vitest';
import { rowsOf, scanTable } from '../../../e2e/support/check-reads.ts';
import { assertSameTable } from '../../../e2e/support/compare-tables.ts';
import { fixturePath, fixturesFolder } from '../../../e2e/support/fixtures.ts';
import { RowIdSequence } from '../../../proto/generated/row-ids.js';
import { openDataset } from '../../index.ts';
import { findRows } from './find-rows.ts';
import { decodeRowIds, selectNumbers } from './sequence.ts';

const stored = (path) => readFileSync(`${fixturesFolder}/features/${path}`);
const tables = Object.entries(JSON.parse(stored('lineage.json').toString()));

test.each(tables)('the system columns of %s equal those of pylance', async (name, file) => {
  const expected = tableFromIPC(brotliDecompressSync(stored(file)));
  const dataset = await openDataset(fixturePath(name));
  const columns = expected.schema.names;
  assertSameTable(await scanTable(dataset, { columns }), expected);
  const offsets = [expected.numRows - 1, 0, 1200, 4, 4];
  const ranges = offsets.map((offset) => [offset, offset + 1]);
  assertSameTable(await dataset.take(offsets, { columns }), rowsOf(expected, ranges));

  const ids = [...expected.getChild('_rowid')];
  const deletedId = 5n;
  const rows = await findRows(dataset.snapshot, [...ids, deletedId, 2n ** 60n]);
  expect([...rows]).toEqual([...ids.keys(), -1, -1]);
});

test('versions need stable row ids', async () => {
  const dataset = await openDataset(fixturePath('row-ids-plain'));
  await expect(dataset.take([0], { columns: ['_row_created_at_version'] })).rejects.toThrow(/stable row ids/);
});

test('every kind of segment is decoded, and a sequence must fit its fragment', () => {
  const segments = [
    { range: { start: 7, end: 9 } },
    { rangeWithHoles: { start: 10, end: 14, holes: { u16: { base: 10, offsets: Uint8Array.of(0, 0, 2, 0) } } } },
    { rangeWithBitmap: { start: 20, end: 29, bitmap: Uint8Array.of(0b101, 1) } },
    { sortedArray: { u32: { base: 100, offsets: Uint8Array.of(1, 0, 1, 0) } } },
    { array: { u64: { offsets: Uint8Array.of(3, 0, 0, 0, 1, 0, 0, 0) } } },
  ];
  const bytes = RowIdSequence.encode({ segments }).finish();
  const ids = selectNumbers(decodeRowIds(bytes, 9), [{ start: 1, end: 9 }]);
  expect([...ids]).toEqual([8, 11, 13, 20, 22, 28, 65_637, 2 ** 32 + 3]);
  expect(() => decodeRowIds(bytes, 10)).toThrow(/10 rows has 9 row ids/);
});
