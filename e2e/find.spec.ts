import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { createServer } from 'vite';
import { openDataset } from '../engine/dataset.ts';
import { applyFilter, chooseInColumnMenu, expectCount, filterBox, paramOf, sampleRows } from './support/find.ts';
import { cellAt, gridOf, headerOf } from './support/grid.ts';
import { seededRandom } from './support/seeded-random.ts';
import { expect, expectAccessible, repositoryPath, test } from './support/test.ts';
import { button, expectRowCount, showView } from './support/workspace.ts';

const rows = await sampleRows();
const SAMPLE = { url: 'sample.lance', columns: 'id,name,group,depth_m,embedding' };
const BILLION = repositoryPath('e2e/fixtures/data/viewer/billion-rows.lance');

async function expectIds(page, expected, column = 0) {
  for (const [at, { id }] of expected.slice(0, 5).entries())
    await expect(cellAt(page, at, column)).toHaveText(String(id));
}

test('a filter is completed, applied, kept in the address and undone by Back', async ({ page, openViewer }) => {
  await openViewer({ ...SAMPLE, row: 500 });
  await filterBox(page).pressSequentially('dep');
  await expect(page.getByRole('option')).toHaveText(['depth_m int32']);
  await expectAccessible(page);
  await page.keyboard.press('Tab');
  await page.keyboard.type(" > 300 AND `group` = 'eel'");
  await page.keyboard.press('Enter');
  const expected = rows.filter((row) => row.depth_m > 300 && row.group === 'eel');
  await expectCount(page, `${expected.length} of 2,042 rows`);
  await expectIds(page, expected);
  await expect(page.getByRole('rowheader').first()).toHaveText(String(rows.indexOf(expected[0])));
  await expectAccessible(page);
  await page.reload();
  await expectRowCount(page, expected.length);
  await expect(filterBox(page)).toHaveValue("depth_m > 300 AND `group` = 'eel'");
  await page.goBack();
  await expectRowCount(page, rows.length);
  await expect(filterBox(page)).toHaveValue('');
});

test('a mistake is pointed at, whether typed or in the address', async ({ page, openViewer }) => {
  await openViewer(SAMPLE);
  await applyFilter(page, 'id > 1 AND detph_m < 5');
  await expect(page.getByRole('alert').locator('mark')).toHaveText('detph_m');
  expect(paramOf(page, 'filter')).toBe(null);
  await expectAccessible(page);
  await page.keyboard.type('id');
  await expect(filterBox(page)).toHaveValue('id > 1 AND id < 5');

  await openViewer({ ...SAMPLE, filter: 'nothing = 1' });
  await expect(page.getByText('These rows cannot be shown')).toBeVisible();
  await expect(filterBox(page)).toHaveAttribute('aria-invalid', 'true');
  await button(page, 'Show all rows').click();
  await expectRowCount(page, rows.length);
});

test('search ignores case, takes % as text, and narrows with a cell’s value', async ({ page, openViewer }) => {
  await openViewer(SAMPLE);
  const search = page.getByLabel('Search text');
  await search.fill('%');
  await search.press('Enter');
  await expect(page.getByText('No rows match')).toBeVisible();
  await search.fill('VELVET');
  await search.press('Enter');
  const found = rows.filter(({ name, description }) => /velvet/i.test(name + description));
  await expectRowCount(page, found.length);
  await expectIds(page, found);
  await cellAt(page, 1, 2).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Filter to this value' }).click();
  await expectRowCount(page, found.filter(({ group }) => group === found[1].group).length);
  await expect(filterBox(page)).toHaveValue(new RegExp(`group\`? = '${found[1].group}'`));
});

test('sorts the filtered rows from the menu and the header', async ({ page, openViewer }) => {
  await openViewer({ ...SAMPLE, filter: 'id >= 100' });
  const kept = rows.filter(({ id, depth_m }) => id >= 100 && depth_m !== null);
  await chooseInColumnMenu(page, 'depth_m', 'Sort ascending');
  await expectIds(
    page,
    kept.toSorted((a, b) => a.depth_m - b.depth_m),
  );
  await expect(gridOf(page)).toBeFocused();
  await headerOf(page, 'depth_m').getByTitle('Sort').click();
  await expectIds(
    page,
    kept.toSorted((a, b) => b.depth_m - a.depth_m),
  );
  await expect(headerOf(page, 'depth_m')).toHaveAttribute('aria-sort', 'descending');
  expect([paramOf(page, 'sort'), paramOf(page, 'order')]).toEqual(['depth_m', 'desc']);
  await expectAccessible(page);
  await button(page, 'Remove the sort').click();
  await expect(cellAt(page, 0, 0)).toHaveText('100');
});

