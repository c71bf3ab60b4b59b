import { cellAt, expectCellsLoaded, firstRowShown, goToRow, gridOf, headerOf } from './support/grid.ts';
import { expect, test } from './support/test.ts';

const ROW_HEIGHT = 28;
const widthOf = async (locator) => (await locator.boundingBox()).width;

test.describe('a billion rows', () => {
  test.beforeEach(async ({ page, openViewer, data }) => {
    await openViewer({ url: `${data.url}/viewer/billion-rows.lance` });
    await expect(cellAt(page, 0, 0)).toHaveText('0');
  });

  test('follow the ARIA grid pattern to the last row and back', async ({ page }) => {
    await expect(gridOf(page)).toHaveAttribute('aria-rowcount', '1000000001');
    await expect(page.getByRole('row').first()).toHaveAttribute('aria-rowindex', '1');
    await cellAt(page, 0, 0).click();
    await page.keyboard.press('Control+End');
    await expect(cellAt(page, 999_999_999, 0)).toHaveText('999999999');
    await expect(cellAt(page, 999_999_999, 1)).toBeInViewport({ ratio: 0.95 });
    await page.keyboard.press('ArrowUp');
    const activeId = await gridOf(page).getAttribute('aria-activedescendant');
    await expect(cellAt(page, 999_999_998, 1)).toHaveId(activeId);
    await page.keyboard.press('Control+Home');
    await expect(cellAt(page, 0, 0)).toHaveAttribute('aria-selected', 'true');
  });

  test('move by exact steps of the wheel and the keyboard', async ({ page }) => {
    await goToRow(page, '123,456,500');
    await expect(cellAt(page, 123_456_500, 0)).toHaveText('123456500');
    await cellAt(page, 123_456_505, 0).hover();
    let expected = 123_456_500;
    for (const rows of [1, 1, 3, -2, 200, -203]) {
      await page.mouse.wheel(0, rows * ROW_HEIGHT);
      expected += rows;
      await expect.poll(() => firstRowShown(page)).toBe(expected);
    }
    await page.keyboard.press('ArrowUp');
    await expect.poll(() => firstRowShown(page)).toBe(123_456_499);
    await page.keyboard.press('PageDown');
    await expect.poll(() => firstRowShown(page)).toBeGreaterThan(123_456_510);
    await page.keyboard.press('PageUp');
    await expect.poll(() => firstRowShown(page)).toBe(123_456_499);
  });

  test('are all within reach of the scrollbar', async ({ page }) => {
    await gridOf(page).evaluate((grid) => grid.scrollTo(0, (grid.scrollHeight - grid.clientHeight) / 2));
    await expect.poll(async () => Math.round((await firstRowShown(page)) / 1e6)).toBe(500);
    await gridOf(page).evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
    await expect(cellAt(page, 999_999_999, 0)).toHaveText('999999999');
  });

  test('keep their place through reload, Back and Forward', async ({ page }) => {
    await cellAt(page, 0, 0).click();
    await page.mouse.wheel(0, 100 * ROW_HEIGHT);
    await expect.poll(() => firstRowShown(page)).toBe(100);
    await goToRow(page, 500_000_000);
    await page.reload();
    await expect(cellAt(page, 500_000_000, 0)).toHaveText('500000000');
    await page.getByRole('link', { name: 'Schema' }).click();
    await expect(page.getByRole('rowheader', { name: 'position' })).toBeVisible();
    await page.goBack();
    await expect.poll(() => firstRowShown(page)).toBe(500_000_000);
    await page.goBack();
    await expect.poll(() => firstRowShown(page)).toBe(100);
    await page.goForward();
    await expect.poll(() => firstRowShown(page)).toBe(500_000_000);
  });

  test('refuse a row that is not there, and a copy that is too large', async ({ page }) => {
    await goToRow(page, 1e9);
    await expect(page.getByLabel('Go to row')).toHaveJSProperty(
      'validationMessage',
      'Enter a row from 0 to 999,999,999.',
    );
    await gridOf(page).press('Control+a');
    await gridOf(page).press('Control+c');
    await expect(page.getByText('Select fewer')).toBeVisible();
  });
});

