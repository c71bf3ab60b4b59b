import { expect, expectAccessible, repositoryPath, test } from './support/test.ts';
import {
  button,
  csvFile,
  expectRowCount,
  failAtStep,
  importFromStart,
  pick,
  rowCells,
  showView,
  storedFiles,
} from './support/workspace.ts';

const FIRST = csvFile('t.csv', 'n\n1\n2\n');
const MORE = csvFile('more.csv', 'n\n3\n');
const manifestsIn = (files) => Object.keys(files).filter((path) => path.endsWith('.manifest'));

async function readyToAppend(page, file = MORE) {
  await showView(page, 'Change');
  await pick(page, 'Append a file', file);
  await expect(button(page, 'Append')).toBeEnabled();
}

test('datasets are listed, renamed and deleted', async ({ page, openViewer }) => {
  await openViewer();
  await importFromStart(page, FIRST);
  await openViewer();
  await importFromStart(page, FIRST);
  await button(page, 'Local datasets').click();
  await expect(page.getByText(/of .* used/)).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Rename t-2').click();
  await page.getByLabel('New name').fill('t');
  await button(page, 'Rename').click();
  await expect(page.getByRole('alert')).toContainText('already a local dataset named "t"');
  await page.getByLabel('New name').fill('é');
  await button(page, 'Rename').click();
  await expect(page).toHaveURL(/workspace=%C3%A9/);
  await expectRowCount(page, 2);
  await openViewer();
  for (const name of ['é', 't']) {
    await button(page, `Delete ${name}`).click();
    await button(page, 'Delete').click();
    await expect(button(page, 'Delete')).toBeHidden();
  }
  await expect(page.getByText('None yet')).toBeVisible();
  expect(await storedFiles(page)).toEqual({});
});

test('two tabs that append at once both land', async ({ page, context, openViewer }) => {
  await openViewer();
  await importFromStart(page, FIRST);
  const other = await context.newPage();
  await other.goto(page.url());
  await expect(rowCells(other, 1)).toHaveText(['2']);
  await readyToAppend(page);
  await readyToAppend(other, csvFile('other.csv', 'n\n3\n3\n'));
  // Both queue behind the dataset's lock, and set off together.
  const id = Object.keys(await storedFiles(page))[0].split('/')[3];
  await page.evaluate(
    (name) =>
      void navigator.locks.request(name, () => new Promise((release) => Object.assign(globalThis, { release }))),
    `lancelet/use/${id}`,
  );
  for (const tab of [page, other]) await button(tab, 'Append').click();
  await expect.poll(() => page.evaluate(async () => (await navigator.locks.query()).pending.length)).toBe(2);
  await page.evaluate(() => globalThis.release());
  for (const tab of [page, other]) await expect(button(tab, 'See the rows')).toBeVisible();
  await button(other, 'See the rows').click();
  await expect(other.getByRole('gridcell')).toHaveText(['1', '2', '3', '3', '3']);
  expect(manifestsIn(await storedFiles(page))).toHaveLength(3);
});

test('a quota that runs out at any step leaves the last version whole', async ({ page, openViewer }) => {
  test.slow();
  await openViewer();
  await importFromStart(page, FIRST);
  await readyToAppend(page);
  const before = await storedFiles(page);
  let step = 0;
  for (; ; step++) {
    const hasFailed = await failAtStep(page, step, 'quota');
    await button(page, 'Append').click();
    await expect.poll(hasFailed).toBe(true);
    await expect(page.getByText(/storage for this site is full|is now at version 2/)).toBeVisible();
    // Only the version hint is written after the commit, and it may be lost.
    if (await button(page, 'See the rows').isVisible()) break;
    expect(await storedFiles(page), `step ${step}`).toEqual(before);
  }
  expect(step).toBeGreaterThan(10);
  await button(page, 'See the rows').click();
  await expect(page.getByRole('gridcell')).toHaveText(['1', '2', '3']);
});

test("the browser's own quota stops an import with a clear message", async ({
  page,
  context,
  openViewer,
  viewerUrl,
}) => {
  await openViewer();
  const session = await context.newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(viewerUrl).origin, quotaSize: 20_000 });
  await pick(
    page,
    'Import a file',
    csvFile('big.csv', `n\n${Array.from({ length: 20_000 }, (_, row) => Math.sin(row)).join('\n')}`),
  );
  await button(page, 'Import').click();
  await expect(page.getByRole('alert')).toContainText('storage for this site is full');
  expect(await storedFiles(page)).toEqual({});
});

