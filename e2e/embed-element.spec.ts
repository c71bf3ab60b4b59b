import { statSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { cellAt, expectCellsLoaded, gridOf } from './support/grid.ts';
import { test } from './support/host-page.ts';
import { expect, expectAccessible, repositoryPath } from './support/test.ts';
import { button } from './support/workspace.ts';

const script = (viewerUrl) => `<script src="${viewerUrl}lancelet-viewer.js" defer></script>`;
const frameOf = (page, id) => page.frameLocator(`#${id} iframe`);

test('the element is small, loads when it nears the screen, and tells its own events', async ({
  page,
  openHost,
  viewerUrl,
}) => {
  expect(statSync(repositoryPath('dist/app/lancelet-viewer.js')).size).toBeLessThan(5000);
  await openHost(
    () => `${script(viewerUrl)}
    <script>heard = []; addEventListener('lancelet-selection', ({ target, detail }) => heard.push([target.id, detail.offsets]))</script>
    <lancelet-viewer id="near" url="${viewerUrl}sample.lance" height="300"></lancelet-viewer>
    <div style="height: 2000px"></div>
    <lancelet-viewer id="far" url="viewer/numbered-rows.lance" params="row=70"></lancelet-viewer>`,
    { crossSite: true },
  );
  await expectCellsLoaded(frameOf(page, 'near'));
  await expect(page.locator('#near')).toHaveCSS('height', '300px');
  await expect(page.locator('#far')).toHaveCSS('height', '480px');
  await expect(page.locator('#far iframe')).toHaveCount(0);
  await page.locator('#far').scrollIntoViewIfNeeded();
  await cellAt(frameOf(page, 'far'), 72, 0).click();
  await expect.poll(() => page.evaluate(() => heard)).toEqual([['far', [72]]]);
});

test('the element follows its attributes, fits one part, and survives a move', async ({
  page,
  openHost,
  viewerUrl,
}) => {
  await openHost(
    () => `${script(viewerUrl)}<lancelet-viewer id="it" url="${viewerUrl}sample.lance"></lancelet-viewer>`,
  );
  const [element, frame] = [page.locator('#it'), frameOf(page, 'it')];
  const set = (attributes) =>
    element.evaluate((it, pairs) => pairs.map((pair) => it.setAttribute(...pair)), Object.entries(attributes));
  const entries = await page.evaluate(() => history.length);
  await set({ view: 'storage', only: 'encoding', params: 'locate=0,id', theme: 'dark' });
  await expect(frame.getByRole('heading', { name: 'Encoding' })).toBeVisible();
  await expect(frame.locator('html')).toHaveAttribute('data-theme', 'dark');
  const slack = (view) => Math.abs(view.clientHeight - view.firstElementChild.offsetHeight);
  await expect.poll(() => frame.locator('.shell-view').evaluate(slack)).toBeLessThanOrEqual(1);

  await set({ url: 'viewer/numbered-rows.lance', version: 1, view: '', only: '', params: '' });
  await expect(gridOf(frame)).toHaveAttribute('aria-colcount', '2');
  await expect(element).toHaveCSS('height', '480px');
  await element.evaluate((it) => {
    document.body.append(it);
    it.send({ type: 'set-view', params: { row: 60 } });
  });
  await expect(cellAt(frame, 60, 0)).toHaveText('60');
  expect(await page.evaluate(() => history.length)).toBe(entries);
});

test('the element also talks to a page that was opened as a file', async ({ page, viewerUrl }, testInfo) => {
  const file = testInfo.outputPath('host.html');
  const element = `<lancelet-viewer id="it" url="${viewerUrl}sample.lance" view="schema" height="auto"></lancelet-viewer>`;
  writeFileSync(file, script(viewerUrl) + element);
  await page.goto(pathToFileURL(file).href);
  await expect.poll(() => page.locator('#it').evaluate((it) => it.clientHeight)).toBeGreaterThan(480);
  await page.locator('#it').evaluate((it) => it.setAttribute('theme', 'dark'));
  await expect(frameOf(page, 'it').locator('html')).toHaveAttribute('data-theme', 'dark');
});

test('the element frames nothing but a web address', async ({ page, openHost, viewerUrl }) => {
  await openHost(() => `${script(viewerUrl)}<lancelet-viewer viewer="javascript:void 0"></lancelet-viewer>`);
  await expect(page.getByText('as its viewer attribute')).toBeVisible();
  await expect(page.locator('iframe')).toHaveCount(0);
});

test('Share leaves secrets out, and both of its snippets show what was on screen', async ({
  page,
  openViewer,
  openHost,
  data,
}) => {
  const url = `${data.url}/viewer/numbered-rows.lance`;
  await openViewer({ url: `${url}?sig=secret`, view: 'storage' });
  await expect(page.getByRole('heading', { name: 'Fragments' })).toBeVisible();
  await button(page, 'Share').click();
  await expect(page.getByText('will need their own')).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel('Stay on version').check();
  const link = new URL(await page.getByRole('textbox', { name: 'Link' }).inputValue());
  expect(Object.fromEntries(link.searchParams)).toEqual({
    url,
    view: 'storage',
    version: expect.stringMatching(/^\d+$/),
  });
  await page.getByRole('combobox', { name: 'Embed' }).selectOption('fragments');
  const snippet = page.getByRole('textbox', { name: 'Snippet' });
  let html = await snippet.inputValue();
  await page.getByRole('radio', { name: 'Element' }).check();
  html += await snippet.inputValue();
  expect(html).not.toContain('secret');

  await openHost(() => html, { crossSite: true });
  for (const selector of ['body > iframe', 'lancelet-viewer iframe']) {
    await expect(page.frameLocator(selector).getByRole('heading', { level: 2 })).toHaveText(['Fragments']);
  }
});

test('Share says that picked files have no link', async ({ page, openViewer }) => {
  await openViewer();
  await page.locator('[webkitdirectory]').setInputFiles(repositoryPath('public/sample.lance'));
  await button(page, 'Share').click();
  await expect(page.getByRole('dialog')).toContainText('sample.lance is only on this computer');
  await expect(page.getByRole('dialog').getByRole('textbox')).toHaveCount(0);
});
