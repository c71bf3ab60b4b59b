import { readFileSync } from 'node:fs';
import { expect, expectAccessible, repositoryPath, test } from './support/test.ts';
import { button, expectRowCount, showView, storedFiles } from './support/workspace.ts';

// The sample has 21 fragments. An index covers 0 to 3, and 4 to 6 have lost two fifths of their rows.
const SAMPLE = { url: 'sample.lance', view: 'compaction' };

const plan = (page) => page.getByRole('region', { name: 'Plan' });
const figure = (page, name) => plan(page).locator('dt', { hasText: name }).locator('+ dd');
const picture = (page) => page.getByRole('listbox', { name: 'Fragments, their tasks' });
const strategy = (page, name) => page.getByRole('checkbox', { name, exact: true });
const compared = (page, name) =>
  page
    .getByRole('table', { name: 'Strategies' })
    .getByRole('row')
    .filter({ has: page.getByRole('link', { name, exact: true }) })
    .getByRole('cell');
const reasons = (page) => page.getByRole('region', { name: 'Why' }).getByRole('listitem');
const expectParam = (page, name, value) => expect.poll(() => new URL(page.url()).searchParams.get(name)).toBe(value);

async function workOnCopy(page) {
  await button(page, 'Run on a copy').click();
  await button(page, 'Work on a copy').click();
  await expect(button(page, 'Run')).toBeEnabled();
}

test('plans a remote dataset from its metadata, and says why for each fragment', async ({
  page,
  openViewer,
  serve,
}) => {
  const host = await serve(repositoryPath('public'));
  await openViewer({ ...SAMPLE, url: `${host.url}/sample.lance`, target: '100' });
  await expect(reasons(page)).toHaveText([
    'Taken: small, with neighbours to join 16',
    'Taken: deleted share is over the threshold 3',
    'Left: large enough already 2',
  ]);
  await expect(figure(page, 'Fragments')).toHaveText('21 → 5');
  await expect(figure(page, 'Written')).toContainText('≈');
  await expect(figure(page, 'Read')).not.toContainText('≈');

  await picture(page).focus();
  for (let i = 0; i < 4; i++) await page.keyboard.press('ArrowRight');
  await expect(picture(page).getByRole('option')).toContainText(
    /Fragment 4.*10 deleted \(40%\).*In no index.*deleted share is over the threshold.*Task 2: 6 fragments/,
  );
  await page.keyboard.press('Enter');
  await expectParam(page, 'fragment', '4');
  await page.getByText('Tasks as a table').click();
  await expect(page.getByRole('table', { name: 'Tasks' }).getByRole('row')).toContainText([
    'Task',
    '1 to 3',
    '4 to 9',
    '11 to 20',
  ]);
  await expect(compared(page, 'Incremental').first()).toHaveText('21 → 5');
  await expectAccessible(page);
  expect(host.log.filter(({ path }) => path.includes('/data/'))).toEqual([]);
});

test('sliders replan, and the address brings every setting back', async ({ page, openViewer }) => {
  await openViewer(SAMPLE);
  await expect(figure(page, 'Fragments')).toHaveText('21 → 2');
  await page.getByRole('slider', { name: 'Target size' }).press('Home');
  await expect(figure(page, 'Deleted rows removed')).toHaveText('30');
  await page.getByRole('slider', { name: 'Deletion threshold' }).press('End');
  await expect(plan(page).getByRole('status')).toHaveText('Nothing to rewrite with these settings');
  await page.getByLabel('Target size, exact').fill('1,000');
  await reasons(page).filter({ hasText: 'Taken' }).getByRole('button').click();
  await page.getByLabel('Exclude from the plan').check();
  await expect(reasons(page).filter({ hasText: 'excluded by id' })).toBeVisible();
  await page.getByLabel('Bytes').check();
  await button(page, 'Zoom in').click();
  await expectParam(page, 'magnify', '2');

  await page.reload();
  await expect(figure(page, 'Fragments')).toHaveText('21 → 4');
  await expect(page.getByLabel('Deletion threshold, exact')).toHaveValue('100');
  await expect(page.getByLabel('Bytes')).toBeChecked();
  await picture(page).press('End');
  await expectParam(page, 'around', '20');
  await button(page, 'Reset').click();
  await expect(figure(page, 'Fragments')).toHaveText('21 → 2');
});

test('strategies compare side by side and combine', async ({ page, openViewer }) => {
  await openViewer({ ...SAMPLE, budgetIn: 'fragments', budget: '3' });
  await expect(compared(page, 'Default').first()).toHaveText('21 → 2');
  await expect(compared(page, 'I/O-bounded').first()).toHaveText('21 → 19');
  await expect(compared(page, 'Deletion-only')).toContainText(['21 → 18', '48']);
  await strategy(page, 'Deletion-only').check();
  await strategy(page, 'I/O-bounded').check();
  await expect(compared(page, 'I/O-bounded + Deletion-only')).toContainText(['21 → 19', '30']);
  await expect(figure(page, 'Deleted rows removed')).toHaveText('30');

  await page.getByRole('link', { name: 'Incremental', exact: true }).click();
  await page.getByLabel('Changed since version, exact').fill('11');
  await expect(reasons(page)).toHaveText(['Left: unchanged since the starting version 21']);
  await expect(button(page, 'Run on a copy')).toBeDisabled();
});

