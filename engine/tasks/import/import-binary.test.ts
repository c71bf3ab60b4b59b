import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../e2e/support/seeded-random.ts';
import { importFile, previewImport } from '../../importing.ts';
import { MemoryStore } from '../../io/memory-store.ts';

const NAMES = ['plain.parquet', 'snappy-v2.parquet', 'lz4.arrow'];
const bytesOf = (name) => readFileSync(new URL(`../../../e2e/fixtures/files/${name}`, import.meta.url));

test.each(NAMES)('%s is read exactly, and its types can be corrected', async (name) => {
  const file = new File([bytesOf(name)], name);
  const { columns, totalRows } = await previewImport(file);
  expect(totalRows).toBe(40);
  expect(columns.map(({ values }) => values.slice(4, 7))).toEqual([
    ['1152921504606846980', '1152921504606846981', '1152921504606846982'],
    ['x0', null, 'x2'],
    ['[{"k": 4}]', '[{"k": 5}, {"k": 5}]', '[]'],
    ['true', 'false', 'true'],
  ]);
  const dataset = await importFile(new MemoryStore(), file, { columns: { id: { type: 'string' } } });
  expect((await dataset.take([39])).get(0).id).toBe('1152921504606847015');
  await expect(importFile(new MemoryStore(), file, { columns: { id: { type: 'int32' } } })).rejects.toThrow(
    /Row 1 has/,
  );
});

test.each(NAMES)('damage to %s gives a LanceError, and never a crash or a hang', { timeout: 120_000 }, async (name) => {
  const random = seededRandom(1);
  const errors = [];
  for (let round = 0; round < 200; round++) {
    const bytes = bytesOf(name);
    const at = Math.floor(random() * bytes.length);
    bytes.fill([255, 127, 0][round % 3], at, Math.min(bytes.length, at + 3));
    await previewImport(new File([bytes], name)).catch((error) => errors.push(error.name));
  }
  expect(new Set(errors)).toEqual(new Set(['LanceError']));
});

test.for([3, 0])('a file from Arrow JS, with its schema only in the footer, imports its %i rows', async (rows) => {
  const given = tableFromArrays({ n: Int32Array.of(7, 8, 9), word: ['x', 'y', 'x'] }).slice(0, rows);
  const dataset = await importFile(new MemoryStore(), new Blob([tableToIPC(given, 'file')]));
  expect(dataset.schema.fields.map(({ name }) => name)).toEqual(['n', 'word']);
  const read = await dataset.take([0, 1, 2].slice(0, rows));
  expect(read.toArray().map(({ n, word }) => n + word)).toEqual(['7x', '8y', '9x'].slice(0, rows));
});

test('a gzipped Arrow file imports', async () => {
  const dataset = await importFile(new MemoryStore(), new Blob([gzipSync(bytesOf('lz4.arrow'))]));
  const plain = await importFile(new MemoryStore(), new Blob([bytesOf('lz4.arrow')]));
  expect([await dataset.countRows(), await plain.countRows()]).toEqual([40, 40]);
});

test('an Arrow stream that is cut off is refused', async () => {
  const bytes = tableToIPC(tableFromArrays({ n: Int32Array.from({ length: 100 }, (_, n) => n) }), 'stream');
  for (const cut of [20, 420]) {
    await expect(importFile(new MemoryStore(), new Blob([bytes.subarray(0, -cut)]))).rejects.toThrow(
      /damaged or incomplete/,
    );
  }
});
