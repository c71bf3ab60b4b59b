import { readFileSync } from 'node:fs';
import { cellAt, columnCells, expectCellsLoaded, headerOf } from './support/grid.ts';
import { expect, test } from './support/test.ts';

const EXACT = {
  int64: ['9007199254740993', '-9223372036854775808', '9223372036854775807', '0', '-1'],
  uint64: ['18446744073709551615', '9223372036854775808', '0', '1', '9007199254740993'],
  decimal: ['-0.005', '0.005', '0.000', '-1234.500', '1.000'],
  decimal38: ['9'.repeat(38), `-${'9'.repeat(38)}`, '12345678901234567890123456789012345678', '0', '-1'],
  timestamp_ns: [
    '2023-11-14 22:13:20.123456789',
    '1969-12-31 23:59:59.999999999',
    '1970-01-01 00:00:00',
    '1899-12-31 23:59:59.999999999',
    '2024-07-03 09:46:40',
  ],
  timestamp_new_york: [
    '2023-11-14 17:13:20.123456789-05:00',
    '1969-12-31 18:59:59.999999999-05:00',
    '1969-12-31 19:00:00-05:00',
    '1899-12-31 18:59:59.999999999-05:00',
    '2024-07-03 05:46:40-04:00',
  ],
  date: ['2024-02-29', '1969-12-31', '1970-01-01', '0001-01-01', '9999-12-31'],
  date64: ['2024-02-29', '1969-12-31', '1970-01-01', '1970-01-01', '1970-01-01'],
  time: ['23:59:59.999999999', '00:00:00.000000001', '00:00:00', '01:00:00', '00:00:01'],
  float16: ['0.1', '65504', '-0', 'NaN', '-Infinity'],
  float32: ['0.1', '16777216', '-0', 'NaN', 'Infinity'],
  float64: ['NaN', 'Infinity', '-Infinity', '-0', '0'],
  text: ['""', 'null', 'NaN', '" "', 'naïve 海 🐟'],
};

const panelOf = (page) => page.getByRole('complementary', { name: 'Whole row' });

for (const timezoneId of ['UTC', 'Pacific/Pago_Pago', 'Pacific/Kiritimati']) {
  test.describe(`in a browser in ${timezoneId}`, () => {
    test.use({ timezoneId, viewport: { width: 3200, height: 500 } });

    test('values are exact and whole', async ({ page, openViewer, data }) => {
      await openViewer({ url: `${data.url}/viewer/exact-values.lance`, columns: Object.keys(EXACT).join() });
      for (const [column, texts] of Object.values(EXACT).entries()) {
        await expect(columnCells(page, column)).toHaveText([...texts, 'null']);
      }
      const cutShort = (values) => values.filter((value) => value.scrollWidth > value.clientWidth).length;
      expect(await page.locator('.value').evaluateAll(cutShort)).toBe(0);
    });
  });
}

test('null and NaN do not look like the strings that spell them', async ({ page, openViewer, data }) => {
  await openViewer({ url: `${data.url}/viewer/exact-values.lance`, columns: 'text,float64' });
  const colorAt = (row, column) =>
    cellAt(page, row, column)
      .locator('.value')
      .evaluate((value) => getComputedStyle(value).color);
  expect(await colorAt(5, 0)).not.toBe(await colorAt(1, 0));
  expect(await colorAt(0, 1)).not.toBe(await colorAt(2, 0));
});

test('markup stays text in the grid, the row panel and the schema', async ({ page, openViewer, data }) => {
  const image = '<img src=x onerror="window.injected=1">';
  const elements = page.locator('main :is(img, b, i, script)');
  await openViewer({ url: `${data.url}/viewer/markup.lance`, panel: 1 });
  await expect(headerOf(page, '<b>bold</b>')).toBeVisible();
  await expect(cellAt(page, 0, 0)).toHaveText(image);
  await expect(panelOf(page).getByText(image)).toHaveCount(2);
  await expect(elements).toHaveCount(0);
  await page.getByRole('link', { name: 'Schema' }).click();
  await expect(page.getByRole('rowheader', { name: '<i>key</i>' })).toBeVisible();
  await expect(elements).toHaveCount(0);
});

test('images are thumbnails, vectors are sparklines, and a broken image is bytes', async ({
  page,
  openViewer,
  data,
}) => {
  await openViewer({ url: `${data.url}/viewer/images.lance` });
  for (const row of [0, 1, 2, 3])
    await expect(cellAt(page, row, 1).locator('img')).toHaveJSProperty('naturalWidth', 48);
  await expect(cellAt(page, 5, 1)).toContainText('0x89504e47');
  await expect(cellAt(page, 0, 2).locator('path')).toHaveAttribute('d', /^M0 100L1 83L2 67/);
  await cellAt(page, 1, 0).dblclick();
  await expect(panelOf(page).getByRole('img')).toHaveJSProperty('naturalWidth', 48);
  await panelOf(page).getByText('Bytes').click();
  await expect(panelOf(page).getByText('0000 ff d8 ff')).toBeVisible();
  await panelOf(page).getByText('16 values').click();
  await expect(panelOf(page).locator('.row-member .value').nth(3)).toHaveText('6');
});

test('a 20 MB cell reaches the page only a piece at a time', async ({ page, openViewer, data }) => {
  await openViewer({ url: `${data.url}/viewer/huge-cell.lance` });
  await expectCellsLoaded(page);
  await cellAt(page, 1, 1).dblclick();
  await page.getByRole('textbox', { name: 'Page of text' }).fill('2442');
  await page.keyboard.press('Enter');
  await expect(panelOf(page).locator('.row-text')).toHaveText('0123456789'.repeat(333).slice(2));
  expect((await page.content()).length).toBeLessThan(100_000);

  await page.getByRole('button', { name: 'Next row' }).click();
  await page.getByRole('button', { name: 'Next page of bytes' }).click();
  await expect(panelOf(page).getByText('0000080 80 81 82')).toBeVisible();
  const [saved] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Download bytes').click()]);
  const whole = Buffer.alloc(20e6, Uint8Array.from(Array(250).keys()));
  expect(readFileSync(await saved.path()).equals(whole)).toBe(true);
});
