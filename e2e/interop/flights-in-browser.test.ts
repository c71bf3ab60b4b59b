import { expect as expectPage } from '@playwright/test';
import { afterAll, expect, test } from 'vitest';
import { serveFolder } from '../support/file-server.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { largeTable, tablesFolder } from './large-tables.ts';
import { python } from './python.ts';
import { TARGETS } from './read-costs.ts';
import { codeBeforeFirstRows, launchChromium, openUntilRows, viewerAddress, viteBuild } from './viewer-host.ts';

const ROWS = 3_000_000;
const folder = scratchFolder();
const [viewer, data] = [await serveFolder(folder), await serveFolder(tablesFolder)];
const flightsUrl = `${data.url}/flights.lance`;
const [path] = await Promise.all([largeTable('flights'), viteBuild('--outDir', folder)]);
const browser = await launchChromium();
afterAll(() => Promise.all([browser.close(), viewer.close(), data.close()]));

async function expectRow(page, offset) {
  const texts = await python(
    'result = [str(value) for value in lance.dataset(args["path"]).take([args["offset"]]).to_pylist()[0].values()]',
    { path, offset },
  );
  const cells = page.locator(`[aria-rowindex="${offset + 2}"]`).getByRole('gridcell');
  await expectPage(cells).toHaveText(texts, { timeout: 60_000 });
  await expectPage(cells.first()).toBeInViewport();
}

test('the first and last of three million rows show from a second origin, for under 2 MB', async () => {
  const { page } = await openUntilRows(browser, viewerAddress(`${viewer.url}/`, flightsUrl));
  await expectPage(page.getByRole('grid')).toHaveAttribute('aria-rowcount', String(ROWS + 1));
  await expectRow(page, 0);
  await page.getByRole('gridcell').first().click();
  await page.keyboard.press('Control+End');
  await expectRow(page, ROWS - 1);
  expect(data.bytesSent()).toBeLessThan(2_000_000);
  await page.close();
});

test('the code fetched before the first rows stays within its budget', async () => {
  const sizes = await codeBeforeFirstRows(browser, folder, flightsUrl);
  const total = Object.values(sizes).reduce((sum, size) => sum + size, 0);
  expect(Object.keys(sizes).join()).toMatch(/worker/);
  expect(total, JSON.stringify(sizes, null, 1)).toBeLessThanOrEqual(TARGETS.codeBytes);
});
