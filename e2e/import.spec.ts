import { expect, expectAccessible, test } from './support/test.ts';
import {
  button,
  csvFile,
  expectRowCount,
  importFromStart,
  pick,
  rowCells,
  showView,
  storedFiles,
} from './support/workspace.ts';

const numbered = (rows) =>
  `n,text\n${Array.from({ length: rows }, (_, row) => `${row},row ${row} of a long enough file to matter\n`).join('')}`;

test('a CSV is previewed, corrected and imported, and is there after a reload', async ({ page, openViewer }) => {
  await openViewer();
  await pick(
    page,
    'Import a file',
    csvFile('orders.csv', 'Orders\n\nzip;day;count\n01234;01/02/2024;7\n99999;03/04/2024;8\n'),
  );
  await expect(page.getByText('can be read in two ways')).toBeVisible();
  await expect(button(page, 'Import')).toBeDisabled();
  await button(page, 'Day first').click();
  await expect(page.getByRole('cell', { name: '2024-02-01' })).toBeVisible();
  await page.getByLabel('Type of count').selectOption('int8');
  await page.getByLabel('Lance format').selectOption('2.1');
  await expect(button(page, 'Import')).toBeEnabled();
  await expectAccessible(page);
  await button(page, 'Import').click();
  await button(page, 'See how it is stored').click();
  await expect(page).toHaveURL(/workspace=orders&view=storage/);
  await page.reload();
  await showView(page, 'Rows');
  await expect(rowCells(page, 0)).toHaveText(['01234', '2024-02-01', '7']);
  await expect(page.getByRole('columnheader', { name: /count/ })).toContainText('int8');
});

test('a late value that does not fit is named, and the fix imports it', async ({ page, openViewer }) => {
  await openViewer();
  await pick(page, 'Import a file', csvFile('late.csv', `${numbered(50_000)}1.5,last\n`));
  await button(page, 'Import').click();
  await expect(page.getByText('Row 50,002 has “1.5” in “n”')).toBeVisible();
  expect(await storedFiles(page)).toEqual({});
  await button(page, 'Store it as float64').click();
  await button(page, 'See the rows').click();
  await expectRowCount(page, 50_001);
});

test('a running import shows its speed, and a cancel leaves nothing', async ({ page, openViewer }) => {
  await openViewer();
  await pick(page, 'Import a file', csvFile('slow.csv', numbered(100)));
  await expect(button(page, 'Import')).toBeEnabled();
  // The import cannot finish while the lock on names is held.
  await page.evaluate(
    () =>
      void navigator.locks.request(
        'lancelet/names',
        () => new Promise((release) => Object.assign(globalThis, { release })),
      ),
  );
  await button(page, 'Import').click();
  await expect(page.getByRole('dialog')).toContainText(/100 of 100 rows.*Rows\/s.*MB\/s.*Busy workers/);
  await button(page, 'Cancel').click();
  await page.evaluate(() => globalThis.release());
  await expect(page.getByText('Cancelled. Nothing was written.')).toBeVisible();
  expect(await storedFiles(page)).toEqual({});
});

test('several files become one dataset', async ({ page, openViewer }) => {
  await openViewer();
  await pick(page, 'Import a file', [
    csvFile('part-10.csv', 'a\n3\n'),
    csvFile('part-1.csv', 'a\n1\n'),
    csvFile('part-2.jsonl', '{"a":2}'),
  ]);
  await button(page, 'Import').click();
  await button(page, 'Append the other 2 files').click();
  await button(page, 'See the rows').click();
  await expect(page.getByRole('gridcell')).toHaveText(['1', '2', '3']);
});

test('append, delete, tag, restore and overwrite each show their version', async ({ page, openViewer }) => {
  await openViewer();
  await importFromStart(page, csvFile('t.csv', numbered(10)));
  await showView(page, 'Change');
  await pick(page, 'Append a file', csvFile('more.csv', 'text,n\nadded,10\n'));
  await button(page, 'Append').click();
  await button(page, 'See the rows').click();
  await expect(rowCells(page, 10)).toHaveText(['10', 'added']);

  await rowCells(page, 0).first().click();
  await button(page, 'Delete 1 row').click();
  await button(page, 'Delete').click();
  await expectRowCount(page, 10);
  await showView(page, 'Change');
  await page.getByLabel('Rows to delete').fill('0, 2-4');
  await button(page, 'Delete 4 rows').click();
  await expect(page.getByText('Deleted 4 rows. This is version 4.')).toBeVisible();

  await page.getByRole('combobox', { name: 'Version' }).selectOption('2');
  await page.getByLabel('Tag for version 2').fill('full');
  await button(page, 'Add tag').click();
  await expect(page.getByRole('list', { name: 'Tags' })).toContainText('fullversion 2');
  await expectAccessible(page);
  await button(page, 'Restore').click();
  await expect(page.getByText('Restored version 2. This is version 5.')).toBeVisible();
  await pick(page, 'Overwrite with a file', csvFile('other.csv', 'x\ny\n'));
  await button(page, 'Overwrite').click();
  await button(page, 'See the rows').click();
  await expect(page.getByRole('gridcell')).toHaveText(['y']);
  await openViewer({ workspace: 't', version: 'full' });
  await expectRowCount(page, 11);
});
