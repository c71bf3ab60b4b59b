import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { serveFolder } from '../support/file-server.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { launchFirefox } from './firefox.ts';
import { largeTable, tablesFolder } from './large-tables.ts';
import { python } from './python.ts';
import { viteBuild } from './viewer-host.ts';

const ROWS = 3_000_000;
const PATIENCE = { timeout: 60_000, interval: 200 };
const folder = scratchFolder();
const [site, data] = [await serveFolder(folder), await serveFolder(tablesFolder)];
const viewerUrl = `${site.url}/viewer/`;
const [flights] = await Promise.all([largeTable('flights'), viteBuild('--outDir', join(folder, 'viewer'))]);
const browser = await launchFirefox();
afterAll(() => Promise.all([browser.close(), site.close(), data.close()]));

async function open(url) {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.setDefaultTimeout(PATIENCE.timeout);
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const openViewer = (params) => open(`${viewerUrl}?${new URLSearchParams(params)}`);
const textsOf = (page, selector) => page.$$eval(selector, (all) => all.map((element) => element.textContent.trim()));
const expectTexts = (page, selector) => expect.poll(() => textsOf(page, selector), PATIENCE);
const cellsOf = (row) => `[aria-rowindex="${row + 2}"] [role=gridcell]`;
const press = (page, text) =>
  page.locator(`::-p-xpath(//*[self::button or self::a][normalize-space()="${text}"])`).click();
const firstRowShown = (page) => page.$eval('[role=gridcell]', (cell) => cell.closest('[role=row]').ariaRowIndex - 2);

async function expectFlight(page, offset) {
  const texts = await python(
    'result = [str(value) for value in lance.dataset(args["path"]).take([args["offset"]]).to_pylist()[0].values()]',
    { path: flights, offset },
  );
  await expectTexts(page, cellsOf(offset)).toEqual(texts);
}

test('opens three million rows from another origin, and scrolls by wheel, scroll bar and key', async () => {
  const page = await openViewer({ url: `${data.url}/flights.lance` });
  await expectFlight(page, 0);
  await page.click(cellsOf(3));
  await page.hover(cellsOf(3));
  await page.mouse.wheel({ deltaY: 400 });
  await expect.poll(() => firstRowShown(page), PATIENCE).toBeGreaterThan(3);
  expect(await firstRowShown(page)).toBeLessThan(100);

  await page.$eval('[role=grid]', (grid) => grid.scrollTo(0, grid.scrollHeight / 2));
  await expect.poll(async () => (await firstRowShown(page)) / ROWS, PATIENCE).toBeCloseTo(0.5, 2);
  await expectFlight(page, (await firstRowShown(page)) + 5);

  await page.keyboard.down('Control');
  await page.keyboard.press('End');
  await page.keyboard.up('Control');
  await expectFlight(page, ROWS - 1);
  expect(await (await page.$(cellsOf(ROWS - 1))).isIntersectingViewport({ threshold: 0.9 })).toBe(true);
});

test('shows a picture, leads from a cell to its page, and shows every view', async () => {
  const page = await openViewer({ url: 'sample.lance', cell: '1,id', panel: 1 });
  await page.waitForFunction(() => document.querySelector('aside img')?.naturalWidth > 0);
  await page.locator(cellsOf(2)).click({ button: 'right' });
  await page.locator('[role=menuitem]::-p-text(stored)').click();
  await expectTexts(page, 'h2').toEqual(expect.arrayContaining(['Row 2 of id', 'Layout', 'Encoding']));

  for (const view of await textsOf(page, '.shell-views a')) {
    await press(page, view);
    await expectTexts(page, '.shell-views [aria-current=page]').toEqual([view]);
    await page.waitForSelector('.shell-view :is(.panel, .grid)');
    await expectTexts(page, '[data-loading]').toEqual([]);
    expect(await textsOf(page, '[role=alert]'), view).toEqual([]);
  }
});

test('imports a CSV file, which is still there after a reload', async () => {
  const file = join(folder, 'towns.csv');
  const lines = Array.from({ length: 50_000 }, (_, row) => `${row},town ${row},${row + 0.5}`);
  writeFileSync(file, `id,name,area\n${lines.join('\n')}\n`);
  const page = await openViewer({});
  await (await page.waitForSelector('.panel input[type=file]')).uploadFile(file);
  await press(page, 'Import');
  await press(page, 'See the rows');
  await expectTexts(page, cellsOf(1)).toEqual(['1', 'town 1', '1.5']);
  await page.goto(`${viewerUrl}?workspace=towns&row=49999`);
  await expectTexts(page, cellsOf(49_999)).toEqual(['49999', 'town 49999', '49999.5']);
});

test('the element works on another site', async () => {
  writeFileSync(
    join(folder, 'host.html'),
    `<!doctype html><script src="${viewerUrl}lancelet-viewer.js"></script>
    <script>heard = {}; for (const type of ['opened', 'height']) addEventListener('lancelet-' + type, ({ detail }) => heard[type] = detail)</script>
    <lancelet-viewer url="${data.url}/flights.lance" view="schema"></lancelet-viewer>`,
  );
  const page = await open(`${site.url.replace('127.0.0.1', 'localhost')}/host.html`);
  await expect
    .poll(() => page.evaluate('heard'), PATIENCE)
    .toMatchObject({ opened: { rowCount: ROWS }, height: { height: expect.any(Number) } });
});
