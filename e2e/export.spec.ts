import { readFile } from 'node:fs/promises';
import { tableFromIPC } from 'apache-arrow';
import { parquetReadObjects } from 'hyparquet';
import { expectCount, sampleRows } from './support/find.ts';
import { cellAt } from './support/grid.ts';
import { expect, expectAccessible, repositoryPath, test } from './support/test.ts';
import { button, expectRowCount, storedFiles } from './support/workspace.ts';

const rows = await sampleRows();
const VIEW = { url: 'sample.lance', columns: 'name,id', filter: 'id < 30', sort: 'id', order: 'desc' };
const shown = rows
  .slice(0, 30)
  .toReversed()
  .map(({ name, id }) => ({ name, id }));
const choose = (page, option) => page.getByRole('dialog').getByText(option, { exact: true }).click();

async function downloadAs(page, format) {
  await choose(page, format);
  const download = page.waitForEvent('download');
  await button(page, 'Download').click();
  return readFile(await (await download).path());
}

test('the filtered and sorted view is downloaded in each format', async ({ page, openViewer }) => {
  await openViewer(VIEW);
  await expectCount(page, '30 of 2,042 rows');
  await button(page, 'Export').click();
  await expect(page.getByRole('dialog')).toContainText('30 rows, 2 columns');
  await expectAccessible(page);
  expect(String(await downloadAs(page, 'CSV'))).toBe(
    `\ufeffname,id\r\n${shown.map(({ name, id }) => `${name},${id}\r\n`).join('')}`,
  );
  expect(
    String(await downloadAs(page, 'JSON Lines'))
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(shown);
  expect(
    tableFromIPC(await downloadAs(page, 'Arrow'))
      .toArray()
      .map((row) => row.toJSON()),
  ).toEqual(shown);
  expect(await parquetReadObjects({ file: Uint8Array.from(await downloadAs(page, 'Parquet')).buffer })).toEqual(shown);
});

test('a selection of similar rows is exported with its distances', async ({ page, openViewer }) => {
  await openViewer({ url: 'sample.lance', columns: 'id,name', similar: 'embedding', to: 7 });
  await expectCount(page, '100 nearest rows');
  await expect(cellAt(page, 0, 1)).toHaveText('7');
  await cellAt(page, 0, 0).click();
  await cellAt(page, 1, 1).click({ modifiers: ['Shift'] });
  const second = [await cellAt(page, 1, 0).textContent(), await cellAt(page, 1, 1).textContent()];
  await button(page, 'Export').click();
  expect(String(await downloadAs(page, 'CSV'))).toBe(`\ufeff_distance,id\r\n0,7\r\n${second}\r\n`);
});

test('the view becomes a workspace dataset', async ({ page, openViewer }) => {
  await openViewer(VIEW);
  await expectCount(page, '30 of 2,042 rows');
  await button(page, 'Export').click();
  await choose(page, 'Lance');
  await button(page, 'Save to the workspace').click();
  await button(page, 'Open it').click();
  await expect(page).toHaveURL(/\?workspace=sample-rows$/);
  await expectRowCount(page, 30);
  await expect(cellAt(page, 0, 0)).toHaveText(shown[0].name);
});

test('a cancelled export leaves no file', async ({ page, openViewer, serve }) => {
  const server = await serve(repositoryPath('e2e/fixtures/data/viewer/billion-rows.lance'));
  await openViewer({ url: server.url });
  await page.evaluate(() => Object.assign(window, { showSaveFilePicker: undefined }));
  await button(page, 'Export').click();
  await button(page, 'Download').click();
  await expect(page.getByRole('dialog')).toContainText(/\d,\d{3} of 1,000,000,000 rows/);
  await button(page, 'Cancel').click();
  await expect(button(page, 'Download')).toBeVisible();
  await expect.poll(async () => Object.keys(await storedFiles(page))).toEqual([]);
});

test('the snippet has the view and no credential', async ({ page, openViewer, serve }) => {
  const server = await serve(repositoryPath('public'));
  await openViewer({ ...VIEW, url: `${server.url}/sample.lance?token=secret`, filter: `name != '"'` });
  await button(page, 'Export').click();
  await choose(page, 'Python');
  const code = await page.getByLabel('Python code').inputValue();
  expect(code).toMatch(/lance\.dataset\("sample\.lance", version=\d+\)/);
  expect(code).toContain(`filter="name != '\\"'"`);
  expect(code).toContain('ColumnOrdering("id", ascending=False');
  expect(code).not.toContain('secret');
  await expectAccessible(page);
});
