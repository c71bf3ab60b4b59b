import { openDataset } from '../engine/dataset.ts';
import { chooseInColumnMenu, filterBox, paramOf, sampleRows } from './support/find.ts';
import { cellAt, goToRow, headerOf } from './support/grid.ts';
import { expect, expectAccessible, repositoryPath, test } from './support/test.ts';
import { button, expectRowCount } from './support/workspace.ts';

const rows = await sampleRows();
const BILLION = repositoryPath('e2e/fixtures/data/viewer/billion-rows.lance');
const NUMBERED = repositoryPath('e2e/fixtures/data/viewer/numbered-rows.lance');
const summaryOf = (page, name) => headerOf(page, name).locator('.summary');

test('a click on a bar, a value or the nulls filters to those rows', async ({ page, openViewer }) => {
  await openViewer({ url: 'sample.lance', columns: 'id,glows,note' });
  await summaryOf(page, 'id').locator('.summary-bar').nth(1).click();
  await expect(filterBox(page)).toHaveValue('id >= 100 AND id < 200');
  await summaryOf(page, 'glows')
    .getByTitle(/^false/)
    .click();
  await summaryOf(page, 'note').getByTitle(/^null/).click();
  await expectRowCount(
    page,
    rows.filter(({ id, glows, note }) => id >= 100 && id < 200 && glows === false && note === null).length,
  );
  await expectAccessible(page);
});

test('a sample says so, and is counted in full on request', async ({ page, openViewer, serve }) => {
  await openViewer({ url: (await serve(NUMBERED)).url });
  await expect(summaryOf(page, 'label')).toContainText('≈');
  await chooseInColumnMenu(page, 'label', 'Summary');
  const dialog = page.getByRole('dialog', { name: 'label' });
  await expect(dialog).toContainText(/A sample of [\d,]+ rows of 40,000\. Counting all downloads about \d+ kB/);
  await expectAccessible(page);
  await button(dialog, 'Count all rows').click();
  await expect(dialog).toContainText('All 40,000 rows');
  await expect(dialog.locator('.summary-list > *')).toHaveText(['5 10', '6 90', '7 900', '8 9,000', '9 30,000']);
  await page.keyboard.press('Escape');
  await expect(summaryOf(page, 'label')).toHaveText('5–9 bytes');
});

test('the keyboard reaches a bar through the dialog', async ({ page, openViewer }) => {
  await openViewer({ url: 'sample.lance', summary: 'group' });
  await page.getByRole('dialog').getByRole('button', { name: /^eel/ }).press('Enter');
  await expectRowCount(page, rows.filter(({ group }) => group === 'eel').length);
  expect(paramOf(page, 'summary')).toBe(null);
});

test('samples that hang hold up neither the first rows nor a jump', async ({ page, openViewer, serve }) => {
  const { fragments } = await openDataset(NUMBERED);
  const held = [];
  const intercept = ({ url }) => fragments.at(-1).files.some(({ path }) => url.endsWith(path)) && held.push(url) > 0;
  await openViewer({ url: (await serve(NUMBERED, { intercept })).url });
  await expect(cellAt(page, 5, 1)).toHaveText('row 5');
  await expect.poll(() => held.length).toBeGreaterThan(0);
  await goToRow(page, 15_000);
  await expect(cellAt(page, 15_000, 1)).toHaveText('row 15000');
  await expect(summaryOf(page, 'id')).toHaveAttribute('data-state', 'loading');
});

test('a billion rows get a summary, which can be turned off', async ({ page, openViewer, serve }) => {
  await openViewer({ url: (await serve(BILLION)).url });
  await expect(page.locator('.summary').first()).toHaveAttribute('data-state', 'sample');
  await button(page, 'Columns').click();
  await page.getByLabel('Summaries in the header').uncheck();
  await expect(page.locator('.summary')).toHaveCount(0);
});