test('finds the rows nearest to a row or to a pasted vector, within the filter', async ({ page, openViewer }) => {
  const sumOver = (a, b, term) => [...a].reduce((sum, item, at) => sum + term(item, b.get(at)), 0);
  const byDistance = (distance) => rows.filter(({ id }) => id < 900).toSorted((a, b) => distance(a) - distance(b));
  const l2 = (row) => sumOver(rows[3].embedding, row.embedding, (a, b) => (a - b) ** 2);
  await openViewer({ ...SAMPLE, filter: 'id < 900' });
  await expect(cellAt(page, 3, 0)).toHaveText('3');
  await cellAt(page, 3, 4).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Find similar rows' }).click();
  await expectCount(page, '100 nearest rows');
  await expectIds(page, byDistance(l2), 1);
  expect(Number(await cellAt(page, 1, 0).textContent())).toBeCloseTo(l2(byDistance(l2)[1]), 4);
  await expectAccessible(page);

  await page.getByText('Dot', { exact: true }).click();
  await expectCount(page, '100 nearest rows');
  await chooseInColumnMenu(page, 'embedding', 'Rows similar to a vector');
  await page.getByRole('textbox', { name: 'Vector' }).fill('1, 2');
  await button(page, 'Find similar rows').click();
  await expect(page.getByRole('alert')).toContainText('Paste a vector of 64');
  await expectAccessible(page);
  const vector = Array.from({ length: 64 }, (_, at) => Math.sin(at));
  await page.getByRole('textbox', { name: 'Vector' }).fill(vector.join(' '));
  await button(page, 'Find similar rows').click();
  await expect(page.getByText('to a vector by')).toBeVisible();
  await page.reload();
  await expectIds(
    page,
    byDistance((row) => -sumOver(vector, row.embedding, (a, b) => a * b)),
    1,
  );
});

test('first matches show while the rest is read, and stay when it is stopped', async ({ page, openViewer, serve }) => {
  const [lastFile] = (await openDataset(BILLION)).fragments.at(-1).files;
  let isHeld = true;
  const intercept = ({ url }) => isHeld && url.endsWith(lastFile.path);
  await openViewer({ url: (await serve(BILLION, { intercept })).url, filter: 'position % 10 = 9', summaries: 0 });
  await expect(cellAt(page, 1, 0)).toHaveText('19');
  await expect(page.getByRole('progressbar')).toBeAttached();
  await button(page, 'Stop').click();
  await expect(button(page, 'Start again')).toBeVisible();
  await expectCount(page, /^[1-3]00 matches so far$/);
  await expect(cellAt(page, 1, 0)).toHaveText('19');
  isHeld = false;
  await button(page, 'Start again').click();
  await expectCount(page, '400 of 1,000,000,000 rows');
});

test('a large pass from the address says what it downloads, and waits', async ({ page, openViewer, serve }) => {
  const folder = mkdtempSync(join(tmpdir(), 'lancelet-'));
  // The writer imports JSON in a way that needs a bundler.
  const vite = await createServer({
    configFile: false,
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
  });
  try {
    const { writeDataset } = await vite.ssrLoadModule(repositoryPath('engine/writing.ts'));
    await writeDataset(folder, tableToIPC(tableFromArrays({ x: new Float64Array(4_000_000).map(seededRandom(1)) })));
    const server = await serve(folder);
    await openViewer({ url: server.url, filter: 'x < 2' });
    await expect(page.getByText(/This downloads up to (2[6-9]|3[0-3])(\.\d)? MB/)).toBeVisible();
    await expectAccessible(page);
    expect(server.bytesSent()).toBeLessThan(1_000_000);
    await button(page, 'Download and filter').click();
    await expectCount(page, '4,000,000 of 4,000,000 rows');
  } finally {
    await vite.close();
    rmSync(folder, { recursive: true });
  }
});

test('the Reads view says what an index skipped', async ({ page, openViewer }) => {
  await openViewer({ ...SAMPLE, filter: 'depth_m = 227' });
  await expectRowCount(page, rows.filter(({ depth_m }) => depth_m === 227).length);
  await showView(page, 'Reads');
  await expect(page.locator('.find-saving').first()).toContainText(/B-tree index on depth_m.*1,\d{3} ruled out/);
  await expectAccessible(page);
});

test('a resized column keeps its width across tabs and filters', async ({ page, openViewer }) => {
  await openViewer(SAMPLE);
  await cellAt(page, 0, 0).click();
  for (const key of ['ArrowUp', 'Shift+ArrowRight', 'Shift+ArrowRight']) await page.keyboard.press(key);
  const widthOf = async () => (await headerOf(page, 'id').boundingBox()).width;
  await expect.poll(widthOf).toBe(152);
  await showView(page, 'Schema');
  await showView(page, 'Rows');
  await applyFilter(page, 'id = 5');
  await expectRowCount(page, 1);
  expect(await widthOf()).toBe(152);
});

test('the toolbar fits two lines of a narrow frame', async ({ page, openViewer }) => {
  await page.setViewportSize({ width: 360, height: 600 });
  await openViewer({ ...SAMPLE, embed: 1, similar: 'embedding', to: 3 });
  await expectCount(page, '100 nearest rows');
  await expect(button(page, 'Export')).toBeVisible();
  expect((await page.locator('.toolbar').first().boundingBox()).height).toBeLessThan(80);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
