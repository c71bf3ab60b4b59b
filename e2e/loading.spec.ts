import { readdirSync, statSync } from 'node:fs';
import { cellAt, expectCellsLoaded, goToRow, gridOf } from './support/grid.ts';
import { expect, expectAccessible, repositoryPath, test } from './support/test.ts';

// Four fragments of 10,000 rows, each with a small file for `id` and a large one for `label`.
const FOLDER = repositoryPath('e2e/fixtures/data/viewer/numbered-rows.lance');
const sizeOf = (path) => statSync(`${FOLDER}${path}`).size;
const isData = (path) => path.startsWith('/data/');
const isLabels = (path) => isData(path) && sizeOf(path) > 10_000;

test('a slow column holds up no other, and is cancelled once it has scrolled away', async ({
  page,
  openViewer,
  serve,
}) => {
  const held = [];
  let isSlow = true;
  const intercept = (request, response) => isSlow && isLabels(request.url) && held.push(response) > 0;
  await openViewer({ url: (await serve(FOLDER, { intercept })).url, summaries: 0 });
  await expect(cellAt(page, 5, 0)).toHaveText('5');
  await expect(cellAt(page, 5, 1)).toHaveAttribute('aria-busy', 'true');
  await expect.poll(() => held.length).toBeGreaterThan(0);

  isSlow = false;
  await goToRow(page, 25_000);
  await expect(cellAt(page, 25_000, 1)).toHaveText('row 25000');
  await expect.poll(() => held.every((response) => response.destroyed), { timeout: 10_000 }).toBe(true);
  await gridOf(page).press('Control+Home');
  await expect(cellAt(page, 5, 1)).toHaveText('row 5');
});

test('reads only the rows and columns on screen, and says how much that was', async ({ page, openViewer, serve }) => {
  const server = await serve(FOLDER);
  await openViewer({ url: server.url, row: 35_000, hide: 'label', summaries: 0 });
  await expect(cellAt(page, 35_000, 0)).toHaveText('35000');
  const files = [...new Set(server.log.map(({ path }) => path).filter(isData))];
  expect(files.map(isLabels)).toEqual([false]);

  const total = readdirSync(`${FOLDER}/data`).reduce((sum, name) => sum + sizeOf(`/data/${name}`), 0);
  const kB = (bytes) => `${Number((bytes / 1000).toPrecision(3))} kB`;
  const status = page.getByRole('contentinfo');
  await expect(status).toContainText('40,000 rows');
  await expect(status).toContainText('version 2');
  await expect(status).toContainText(`requests, ${kB(server.bytesSent())} read of ${kB(total)}`);
});

test('reads ahead in the direction of scrolling', async ({ page, openViewer, serve }) => {
  const server = await serve(FOLDER);
  const filesRead = () => new Set(server.log.map(({ path }) => path).filter(isData)).size;
  await openViewer({ url: server.url, row: 9960, hide: 'label', summaries: 0 });
  await cellAt(page, 9965, 0).hover();
  await expectCellsLoaded(page);
  expect(filesRead()).toBe(1);
  await page.mouse.wheel(0, 56);
  await expect.poll(filesRead).toBe(2);
  await expect(cellAt(page, 9984, 0)).toHaveCount(0);
});

test('a missing file shows its error in place, and can be tried again', async ({ page, openViewer, serve }) => {
  let missing = '';
  function intercept(request, response) {
    if (isLabels(request.url)) missing ||= request.url;
    return request.url === missing && response.writeHead(404, { 'Access-Control-Allow-Origin': '*' }).end();
  }
  await openViewer({ url: (await serve(FOLDER, { intercept })).url });
  await expect(page.getByRole('alert')).toContainText('data/');
  await goToRow(page, 9995);
  await expect(cellAt(page, 9999, 1).locator('[data-kind=error]')).toBeVisible();
  await expect(cellAt(page, 9999, 0)).toHaveText('9999');
  await expect(cellAt(page, 10_000, 1)).toHaveText('row 10000');
  await expectAccessible(page);

  missing = 'none';
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(cellAt(page, 9999, 1)).toHaveText('row 9999');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('the dataset is being opened before React has loaded', async ({ page, openViewer, serve }) => {
  const server = await serve(FOLDER);
  await page.route(/\/mount[^/]*\.(js|tsx)/, async (route) => {
    await expect.poll(() => server.log.some(({ path }) => path.endsWith('.manifest'))).toBe(true);
    await route.continue();
  });
  await openViewer({ url: server.url });
  await expect(cellAt(page, 0, 1)).toHaveText('row 0');
});
