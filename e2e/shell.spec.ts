import { cellAt, expectCellsLoaded, goToRow } from './support/grid.ts';
import { expect, expectAccessible, repositoryPath, test } from './support/test.ts';

const LOOKS = [
  { colorScheme: 'light', viewport: { width: 1280, height: 720 } },
  { colorScheme: 'dark', viewport: { width: 360, height: 640 } },
];

for (const look of LOOKS) {
  test.describe(`${look.colorScheme}, ${look.viewport.width} px wide`, () => {
    test.use(look);

    test('the grid, its menus, the row panel and the schema fit and are accessible', async ({ page, openViewer }) => {
      async function check() {
        await expectAccessible(page);
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(look.viewport.width);
      }
      await openViewer({ url: 'sample.lance', cell: '1,id', panel: 1 });
      await expect(page.getByRole('complementary').getByRole('img')).toBeVisible();
      await expectCellsLoaded(page);
      await page.getByRole('grid').press('Shift+F10');
      await expect(page.getByRole('menu')).toBeInViewport({ ratio: 1 });
      await check();
      await page.keyboard.press('Escape');
      await page.getByRole('button', { name: 'Columns' }).click();
      await expect(page.getByRole('dialog')).toBeInViewport({ ratio: 1 });
      await check();
      await page.keyboard.press('Escape');
      await page.getByRole('link', { name: 'Schema' }).click();
      await expect(page.getByRole('row', { name: /^embedding/ })).toContainText('float32[64]');
      await check();
    });
  });
}

test('on a phone, the tab of the view on show is in sight', async ({ page, openViewer }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await openViewer({ url: 'sample.lance', view: 'change' });
  await expect(page.getByRole('link', { name: 'Change', exact: true })).toBeInViewport({ ratio: 1 });
});

test('a long name leaves room for every tab', async ({ page, openViewer, data }) => {
  await page.setViewportSize({ width: 860, height: 640 });
  await openViewer({ url: `${data.url}/viewer/numbered-rows.lance` });
  for (const name of ['Rows', 'Change'])
    await expect(page.getByRole('link', { name, exact: true })).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(860);
});

test('the schema finds a field among 2,000 and leads to it in the grid', async ({ page, openViewer, data }) => {
  await openViewer({ url: `${data.url}/viewer/2000-columns.lance`, view: 'schema' });
  await page.getByLabel('Find a field').fill('c1500');
  await page.getByRole('link', { name: 'c1500' }).click();
  await expect(cellAt(page, 0, 1500)).toHaveText('15000');
});

test('the address chooses the version and the theme', async ({ page, openViewer, data }) => {
  await openViewer({ url: `${data.url}/viewer/numbered-rows.lance`, version: 1, theme: 'dark' });
  await expect(page.getByRole('grid')).toHaveAttribute('aria-colcount', '2');
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(21, 24, 27)');
  await page.getByRole('button', { name: 'Switch to the light theme' }).click();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
});

test('a table without rows, and an address without a table, each say so', async ({ page, openViewer, data }) => {
  await openViewer({ url: `${data.url}/tables/no-rows.lance`, row: 'x', cell: '9,none', panel: 1 });
  await expect(page.getByText('No rows', { exact: true })).toBeVisible();
  await page.getByRole('grid').press('Control+End');
  await openViewer({ url: `${data.url}/nothing.lance` });
  await expect(page.getByText('There is no Lance dataset')).toBeVisible();
});

test("in an iframe it takes neither the host's focus nor its history", async ({ page, viewerUrl, serve }) => {
  const src = `${viewerUrl}?url=sample.lance&embed=1&cell=300,id&panel=1`;
  const html = `<input autofocus><iframe sandbox="allow-scripts allow-same-origin" width="900" height="500" src="${src}">`;
  const intercept = (_, response) => response.writeHead(200, { 'Content-Type': 'text/html' }).end(html);
  await page.goto((await serve(repositoryPath('docs'), { intercept })).url);
  const entries = await page.evaluate(() => history.length);
  const frame = page.frameLocator('iframe');
  await expect(frame.getByRole('heading', { name: 'Row 300' })).toBeVisible();
  await expectCellsLoaded(frame);
  await expect(page.locator('input')).toBeFocused();

  await goToRow(frame, 1000);
  await expect(cellAt(frame, 1000, 0)).toBeVisible();
  await frame.getByRole('link', { name: 'Schema' }).click();
  await frame.getByRole('link', { name: 'Open in full' }).hover();
  await expect(frame.getByRole('link', { name: 'Open in full' })).toHaveAttribute('href', /^(?!.*embed).*view=schema/);
  expect(await page.evaluate(() => history.length)).toBe(entries);
});