test('a setting that the planner refuses can be undone', async ({ page, openViewer }) => {
  await openViewer({ ...SAMPLE, strategy: 'incremental', since: '99' });
  await expect(plan(page).getByRole('alert')).toContainText('Version 99 is after the open one');
  await button(page, 'Reset').click();
  await expect(figure(page, 'Fragments')).toHaveText('21 → 2');
});

test('runs on a copy, sets actual against predicted, and cleans up', async ({ page, openViewer }) => {
  await openViewer({ ...SAMPLE, target: '100' });
  await workOnCopy(page);
  await button(page, 'Run').click();
  await expect(page.getByRole('heading', { name: 'Compacted into version 12' })).toBeVisible();
  const line = (name) =>
    page.getByRole('table', { name: 'Actual against' }).getByRole('row', { name }).getByRole('cell');
  await expect(line('Fragments after')).toHaveText(['5', '5', 'none']);
  await expect(line('Deleted rows removed')).toHaveText(['36', '36', 'none']);
  await expect(line(/^Written/)).toHaveText([/^≈ \d/, /^\d.* kB$/, /%$/]);
  await expect(page.getByText('Would remove 1 version')).toBeVisible();
  await expectAccessible(page);

  await button(page, 'Plan again').click();
  await button(page, 'Reset').click();
  await button(page, 'Run').click();
  await expect(page.getByRole('heading', { name: 'Compacted into version 13' })).toBeVisible();
  const dataFiles = async () => Object.keys(await storedFiles(page)).filter((path) => path.includes('/data/'));
  expect(await dataFiles()).toHaveLength(4);
  await expect(page.getByText('Would remove 2 versions')).toBeVisible();
  await button(page, 'Clean up').click();
  await button(page, 'Remove').click();
  await expect(page.getByText('Removed 2 versions')).toBeVisible();
  await expect(page.getByText('Nothing to remove.')).toBeVisible();
  expect(await dataFiles()).toHaveLength(1);
  await showView(page, 'Rows');
  await expectRowCount(page, 2042);
});

test('a run goes on behind another view, and cancelling it leaves nothing', async ({ page, openViewer, serve }) => {
  let stall: Promise<void> | undefined;
  let release = () => {};
  const intercept = ({ url }) => url.includes('/data/') && stall;
  const host = await serve(repositoryPath('public'), { intercept });
  await openViewer({ ...SAMPLE, url: `${host.url}/sample.lance` });
  await workOnCopy(page);
  const before = await storedFiles(page);
  stall = new Promise((resolve) => {
    release = resolve;
  });
  await button(page, 'Run').click();
  await expect(page.getByRole('progressbar', { name: 'Compacting: 0 of 2 tasks done' })).toBeVisible();
  await expect(page.getByRole('slider', { name: 'Target size' })).toBeDisabled();
  await showView(page, 'Schema');
  await showView(page, 'Compaction');
  await button(page, 'Cancel').click();
  await expect(page.getByText('Cancelled. The table is as it was.')).toBeVisible();
  expect(Object.keys(await storedFiles(page))).toEqual(Object.keys(before));
  release();
  await button(page, 'Run').click();
  await expect(page.getByRole('heading', { name: 'Compacted into version 12' })).toBeVisible();
});

test('saves the picture, and fits a narrow embed', async ({ page, openViewer }) => {
  await page.setViewportSize({ width: 360, height: 480 });
  await openViewer({ ...SAMPLE, embed: '1', theme: 'dark', strategy: 'io,incremental' });
  await expect(picture(page)).toBeInViewport({ ratio: 1 });
  await expect(compared(page, 'Default').first()).toBeVisible();
  expect(await page.locator('.shell-view').evaluate((view) => view.scrollWidth - view.clientWidth)).toBe(0);
  await expectAccessible(page);
  await button(page, 'Export').click();
  const download = page.waitForEvent('download');
  await button(page, 'Picture').click();
  const png = readFileSync(await (await download).path());
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 1840]);
});

test('only=picture leaves the picture and its figures', async ({ page, openViewer }) => {
  await openViewer({ ...SAMPLE, embed: '1', only: 'picture', target: '100' });
  await expect(picture(page)).toBeVisible();
  await expect(page.getByText('21 → 5')).toHaveCount(1);
  await expect(page.getByRole('slider')).toHaveCount(0);
});

test('a table without fragments has nothing to compact', async ({ page, openViewer, data }) => {
  await openViewer({ url: `${data.url}/tables/no-rows.lance`, view: 'compaction' });
  await expect(page.getByText('Nothing to compact')).toBeVisible();
});
