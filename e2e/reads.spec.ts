import { expect, expectAccessible, repositoryPath, test } from './support/test.ts';

test("the waterfall agrees with the server's own log", async ({ page, openViewer, serve }) => {
  const host = await serve(repositoryPath('public'));
  await openViewer({ url: `${host.url}/sample.lance`, view: 'reads' });
  await page.getByRole('textbox', { name: 'Rows to read' }).fill('3, 700-710, 1200');
  await expect(page.getByRole('table', { name: 'Requests' })).toContainText('manifest');

  await page.getByRole('button', { name: 'Read', exact: true }).click();
  await expect(page.getByRole('listbox', { name: 'Pages of the read' })).toBeVisible();
  await page.getByRole('button', { name: 'Show all' }).click();

  const served = host.log
    .filter(({ path }) => /\/(data|_deletions)\//.test(path))
    .map(({ path, start, end }) => `${path.replace('/sample.lance/', '')} ${start} ${end}`);
  expect(served.length).toBeGreaterThan(5);
  const lines = page.getByRole('table', { name: 'Requests' }).getByRole('button', { name: /\.(lance|arrow)$/ });
  await expect(lines).toHaveCount(served.length);
  const shown = [];
  const detail = page.getByRole('region', { name: 'Selected request' });
  for (const line of await lines.all()) {
    await line.click();
    await expect(line).toHaveAttribute('aria-expanded', 'true');
    const [, path, start, end] = /^(.*?)bytes ([\d,]+)–([\d,]+)/.exec(await detail.textContent());
    shown.push(`${path} ${start} ${end}`.replaceAll(',', ''));
  }
  expect(shown.sort()).toEqual(served.sort());
  await expectAccessible(page);
  await detail.getByRole('link', { name: 'Show on the file map' }).click();
  await expect(page.getByRole('heading', { name: 'File map' })).toBeVisible();
});

test('a schedule is in row-major order, and bad rows are refused', async ({ page, openViewer }) => {
  await openViewer({ url: 'sample.lance', view: 'reads', read: '1289-1290', readColumn: 'name' });
  await page.getByText('Schedule as a table').click();
  await expect(page.getByRole('table', { name: 'Schedule' }).getByRole('row')).toHaveText([
    /^Turn/,
    /^11,289name, page 0 in fragment 0chunk table, then chunks/,
    /^21,290name, page 0 in fragment 1/,
  ]);
  for (const [rows, message] of [
    ['9-3', 'rising ranges'],
    ['5000', 'The table has 2042 rows'],
  ]) {
    await page.getByRole('textbox', { name: 'Rows to read' }).fill(rows);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('alert')).toContainText(message);
  }
});
