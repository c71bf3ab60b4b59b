import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { CONTENT_SECURITY_POLICY } from '../scripts/viewer-plugins.ts';
import { findChromium } from './support/chromium.ts';
import { cellAt, expectCellsLoaded, goToRow } from './support/grid.ts';
import { iframe, test } from './support/host-page.ts';
import { expect, expectAccessible, repositoryPath } from './support/test.ts';
import { button, showView } from './support/workspace.ts';

/** Opens each view by the compact layout's picker, and waits until it has shown something other than an error. */
async function walkViews(frame, check = async () => {}) {
  const picker = frame.getByLabel('View', { exact: true });
  await expectCellsLoaded(frame);
  for (const label of await picker.locator('option').allTextContents()) {
    await picker.selectOption({ label });
    await expect(frame.locator('.shell-view :is(.panel, .grid)').first()).toBeVisible();
    await expect(frame.locator('[data-loading]')).toHaveCount(0);
    await expect(frame.getByRole('alert'), label).toHaveCount(0);
    await check(label);
  }
}

test('every view fits 360 px in a sandbox on another site, and asks no third party', async ({
  page,
  embed,
  viewerUrl,
}) => {
  const origins = new Set();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  const frame = await embed({ url: 'sample.lance' }, { width: 360, crossSite: true });
  await walkViews(frame, async (label) => {
    for (const selector of ['html', '.shell-view']) {
      const overflow = await frame.locator(selector).evaluate((box) => box.scrollWidth - box.clientWidth);
      expect.soft(overflow, `${label}: ${selector}`).toBe(0);
    }
  });
  await expect(frame.getByRole('link', { name: 'Open in full' })).toBeInViewport({ ratio: 1 });
  expect([...origins]).toEqual([new URL(page.url()).origin, new URL(viewerUrl).origin]);
});

test('the built page carries the policy, and it binds without any header', async ({ context, serve }) => {
  expect(readFileSync(repositoryPath('dist/app/index.html'), 'utf8')).toContain(CONTENT_SECURITY_POLICY);
  const [viewer, other] = [await serve(repositoryPath('dist/app')), await serve(repositoryPath('dist/app'))];
  const page = await context.newPage();
  await page.goto(`${viewer.url}/?url=sample.lance`);
  await expectCellsLoaded(page);
  await expect(page.addScriptTag({ url: `${other.url}/lancelet-viewer.js` })).rejects.toThrow();
  expect(other.log).toEqual([]);
});

test('with storage blocked every view works, and writing says why it cannot', async ({ embed }, testInfo) => {
  const profile = testInfo.outputPath('profile');
  mkdirSync(join(profile, 'Default'), { recursive: true });
  const blockSiteData = { profile: { default_content_setting_values: { cookies: 2 } } };
  writeFileSync(join(profile, 'Default/Preferences'), JSON.stringify(blockSiteData));
  const context = await chromium.launchPersistentContext(profile, { executablePath: findChromium() });
  try {
    const errors = [];
    context.on('weberror', (error) => errors.push(error.error()));
    const frame = await embed({ url: 'sample.lance' }, { width: 600, crossSite: true, target: context.pages()[0] });
    await walkViews(frame);
    await frame.getByLabel('View', { exact: true }).selectOption('change');
    await expect(frame.getByText('the browser blocks storage for this page')).toBeVisible();
    expect(errors).toEqual([]);
  } finally {
    await context.close();
  }
});

test("several viewers leave the host's focus, scroll position and history alone", async ({
  page,
  openHost,
  viewerUrl,
}) => {
  const places = [
    { cell: '300,id', panel: 1 },
    { view: 'storage', locate: '300,id' },
    { view: 'storage', fragment: 1 },
    { view: 'history', commit: 1 },
    { view: 'compaction', fragment: 5 },
    { summary: 'depth_m' },
    { filter: 'depth_m >' },
  ];
  const frames = places.map((place) => iframe(viewerUrl, { url: 'sample.lance', ...place }));
  await openHost(() => `<input autofocus><div style="height:400px"></div>${frames.join('')}`);
  const hostState = () => page.evaluate(() => [scrollY, history.length, location.href]);
  const before = await hostState();
  const [grid, ...others] = places.map((_, index) => page.frameLocator('iframe').nth(index));
  await expect(grid.getByRole('heading', { name: 'Row 300' })).toBeVisible();
  for (const frame of others) {
    await expect(frame.locator('.panel, .dialog, [role=alert]').filter({ visible: true }).first()).toBeVisible();
    await expect(frame.locator('[data-loading]')).toHaveCount(0);
  }
  await expect(page.locator('input')).toBeFocused();
  expect(await hostState()).toEqual(before);

  // The lower part of this frame is below the fold, where a careless focus() would scroll to.
  await goToRow(grid, 1000);
  await expect(cellAt(grid, 1000, 0)).toBeVisible();
  await page.mouse.click(150, 680);
  await showView(grid, 'Schema');
  await expect(grid.getByRole('heading', { name: 'Columns' })).toBeVisible();
  expect(await hostState()).toEqual(before);
});

test('in a bare sandbox copying works, and a blocked tab or download is explained', async ({ page, embed }) => {
  const frame = await embed({ url: 'sample.lance', cell: '1,id', panel: 1 }, { crossSite: true });
  await frame
    .getByRole('button', { name: /Download|Save/ })
    .first()
    .click();
  await expect(frame.getByText('this page blocks downloads')).toBeVisible();

  await frame.getByRole('link', { name: 'Open in full' }).click();
  const link = await frame.getByRole('textbox', { name: 'Link' }).inputValue();
  expect([...new URL(link).searchParams.keys()].filter((name) => name !== 'row')).toEqual(['url', 'cell', 'panel']);
  await button(frame, 'Copy the link').click();
  await expect(button(frame, 'Copied')).toBeVisible();
  await page.evaluate(() => document.body.prepend(document.createElement('input')));
  await page.locator('input').press('ControlOrMeta+v');
  await expect(page.locator('input')).toHaveValue(link);
});

test('one part shows alone, and opens in full', async ({ page, context, openViewer }) => {
  await openViewer({ url: 'sample.lance', embed: 1, view: 'storage', locate: '0,id', only: 'encoding' });
  await expect(page.getByRole('heading')).toHaveText(['Encoding', 'sample.lance']);
  await expect(page.getByRole('navigation')).toHaveCount(0);
  await expectAccessible(page);
  const opening = context.waitForEvent('page');
  await page.getByRole('link', { name: 'Open in full' }).click();
  const tab = await opening;
  await expect(tab.getByRole('heading', { name: 'Layout' })).toBeVisible();
  expect(await tab.evaluate(() => opener)).toBeNull();
});
