import { expect, expectAccessible, test } from './support/test.ts';

const rowOf = (page, name) => page.getByRole('row').filter({ has: page.getByRole('rowheader', { name }) });
const verdict = (page) => page.getByRole('region', { name: 'Size and decoding time' }).getByRole('status');

test('finds a smaller encoding and gives the metadata that gets it', async ({ page, openViewer, data }) => {
  await openViewer({ url: `${data.url}/lab/lab.lance`, view: 'lab' });
  await expect(verdict(page)).toContainText(/Bitpacking is 7[34](\.\d)?% smaller than today/);
  await expect(rowOf(page, /^Flat Today/)).toContainText(/16\.\d kB/);
  await expect(rowOf(page, /^Bitpacking$/)).toContainText(/4\.\d+ kB.*ms/);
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
  await expect(page.getByText('The column is stored this way already')).toBeVisible();
});

test('keeps a column’s name a string in the Python code, and fits a phone', async ({ page, openViewer, data }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await openViewer({ url: `${data.url}/lab/lab.lance`, view: 'lab', column: '"); import os #' });
  await expect(verdict(page)).toContainText('smaller than today');
  await expect(page.locator('pre')).toContainText('get_field_index("\\"); import os #")');
  await expect(rowOf(page, /^FSST/)).toBeVisible();
  expect(await page.locator('.lab').evaluate((lab) => lab.scrollWidth - lab.clientWidth)).toBe(0);
});

test('opens from a column’s menu, and says why a column cannot be tried', async ({ page, openViewer, data }) => {
  await openViewer({ url: `${data.url}/lab/lab.lance` });
  await page.getByRole('columnheader', { name: /^packed/ }).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Try other encodings' }).click();
  await expect(page.getByRole('region', { name: 'Why the writer picks Bitpacking' })).toBeVisible();

  await openViewer({ url: 'sample.lance', view: 'lab', column: 'gone' });
  await expect(page.getByText('This version has no column named “gone”.')).toBeVisible();
  await openViewer({ url: `${data.url}/tables/no-rows.lance`, view: 'lab' });
  await expect(page.getByText('No rows to encode')).toBeVisible();
});
