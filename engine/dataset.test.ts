import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { scanTable } from '../e2e/support/check-reads.ts';
import { assertSameTable } from '../e2e/support/compare-tables.ts';
import { expectedTable, fixturePath } from '../e2e/support/fixtures.ts';
import { Manifest } from '../proto/generated/table.js';
import { MemoryStore, openDataset, openStore } from './index.ts';

/** A table that has only a manifest, changed by `edit`. */
async function withManifest(edit) {
  const { snapshot } = await openDataset(fixturePath('no-rows'));
  const message = Manifest.encode(Object.assign(snapshot.manifest.message, edit)).finish();
  const length = Buffer.alloc(4);
  length.writeUInt32LE(message.length);
  const store = new MemoryStore();
  await store.put(
    snapshot.manifest.path,
    Buffer.concat([length, message, Buffer.alloc(8), Buffer.from('\0\0\x02\0LANC')]),
  );
  return store;
}

describe('feature flags', () => {
  test('an unknown reader flag is refused by its number', async () => {
    await expect(openDataset(await withManifest({ readerFeatureFlags: (1n << 63n) | 1n }))).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('9223372036854775808 (bit 63)'),
    });
  });

  test('an unknown writer flag does not stop reading', async () => {
    const dataset = await openDataset(await withManifest({ writerFeatureFlags: 1n << 40n }));
    expect(await dataset.countRows()).toBe(0);
  });

  test('an unstable feature is refused by name, while the schema still shows', async () => {
    const dataset = await openDataset(await withManifest({ readerFeatureFlags: 4096n }));
    expect(dataset.schema.names).toEqual(expectedTable('no-rows').schema.names);
    for (const read of [dataset.countRows(), scanTable(dataset), dataset.take([])]) {
      await expect(read).rejects.toMatchObject({
        code: 'unsupported',
        message: expect.stringContaining('fragment tree'),
      });
    }
  });
});

test.each(['2.0', '2.1', '2.2'])('a bare data file of format %s reads as its table does', async (format) => {
  const folder = `${fixturePath(`nesting-${format}`)}/data`;
  const [name] = readdirSync(folder);
  assertSameTable(await scanTable(await openDataset(`${folder}/${name}`)), expectedTable(`nesting-${format}`));
  const store = new MemoryStore();
  await store.put('renamed.lance', readFileSync(`${folder}/${name}`));
  expect(await (await openDataset(store)).countRows()).toBe(expectedTable(`nesting-${format}`).numRows);
});

test.each([
  ['a row past the end', (dataset) => dataset.take([1e9])],
  ['a negative row', (dataset) => dataset.take([-1])],
  ['a fraction of a row', (dataset) => dataset.take([0.5])],
  ['offsets that are no array', (dataset) => dataset.take(3)],
  ['an unknown column', (dataset) => dataset.take([0], { columns: ['nope'] })],
  ['columns that are no array', (dataset) => scanTable(dataset, { columns: 'id' })],
  ['a negative offset', (dataset) => scanTable(dataset, { offset: -1 })],
  ['a limit that is no number', (dataset) => scanTable(dataset, { limit: Number.NaN })],
])('%s is invalid input', async (_name, read) => {
  await expect(read(await openDataset(fixturePath('many-fragments')))).rejects.toMatchObject({
    name: 'LanceError',
    code: 'invalid-input',
  });
});

test('a take of nothing and a scan of no columns keep their shape', async () => {
  const dataset = await openDataset(fixturePath('many-fragments'));
  const nothing = await dataset.take([]);
  expect([nothing.numRows, nothing.schema.names]).toEqual([0, dataset.schema.names]);
  let rows = 0;
  for await (const batch of dataset.scan({ columns: [] })) rows += batch.numRows;
  expect(rows).toBe(expectedTable('many-fragments').numRows);
});

test('a dotted path gives one member of a struct', async () => {
  const table = await scanTable(await openDataset(fixturePath('containers-2.2')), {
    columns: ['struct_with_null.`kind`'],
  });
  const expected = [...expectedTable('containers-2.2').getChild('struct_with_null')].map((row) => row?.kind ?? null);
  expect([...table.getChildAt(0)]).toEqual(expected);
});

test('a cancelled scan rejects with the reason and reads no further', async () => {
  const store = await openStore(fixturePath('billion-rows'));
  const dataset = await openDataset(store);
  const controller = new AbortController();
  const batches = dataset.scan({ signal: controller.signal });
  expect((await batches.next()).value.numRows).toBeGreaterThan(0);
  controller.abort(new Error('enough'));
  await expect(batches.next()).rejects.toThrow('enough');
  expect((await batches.next()).done).toBe(true);
});
