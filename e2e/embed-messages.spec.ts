import { cellAt, expectCellsLoaded, gridOf } from './support/grid.ts';
import { drainEvents, eventsOf, expectEvents, iframe, send, test } from './support/host-page.ts';
import { expect } from './support/test.ts';

const numbered = (data) => `${data.url}/viewer/numbered-rows.lance`;

test('a host opens a dataset, sets the view and the theme, and hears of each', async ({ page, embed, data }) => {
  const frame = await embed({}, { crossSite: true });
  await expectEvents(page, 'ready').toEqual([{}]);
  const url = numbered(data);
  await send(page, { type: 'open', url, params: { version: 1, row: 50 } });
  await expect(cellAt(frame, 50, 0)).toHaveText('50');
  const rowCount = Number(await gridOf(frame).getAttribute('aria-rowcount')) - 1;
  await expectEvents(page, 'opened').toEqual([{ url, version: 1, rowCount }]);

  await send(page, { type: 'set-theme', theme: 'dark' });
  await send(page, { type: 'set-view', params: { view: 'schema' } });
  await expect(frame.getByRole('heading', { name: 'Columns' })).toBeVisible();
  await expect(frame.locator('body')).toHaveCSS('background-color', 'rgb(21, 24, 27)');
  await expect(frame.getByRole('contentinfo')).toContainText('version 1');
  await send(page, { type: 'set-view', params: {} });
  await expect(cellAt(frame, 0, 0)).toHaveText('0');

  await send(page, { type: 'open', url, params: { version: 1 } });
  await expectEvents(page, 'opened').toHaveLength(2);
  await send(page, { type: 'open', url: `${data.url}/nothing.lance` });
  await expectEvents(page, 'error').toEqual([
    { code: 'not-found', message: 'The dataset did not open. The viewer shows why.', url: `${data.url}/nothing.lance` },
  ]);
});

test("selections are told as positions, and only the user's", async ({ page, embed }) => {
  const frame = await embed({ url: 'sample.lance', cell: '3,id' });
  await expectCellsLoaded(frame);
  await cellAt(frame, 5, 0).click();
  await expectEvents(page, 'selection').toEqual([{ count: 1, offsets: [5], columns: ['id'] }]);
  await page.keyboard.press('Shift+ArrowDown');
  await expectEvents(page, 'selection').toContainEqual({ count: 2, offsets: [5, 6], columns: ['id'] });
  await page.keyboard.press('Control+a');
  await expect.poll(async () => (await eventsOf(page, 'selection')).at(-1).offsets.length).toBe(1000);

  await drainEvents(page);
  await send(page, { type: 'set-view', params: { cell: '9,id' } });
  await expect(cellAt(frame, 9, 0)).toHaveAttribute('aria-selected', 'true');
  await expect(cellAt(frame, 8, 0)).not.toHaveAttribute('aria-selected', 'true');
  expect(await drainEvents(page)).toEqual([]);
});

test('the height fits a page exactly, and is null for the grid', async ({ page, embed }) => {
  const frame = await embed({ url: 'sample.lance', view: 'schema' });
  const lastHeight = async () => (await eventsOf(page, 'height')).at(-1)?.height;
  await expect.poll(lastHeight).toBeGreaterThan(200);
  await page
    .locator('iframe')
    .evaluate((element, height) => element.setAttribute('height', height), await lastHeight());
  const slack = (view) => Math.abs(view.clientHeight - view.firstElementChild.offsetHeight);
  await expect.poll(() => frame.locator('.shell-view').evaluate(slack)).toBeLessThanOrEqual(1);
  await send(page, { type: 'set-view', params: {} });
  await expect.poll(lastHeight).toBeNull();
});

test('a bad command gets an error and changes nothing', async ({ page, embed }) => {
  const frame = await embed({ url: 'sample.lance' });
  await expectCellsLoaded(frame);
  await send(page, { lancelet: 2, type: 'set-view', params: { view: 'schema' } });
  await send(page, { type: 'set-view', params: { view: 'schema', row: [1] } });
  await expectEvents(page, 'error').toMatchObject([{ code: 'unsupported' }, { code: 'invalid-input' }]);
  await expect(gridOf(frame)).toBeVisible();
});

test('only the parent, and only from the stated origin, is heard and told', async ({ page, openHost, viewerUrl }) => {
  const view = (params) => iframe(viewerUrl, { url: 'sample.lance', ...params }, 300);
  await openHost((origin) =>
    [
      view({ origin }),
      view({ origin: 'http://127.0.0.1:1' }),
      view({}),
      view({ origin: '*' }),
      view({ origin: 'null' }),
      '<iframe srcdoc="sibling"></iframe>',
    ].join(''),
  );
  const viewers = [0, 1, 2, 3, 4].map((index) => page.frameLocator('iframe').nth(index));
  for (const viewer of viewers) await expect(gridOf(viewer)).toBeAttached();
  await expectEvents(page, 'opened').toHaveLength(1);
  const dark = { lancelet: 1, type: 'set-theme', theme: 'dark' };
  // The sibling has the host's origin, so only its being another window tells it apart.
  await page
    .frameLocator('[srcdoc]')
    .locator('body')
    .evaluate((_, dark) => parent[0].postMessage(dark, '*'), dark);
  for (const viewer of viewers.slice(1)) {
    await viewer
      .locator('body')
      .evaluate((body) => addEventListener('message', () => body.toggleAttribute('data-heard', true)));
  }
  await page.evaluate((dark) => [1, 2, 3, 4].map((index) => frames[index].postMessage(dark, '*')), dark);
  for (const viewer of viewers.slice(1)) await expect(viewer.locator('[data-heard]')).toBeAttached();
  const told = await drainEvents(page);
  expect(told.filter(({ type }) => type === 'ready')).toHaveLength(1);
  for (const viewer of viewers) await expect(viewer.locator('html')).toHaveAttribute('data-theme', 'auto');
});