test('a worker killed at any step leaves a whole version, and leftovers that can be reclaimed', async ({
  page,
  openViewer,
}) => {
  test.slow();
  await openViewer();
  await importFromStart(page, FIRST);
  const before = await storedFiles(page);
  for (let step = 0; ; step++) {
    await readyToAppend(page);
    const hasFailed = await failAtStep(page, step, 'kill', ['flush', 'move']);
    await button(page, 'Append').click();
    await expect.poll(hasFailed).toBe(true);
    page.once('dialog', (dialog) => dialog.accept());
    await openViewer({ workspace: 't' });
    const isCommitted = manifestsIn(await storedFiles(page)).length === 2;
    await expect(page.getByRole('gridcell')).toHaveText(isCommitted ? ['1', '2', '3'] : ['1', '2']);
    page.removeAllListeners('dialog');
    if (isCommitted) return expect(step).toBeGreaterThan(3);
    await button(page, 'Local datasets').click();
    await page.getByRole('button', { name: 'Reclaim' }).click();
    await expect(page.getByRole('button', { name: 'Reclaim' })).toBeHidden();
    expect(await storedFiles(page), `step ${step}`).toEqual(before);
    await page.keyboard.press('Escape');
  }
});

test('a tab closed during its first import leaves no dataset', async ({ page, context, openViewer, viewerUrl }) => {
  const doomed = await context.newPage();
  await doomed.goto(viewerUrl);
  await pick(doomed, 'Import a file', FIRST);
  await expect(button(doomed, 'Import')).toBeEnabled();
  await openViewer();
  await page.evaluate(() => void navigator.locks.request('lancelet/names', () => new Promise(() => {})));
  await button(doomed, 'Import').click();
  await expect(doomed.getByText('2 of 2 rows')).toBeVisible();
  await doomed.close();
  await expect(async () => {
    await page.reload();
    await page.getByRole('button', { name: 'Reclaim' }).click({ timeout: 5000 });
  }).toPass();
  await expect(page.getByText('None yet')).toBeVisible();
  await expect.poll(() => storedFiles(page).catch(() => 'changing')).toEqual({});
});

test('without storage, viewing works and writing says why it cannot', async ({ page, openViewer }) => {
  await openViewer({ url: 'sample.lance' });
  await expect(rowCells(page, 0).first()).toBeVisible();
  await page.workers()[0].evaluate(() => {
    navigator.storage.getDirectory = () => Promise.reject(new DOMException('Denied', 'SecurityError'));
  });
  await showView(page, 'Change');
  await expect(page.getByText('the browser blocks storage for this page')).toBeVisible();
  await button(page, 'Lancelet start page').click();
  await pick(page, 'Import a file', FIRST);
  await expect(page.getByRole('cell', { name: '2' })).toBeVisible();
  await expect(page.getByRole('dialog')).toContainText('the browser blocks storage for this page');
  await expect(button(page, 'Import')).toBeDisabled();
});

async function copyAndDeleteFirstRow(page) {
  await expect(rowCells(page, 1).first()).toHaveText(/\d/);
  const second = await rowCells(page, 1).first().textContent();
  await showView(page, 'Change');
  await button(page, 'Work on a copy').click();
  await page.getByLabel('Rows to delete').fill('0');
  await button(page, 'Delete 1 row').click();
  await page.getByRole('link', { name: 'See the rows' }).click();
  await expect(rowCells(page, 0).first()).toHaveText(second);
  return second;
}

test('a copy stores only new files and no signature, and asks for a source that is gone', async ({ page, serve }) => {
  test.slow();
  const viewer = await serve(repositoryPath('dist/app'));
  const source = await serve(repositoryPath('public'));
  await page.goto(`${viewer.url}/index.html`);
  await page.getByLabel('Dataset URL').fill(`${source.url}/sample.lance?sig=SECRET`);
  await button(page, 'Open').click();
  const second = await copyAndDeleteFirstRow(page);
  const files = await storedFiles(page);
  expect(Object.keys(files).filter((path) => path.includes('/data/'))).toEqual([]);
  expect(JSON.stringify(files)).toContain('sample.lance');
  expect(JSON.stringify(files)).not.toContain('SECRET');
  expect(source.log.filter(({ method }) => !['GET', 'HEAD', 'OPTIONS'].includes(method))).toEqual([]);

  await page.route(`${source.url}/**`, (route) =>
    route.fulfill({ status: 404, headers: { 'Access-Control-Allow-Origin': '*' } }),
  );
  await page.reload();
  await expect(page.getByRole('dialog', { name: 'Where is sample.lance?' })).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel('Address of the source').fill(`${viewer.url}/sample.lance`);
  await button(page, 'Use this address').click();
  await expect(rowCells(page, 0).first()).toHaveText(second);
  await page.reload();
  await expect(rowCells(page, 0).first()).toHaveText(second);
});

test('a copy of a dropped folder asks for it after a reload', async ({ page, openViewer }) => {
  await openViewer();
  await pick(page, 'Choose a folder', repositoryPath('public/sample.lance'));
  const second = await copyAndDeleteFirstRow(page);
  await page.reload();
  await pick(page, 'Choose the folder', repositoryPath('public/sample.lance'));
  await expect(rowCells(page, 0).first()).toHaveText(second);
});
