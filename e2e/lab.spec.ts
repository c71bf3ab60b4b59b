import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Field, Int32, RecordBatch, Schema, Table, Utf8, vectorFromArray } from 'apache-arrow';
import { writeDataset } from '../dist/index.js';
import { seededRandom } from './support/seeded-random.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const ROWS = 40_000;
const plain = new Map([
  ['lance-encoding:compression', 'none'],
  ['lance-encoding:dict-divisor', '1000000000'],
]);
let folder = '';

test.beforeAll(async () => {
  const random = seededRandom(3);
  const column = (type, value) => vectorFromArray(Array.from({ length: ROWS }, value), type);
  const { data } = new Table({
    unpacked: column(new Int32(), () => Math.floor(random() * 256)),
    packed: column(new Int32(), () => Math.floor(random() * 256)),
    '"); import os #': column(new Utf8(), (_, row) => `the northern lagoon, sighting ${row}`),
  }).batches[0];
  const fields = data.type.children.map(
    ({ name, type }) => new Field(name, type, true, name === 'packed' ? null : plain),
  );
  const schema = new Schema(fields);
  folder = mkdtempSync(join(tmpdir(), 'lancelet-'));
  const batch = new RecordBatch(schema, data);
  await writeDataset(join(folder, 'lab.lance'), new Table(schema, [batch]));
});
test.afterAll(() => rmSync(folder, { recursive: true }));

const rowOf = (page, name) => page.getByRole('row').filter({ has: page.getByRole('rowheader', { name }) });
const verdict = (page) => page.getByRole('region', { name: 'Size and decoding time' }).getByRole('status');

test('finds a smaller encoding and gives the metadata that gets it', async ({ page, openViewer, serve }) => {
  await openViewer({ url: `${(await serve(folder)).url}/lab.lance`, view: 'lab' });
  await expect(verdict(page)).toContainText(/Bitpacking is 7[45](\.\d)?% smaller than today/);
  await expect(rowOf(page, /^Flat Today/)).toContainText('161 kB');
  await expect(rowOf(page, /^Bitpacking$/)).toContainText(/41\.\d kB.*ms/);
  await expect(page.getByRole('region', { name: 'Bitpacking in pylance' })).toContainText(
    '"lance-encoding:rle-threshold": "0.0"',
  );
  await expect(page.getByRole('region', { name: 'Why the writer picks Flat' })).toContainText(
    'The values need 8 of their 32 bits',
  );
  await expectAccessible(page);

  // zstd comes from WebAssembly that loads on demand, under the page's strict policy.
  await page.getByRole('button', { name: 'Byte-stream split + zstd' }).press('Enter');
  await expect(page.getByRole('region', { name: 'Byte-stream split + zstd in pylance' })).toContainText(
    '"lance-encoding:bss": "on"',
  );
  await page.getByRole('button', { name: 'RLE', exact: true }).click();
  await expect(page.getByText('no field metadata makes it write it')).toBeVisible();

  await page.getByLabel('Column').selectOption('packed');
  await expect(page).toHaveURL(/column=packed/);
  await expect(verdict(page)).toContainText('Today’s encoding is a good one');
});

test('keeps a column’s name a string in the Python code, and fits a phone', async ({ page, openViewer, serve }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await openViewer({ url: `${(await serve(folder)).url}/lab.lance`, view: 'lab', column: '"); import os #' });
  await expect(verdict(page)).toContainText('smaller than today');
  await expect(page.locator('pre')).toContainText('get_field_index("\\"); import os #")');
  await expect(rowOf(page, /^FSST/)).toBeVisible();
  expect(await page.locator('.lab').evaluate((lab) => lab.scrollWidth - lab.clientWidth)).toBe(0);
});

test('opens from a column’s menu, and says why a column cannot be tried', async ({ page, openViewer, serve, data }) => {
  await openViewer({ url: `${(await serve(folder)).url}/lab.lance` });
  await page.getByRole('columnheader', { name: /^packed/ }).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Try other encodings' }).click();
  await expect(page.getByRole('region', { name: 'Why the writer picks Bitpacking' })).toBeVisible();

  await openViewer({ url: 'sample.lance', view: 'lab', column: 'gone' });
  await expect(page.getByText('This version has no column named “gone”.')).toBeVisible();
  await openViewer({ url: `${data.url}/tables/no-rows.lance`, view: 'lab' });
  await expect(page.getByText('No rows to encode')).toBeVisible();
});
