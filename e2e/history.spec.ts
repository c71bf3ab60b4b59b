import { join } from 'node:path';
import { MemoryStore } from '../engine/io/memory-store.ts';
import { buildPublishedFiles } from '../engine/table/versions/publish.ts';
import { fixtureFiles, writeFiles } from './support/dataset-files.ts';
import { gridOf } from './support/grid.ts';
import { expect, expectAccessible, test } from './support/test.ts';

test('versions are listed, compared, decoded and opened', async ({ page, openViewer }) => {
  await openViewer({ url: 'sample.lance', view: 'history' });
  const versions = page.getByRole('region', { name: 'Versions' }).getByRole('link');
  await expect(versions).toHaveCount(11);
  await expect(versions.first()).toContainText(/v11Delete.*length_cm IS NULL.*2,042 rows.*lance \d.*−4/);

  await versions.nth(1).click();
  await page.getByRole('textbox', { name: 'Against version' }).fill('1');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row', { name: /^Rows/ })).toContainText('1,3002,046+746');
  await expect(page.getByRole('table', { name: 'Schema changes' })).toContainText('Addedlength_in');
  await expectAccessible(page);

  await page.getByRole('radio', { name: 'Transaction' }).check();
  await expect(page.getByRole('region', { name: 'Version 10' })).toContainText('operation "merge"');
  await page.getByRole('radio', { name: 'Manifest' }).check();
  await expect(page.getByRole('region', { name: 'Version 10' })).toContainText('fragments [21]');
  await expectAccessible(page);

  const timeline = page.getByRole('listbox', { name: 'Timeline of versions' });
  await timeline.press('Home');
  await expect(timeline.getByRole('option')).toHaveText(/^Version 1: Create/);
  await timeline.press('Enter');
  await page.getByRole('link', { name: 'Open this version' }).click();
  await expect(gridOf(page)).toHaveAttribute('aria-rowcount', '1301');
});

test('tags and branches are shown, and a branch has a history of its own', async ({ page, openViewer, serve }) => {
  const files = fixtureFiles('refs');
  const folder = test.info().outputPath();
  writeFiles(join(folder, 'refs.lance'), [...files, ...(await buildPublishedFiles(new MemoryStore(files)))]);
  await openViewer({ url: `${(await serve(folder)).url}/refs.lance`, view: 'history' });
  const refs = page.getByRole('table', { name: 'Branches and tags' }).getByRole('row');
  await expect(refs).toHaveCount(1 + [...files.keys()].filter((path) => path.startsWith('_refs/')).length);
  const branch = refs.filter({ hasText: 'Branchfrom version' }).getByRole('link').first();
  const name = await branch.textContent();
  await expect(page.getByRole('region', { name: 'Versions' })).toContainText('↳');
  await branch.click();
  await expect(page).toHaveURL((url) => url.searchParams.get('branch') === name);
  await expect(page.getByRole('region', { name: 'Versions' }).getByRole('link').last()).toContainText(/^v\d+Clone/);
  await expect(refs.getByRole('link', { name: 'main' })).toBeVisible();
});
