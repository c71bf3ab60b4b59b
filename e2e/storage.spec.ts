import { readFileSync } from 'node:fs';
import { cellAt } from './support/grid.ts';
import { expect, expectAccessible, repositoryPath, test } from './support/test.ts';

const SAMPLE = { url: 'sample.lance', view: 'storage' };
const paramOf = (page, name) => new URL(page.url()).searchParams.get(name);
const panel = (page, name) => page.getByRole('region', { name, exact: true });
const markedHex = async (page) => (await page.locator('.hex mark').allTextContents()).join('').replaceAll(' ', '');

test('a cell leads to its bytes, and they lead back to it', async ({ page, openViewer }) => {
  // Fragment 0 has deleted rows, so positions in the table and in the file differ.
  await openViewer({ url: 'sample.lance', columns: 'id,length_cm', row: 1400 });
  const cell = cellAt(page, 1402, 1);
  await expect(cell).toHaveText(/\d/);
  const text = await cell.textContent();
  await cell.click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Where is this stored?' }).click();

  const way = panel(page, 'Row 1,402 of length_cm');
  const steps = way.getByRole('listitem');
  await expect(steps).toHaveText([/^Fragment/, /^File/, /^Page/, /^Chunk/, /^Bytes .*\(4 B\)/]);
  const link = new URL(await steps.last().getByRole('link').getAttribute('href')).searchParams;
  const start = Number(link.get('byte'));
  const stored = readFileSync(repositoryPath(`public/sample.lance/data/${link.get('file')}`)).subarray(
    start,
    start + 4,
  );
  expect(stored.readFloatLE()).toBe(Math.fround(Number(text)));
  await expect.poll(() => markedHex(page)).toBe(stored.toString('hex'));
  await expectAccessible(page);

  await steps.last().getByRole('link').click();
  await page.getByRole('link', { name: 'Open the page' }).click();
  await page.getByRole('link', { name: 'Row 1402 in the grid' }).click();
  await expect(cell).toHaveAttribute('aria-selected', 'true');
  await expect(cell).toHaveText(text);
});

for (const format of ['2.0', '2.2']) {
  test(`a nested cell of format ${format} shows its offsets or levels`, async ({ page, openViewer, data }) => {
    await openViewer({ url: `${data.url}/pages/nesting-${format}.lance` });
    await cellAt(page, 1, 0).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Where is this stored?' }).click();
    const values = page.getByRole('table', { name: 'Decoded values' });
    await expect(
      values.getByRole('columnheader', { name: format === '2.0' ? 'Stored offset' : 'Repetition' }),
    ).toBeVisible();
    await page.getByRole('link', { name: 'Back to the cell' }).click();
    await expect(cellAt(page, 1, 0)).toHaveAttribute('aria-selected', 'true');
  });
}

test('the overview leads from a finding to deleted rows, and from a column to its page', async ({
  page,
  openViewer,
}) => {
  await openViewer(SAMPLE);
  const columns = page.getByRole('table', { name: 'Columns by size' });
  await expect(columns.getByRole('row').nth(1)).toContainText('picture');
  await page.getByRole('button', { name: 'Measure missing ratios' }).click();
  await expect(columns.getByRole('row', { name: /^description/ })).toContainText(/≈ \d\.\d\d×/);

  await page.getByRole('link', { name: /^Heavy deletions/ }).click();
  await page.getByText('Show the deleted rows').click();
  await expect(page.getByRole('table', { name: 'Deleted rows' }).getByRole('row')).toHaveCount(11);
  await columns.getByRole('link', { name: 'description' }).click();
  await expectAccessible(page);
  await page.getByRole('link', { name: 'Open its largest page' }).click();
  await expect(page.getByRole('list', { name: 'Encoding tree' })).toContainText('FSST');
  await expect(panel(page, 'FSST symbols')).toBeVisible();
  await expectAccessible(page);
  await page.goBack();
  await expect(panel(page, 'Selected column')).toContainText('description');
});

test('the keyboard goes from a fragment through the file map to a chunk', async ({ page, openViewer }) => {
  await openViewer({ ...SAMPLE, theme: 'dark' });
  const fragments = page.getByRole('listbox', { name: 'Fragments' });
  await fragments.press('End');
  await expect(fragments.getByRole('option')).toHaveText(/^Fragment 20, /);
  await fragments.press('Enter');
  await expect(panel(page, 'Selected fragment')).toContainText('Fragment 20');
  await fragments.press('Home');
  await fragments.press('Enter');
  await panel(page, 'Selected fragment')
    .getByRole('link', { name: /\.lance$/ })
    .first()
    .press('Enter');

  const map = page.getByRole('listbox', { name: /^Bytes of the file/ });
  await map.press('End');
  await map.press('Enter');
  await expect(panel(page, 'Footer')).toContainText('LANC');
  await map.press('+');
  await expect.poll(() => paramOf(page, 'zoom')).toMatch(/^\d+-\d+$/);
  await page.getByText('Regions as a table').click();
  await expect(page.getByRole('table', { name: 'Regions' }).getByRole('row').last()).toContainText('Footer');
  await expectAccessible(page);

  const lanes = page.getByRole('listbox', { name: 'Pages of each column' });
  await lanes.press('Enter');
  const chunks = page.getByRole('listbox', { name: 'Chunks of the page' });
  await chunks.press('End');
  await chunks.press('Enter');
  await expect(panel(page, 'Values')).toContainText('rows 1,024–1,087');
  await expect(chunks).toBeFocused();
  await expect(panel(page, 'Bit widths')).toContainText('11 of 32 bits are kept');
  await expectAccessible(page);
});

test('one diagram can stand alone, from metadata only', async ({ page, openViewer }) => {
  await openViewer({ ...SAMPLE, column: 'group' });
  await page.getByRole('link', { name: 'Open its largest page' }).click();
  await openViewer({ ...SAMPLE, file: paramOf(page, 'file'), page: paramOf(page, 'page'), only: 'encoding' });
  await expect(page.getByRole('list', { name: 'Encoding tree' })).toContainText('Dictionary');
  await expect(page.getByRole('main').getByRole('heading')).toHaveText(['Encoding']);
});

test('empty tables, stale addresses and damaged files say what is the matter', async ({ page, openViewer, serve }) => {
  const intercept = (request, response) =>
    /types-2\.2\.lance\/data/.test(request.url) &&
    response.writeHead(404, { 'Access-Control-Allow-Origin': '*' }).end();
  const { url } = await serve(repositoryPath('e2e/fixtures/data'), { intercept });
  await openViewer({ url: `${url}/tables/no-rows.lance`, view: 'storage' });
  await expect(page.getByText('Nothing is stored')).toBeVisible();
  await openViewer({ ...SAMPLE, file: 'gone.lance' });
  await expect(page.getByRole('alert')).toContainText('has no data file "gone.lance"');
  await openViewer({ url: `${url}/arrow_types/types-2.2.lance`, view: 'storage' });
  await expect(page.getByRole('alert')).toContainText(/files? could not be read/);
});