test.describe('2,000 columns', () => {
  test.beforeEach(async ({ page, openViewer, data }) => {
    await openViewer({ url: `${data.url}/viewer/2000-columns.lance` });
    await expectCellsLoaded(page);
  });

  test('are drawn only where they are seen', async ({ page }) => {
    await cellAt(page, 2, 0).click();
    await page.keyboard.press('End');
    await expect(cellAt(page, 2, 1999)).toHaveText('19992');
    await expect(cellAt(page, 2, 1999)).toBeInViewport({ ratio: 0.95 });
    expect(await page.getByRole('columnheader').count()).toBeLessThan(20);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('complementary').getByText('19992')).toBeInViewport();
  });

  test('can be pinned and hidden, which a reload keeps', async ({ page }) => {
    await headerOf(page, 'c3').getByText('c3').click();
    await page.getByRole('menuitem', { name: 'Pin' }).click();
    await headerOf(page, 'c0').getByText('c0').click();
    await page.getByRole('menuitem', { name: 'Hide' }).click();
    await expect(page).toHaveURL(/pin=c3&hide=c0$/);
    await page.reload();
    await expect(cellAt(page, 1, 1)).toHaveText('11');
    await gridOf(page).evaluate((grid) => grid.scrollTo(grid.scrollWidth, 0));
    await expect(cellAt(page, 1, 1998)).toHaveText('19991');
    await expect(cellAt(page, 1, 0)).toHaveText('31');
    await expect(cellAt(page, 1, 0)).toBeInViewport();
  });

  test('can be picked by name', async ({ page }) => {
    await page.getByRole('button', { name: 'Columns' }).click();
    await page.getByRole('button', { name: 'Hide all' }).click();
    await expect(page.getByText('Every column is hidden')).toBeVisible();
    await page.getByLabel('Find a column').fill('c1234');
    await page.getByRole('checkbox', { name: 'c1234' }).check();
    await expect(page.getByRole('gridcell')).toHaveText(['12340', '12341', '12342']);
  });

  test('can be resized by pointer and by keyboard', async ({ page }) => {
    const { x, y, width } = await headerOf(page, 'c0').boundingBox();
    await page.mouse.move(x + width - 3, y + 10);
    await page.mouse.down();
    await page.mouse.move(x + width + 97, y + 10, { steps: 3 });
    await page.mouse.up();
    await expect.poll(() => widthOf(cellAt(page, 0, 0))).toBe(width + 100);
    await cellAt(page, 0, 0).click();
    await page.keyboard.press('ArrowUp');
    await page.keyboard.press('Shift+ArrowLeft');
    await expect.poll(() => widthOf(cellAt(page, 0, 0))).toBe(width + 84);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('menuitem', { name: 'Pin' })).toBeFocused();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await expect.poll(() => widthOf(cellAt(page, 0, 0))).toBeLessThanOrEqual(width);
    await expect(gridOf(page)).toBeFocused();
  });
});

test('the active cell stays in view while columns widen and the panel opens', async ({ page, openViewer }) => {
  await openViewer({ url: 'sample.lance' });
  await cellAt(page, 0, 0).click();
  await page.keyboard.press('Control+End');
  await expect(cellAt(page, 2041, 16)).not.toBeEmpty();
  await expectCellsLoaded(page);
  await expect(cellAt(page, 2041, 16)).toBeInViewport({ ratio: 0.95 });
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { name: 'Row 2,041' })).toBeVisible();
  await expect(cellAt(page, 2041, 16)).toBeInViewport({ ratio: 0.95 });
});

test.describe('copying', () => {
  test.use({ permissions: ['clipboard-read', 'clipboard-write'] });
  const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

  test('a dragged range gives exact values', async ({ page, openViewer, data }) => {
    await openViewer({ url: `${data.url}/viewer/exact-values.lance`, columns: 'int64,decimal,text' });
    await expectCellsLoaded(page);
    await cellAt(page, 0, 0).dragTo(cellAt(page, 1, 2));
    await page.keyboard.press('Control+c');
    await expect(page.getByText('Copied 6 cells')).toBeVisible();
    expect(await clipboard(page)).toBe('9007199254740993\t-0.005\t""\n-9223372036854775808\t0.005\tnull');
  });

  test('from the cell menu gives text that a spreadsheet does not run', async ({ page, openViewer, data }) => {
    await openViewer({ url: `${data.url}/viewer/markup.lance` });
    await cellAt(page, 2, 0).click();
    await page.keyboard.press('Shift+ArrowDown');
    await cellAt(page, 3, 0).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Copy' }).click();
    await expect.poll(() => clipboard(page)).toBe(`'=1+1\n"a\tb\n&amp;"`);
  });

  test('reaches rows that are not on screen', async ({ page, openViewer, data }) => {
    await openViewer({ url: `${data.url}/viewer/numbered-rows.lance`, columns: 'label' });
    await cellAt(page, 0, 0).click();
    await page.keyboard.press('Control+a');
    await page.keyboard.press('Control+c');
    await expect(page.getByText('Copied 40,000 cells')).toBeVisible();
    expect(await clipboard(page)).toBe(Array.from({ length: 40_000 }, (_, row) => `row ${row}`).join('\n'));
  });
});
