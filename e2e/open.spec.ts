import { join } from 'node:path';
import { fixtureFiles, withVersion, writeFiles, zipOf } from './support/dataset-files.ts';
import { fixturePath } from './support/fixtures.ts';
import { withIndexPages } from './support/odd-hosts.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const table = fixtureFiles('manifest-names-v1');
const cell = (page, name) => page.getByRole('gridcell', { name, exact: true });
const expectNewest = (page) => expect(cell(page, 'row 104')).toBeVisible();
const scratch = (name, files) => writeFiles(test.info().outputPath(name), files);

/** A real drop from the desktop, so that the page gets Chromium's own directory entries. */
async function drop(page, ...files) {
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
  const devtools = await page.context().newCDPSession(page);
  const drag = (type) =>
    devtools.send('Input.dispatchDragEvent', {
      type,
      x: 30,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  await expect(async () => {
    await drag('dragEnter');
    await drag('dragOver');
    await expect(page.getByText('Drop to open')).toBeVisible({ timeout: 1000 });
  }).toPass();
  await drag('drop');
}

async function pick(page, button, path) {
  const choosing = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: button }).click();
  await (await choosing).setFiles(path);
}

test('the start page opens the sample in one click, and Back returns to it', async ({ page, openViewer }) => {
  await openViewer();
  await expect(page.getByRole('heading', { name: 'See inside a Lance dataset' })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Open the sample' }).click();
  await expect(page.getByRole('grid')).toBeVisible();
  await page.goBack();
  await expect(page.getByLabel('Dataset URL')).toBeVisible();
});

test('opens a typed address, and says why a path on disk cannot be one', async ({ page, data, openViewer }) => {
  await openViewer();
  await page.getByLabel('Dataset URL').fill('/Users/me/table.lance');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Drop the folder here');
  await page.getByLabel('Dataset URL').fill(` "${data.url}/tables/manifest-names-v2.lance/" `);
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await expectNewest(page);
  await page.reload();
  await expectNewest(page);
});

test('a dropped folder with 300 versions opens the newest, and has them all', async ({ page, openViewer }) => {
  const manifestOf = (version) => withVersion(table.get(`_versions/${version === 300 ? 3 : 1}.manifest`), version);
  const manifests = Array.from({ length: 300 }, (_, index) => [
    `_versions/${index + 1}.manifest`,
    manifestOf(index + 1),
  ]);
  await openViewer();
  await drop(page, scratch('long.lance', [...table, ...manifests]));
  await expectNewest(page);
  await expect(page.getByRole('contentinfo')).toContainText('version 300');
  await page.evaluate(() => {
    history.pushState(null, '', `${location.search}&version=301`);
    dispatchEvent(new PopStateEvent('popstate'));
  });
  await expect(page.getByRole('alert')).toContainText('The oldest is 1 and the newest is 300');
});

test('a drop replaces the open dataset: a bare data file, a zip, the contents of a folder', async ({
  page,
  openViewer,
}) => {
  const [dataPath] = [...table].find(([path, bytes]) => path.startsWith('data/') && bytes.includes('row 24'));
  const folder = fixturePath('manifest-names-v1');
  await openViewer();
  await drop(page, join(folder, dataPath));
  await expect(cell(page, 'row 10')).toBeVisible();
  await drop(
    page,
    join(scratch('zip', [['t.zip', await zipOf(fixtureFiles('manifest-names-v2', 't.lance/'))]]), 't.zip'),
  );
  await expectNewest(page);
  await drop(page, join(folder, 'data'));
  await expect(page.getByRole('alert')).toContainText(/data folder.*Open the folder above it/);
  await drop(page, join(folder, 'data'), join(folder, '_versions'));
  await expectNewest(page);
});

test('opens a picked folder and a picked zip, and forgets them on reload', async ({ page, openViewer }) => {
  await openViewer();
  await pick(page, 'Choose a folder', fixturePath('manifest-names-v1'));
  await expectNewest(page);
  await page.reload();
  await expect(page.getByText('Drop or pick them again')).toBeVisible();
  await pick(page, 'Choose a file', join(scratch('zip', [['t.zip', await zipOf(table, { level: 0 })]]), 't.zip'));
  await expectNewest(page);
});

test('an empty newest manifest leads to the version before it', async ({ page, openViewer }) => {
  await openViewer();
  await pick(page, 'Choose a folder', scratch('t.lance', [...table, ['_versions/4.manifest', '']]));
  await expect(page.getByRole('alert')).toContainText(/version 4 is empty.*Open version 3/);
  await page.getByLabel('Version or tag').fill('3');
  await page.keyboard.press('Enter');
  await expectNewest(page);
});

test('a database lists its tables page by page, by address and dropped', async ({ page, serve, openViewer }) => {
  const others = Array.from({ length: 110 }, (_, index) => [`a${index}.lance/_versions/1.manifest`, '']);
  const folder = scratch('db', [...others, ...fixtureFiles('manifest-names-v1', 'z <b>#1.lance/')]);
  const openLast = async () => {
    await expect(page.getByRole('listitem')).toHaveCount(100);
    await page.getByRole('button', { name: 'Show more' }).click();
    await expect(page.getByRole('listitem')).toHaveCount(111);
    await expectAccessible(page);
    await page.getByRole('button', { name: 'z <b>#1' }).click();
    await expectNewest(page);
  };
  await openViewer({ url: (await serve(folder, { intercept: withIndexPages(folder) })).url });
  await openLast();
  await drop(page, folder);
  await openLast();
  await page.goBack();
  await expect(page.getByRole('heading', { name: 'Tables' })).toBeVisible();
});
