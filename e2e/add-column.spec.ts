import { expect, expectAccessible, test } from './support/test.ts';
import { button, csvFile, pick, rowCells, storedFiles } from './support/workspace.ts';

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

async function openCopy(page, openViewer, url) {
  await openViewer({ url, view: 'change' });
  await button(page, 'Work on a copy').click();
  await expect(page.getByRole('heading', { name: 'Add a column' })).toBeVisible();
}

test('a dropped file goes to the rows by position, with nulls in the gaps', async ({ page, openViewer, data }) => {
  await openCopy(page, openViewer, `${data.url}/tables/many-fragments.lance`);
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'labels.csv'));
      return transfer;
    },
    `name,label\n${lines(20, (i) => `x,label ${i}`)}`,
  );
  await page.getByText('Drop a file of values here').dispatchEvent('drop', { dataTransfer });
  await expect(page.getByLabel('Name in the table')).toHaveValue('label');
  await page.getByLabel('Name in the table').fill('name');
  await expect(page.getByRole('alert')).toHaveText('The table already has a column of this name.');
  await page.getByLabel('Name in the table').fill('label');
  await page.getByLabel('First row').fill('190');
  await expect(page.getByText('The file has 20 values, but there are only 10 rows')).toBeVisible();
  await expect(button(page, 'Add the column')).toBeDisabled();
  await page.getByLabel('First row').fill('2');
  await expectAccessible(page);

  await button(page, 'Add the column').click();
  await expect(page.getByText('with 20 values, and null in 180 other rows')).toBeVisible();
  await page.getByText('Parts and fragments as a table').click();
  await expect(page.getByRole('table', { name: 'Parts and fragments' }).getByRole('row')).toContainText([
    /Part 1.*20 values/,
    /Fragment 0.*7 values, 2 rows without/,
    /Fragment 1.*9 values, 0 rows without/,
    /Fragment 2.*4 values, 5 rows without/,
  ]);
  await expectAccessible(page);
  await button(page, 'See the column').click();
  await expect(rowCells(page, 1)).toHaveText(['1', 'row 1', 'null']);
  await expect(rowCells(page, 9)).toHaveText(['9', 'row 9', 'label 7']);
});

test('a wrong row id leaves nothing behind, and right ones may come in any order', async ({
  page,
  openViewer,
  data,
}) => {
  await openCopy(page, openViewer, `${data.url}/features/row-ids-stable.lance`);
  const before = Object.keys(await storedFiles(page));
  // The first part is staged before the second meets row 5, which was deleted.
  await pick(page, 'Choose a file', csvFile('late.csv', `_rowid,score\n${lines(400, (i) => `${100 + i},1`)}\n5,1`));
  await button(page, 'Add the column').click();
  await expect(page.getByRole('alert')).toContainText('No live row of version 6 has the id 5');
  expect(Object.keys(await storedFiles(page))).toEqual(before);
  await button(page, 'Close').click();

  await pick(page, 'Choose a file', csvFile('scores.csv', 'score,key\n0.5,6\n1.5,0'));
  await page.getByLabel('Match rows').selectOption({ label: 'By row id in key' });
  await button(page, 'Add the column').click();
  await button(page, 'See the column').click();
  await expect(rowCells(page, 0)).toHaveText(['0', '1.5']);
  await expect(rowCells(page, 1)).toHaveText(['2', 'null']);
  await expect(rowCells(page, 3)).toHaveText(['6', '0.5']);
});

test('an expression is tried as it is typed, and then computed for every row', async ({ page, openViewer, data }) => {
  await openCopy(page, openViewer, `${data.url}/tables/many-fragments.lance`);
  await button(page, 'Compute from an expression').click();
  await page.getByLabel('Name in the table').fill('triple');
  await page.getByLabel('Expression').fill('3 * idd');
  await expect(page.locator('mark')).toHaveText('idd');
  await expect(button(page, 'Add the column')).toBeDisabled();
  await page.getByLabel('Expression').fill('3 * id');
  await expect(
    page.getByRole('table', { name: 'The first rows' }).getByRole('row').last().getByRole('cell'),
  ).toHaveText(['5', '15']);
  await expectAccessible(page);
  await button(page, 'Add the column').click();
  await button(page, 'See the column').click();
  await expect(rowCells(page, 10)).toHaveText(['10', 'row 10', '30']);
});
