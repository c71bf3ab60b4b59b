import { cellAt, expectCellsLoaded, gridOf } from './support/grid.ts';
import { drainEvents, eventsOf, expectEvents, send, test } from './support/host-page.ts';
import { expect, repositoryPath } from './support/test.ts';
import { button, csvFile, importFromStart, showView } from './support/workspace.ts';

/** The user works in a dataset while the host tries to steer it. The host must learn nothing but that it is refused. */
async function expectHostShutOut(page, frame) {
  await expectCellsLoaded(frame);
  await cellAt(frame, 1, 0).click();
  await showView(frame, 'Schema');
  await expect(frame.getByRole('heading', { name: 'Columns' })).toBeVisible();
  await send(page, { type: 'set-view', params: { view: 'rows' } });
  const events = (await drainEvents(page)).filter(({ height }) => height !== null);
  expect(events).toEqual([
    { lancelet: 1, type: 'error', code: 'refused', message: expect.stringMatching(/Send open/) },
  ]);
  await expect(gridOf(frame)).toHaveCount(0);
}

test("a host reaches the user's workspace neither by address nor by message", async ({ page, openViewer, embed }) => {
  await openViewer();
  await importFromStart(page, csvFile('salaries.csv', 'pay\n1\n2\n'));
  const frame = await embed({ workspace: 'salaries' });
  await expect(frame.getByText('None yet.')).toBeVisible();
  await drainEvents(page);
  await send(page, { type: 'set-view', params: { workspace: 'salaries' } });
  await send(page, { type: 'open', url: 'sample.lance', params: { url: '', workspace: 'salaries' } });
  expect(await drainEvents(page)).toMatchObject([{ code: 'invalid-input' }, { code: 'invalid-input' }]);
  await expect(frame.getByText('salaries')).toHaveCount(0);
  await openViewer({ workspace: 'salaries' });
  await expectCellsLoaded(page);
});

test('a copy made in the frame stays from the host, also on its next visit', async ({ page, embed }) => {
  const frame = await embed({ url: 'sample.lance', view: 'change' });
  await expect(frame.getByLabel('Name of the copy')).toHaveValue('sample-copy');
  await button(frame, 'Work on a copy').click();
  await expect(frame.getByRole('heading', { name: 'sample-copy', level: 1 })).toBeVisible();
  expect(await eventsOf(page, 'opened')).toHaveLength(1);
  await drainEvents(page);
  await showView(frame, 'Rows');
  await expectHostShutOut(page, frame);
  expect(page.frames()[1].url()).not.toContain('sample-copy');

  const next = await embed({ workspace: 'sample-copy' });
  await expect(next.getByRole('heading', { name: 'See inside a Lance dataset' })).toBeVisible();
});

test('files that the user picks stay from the host', async ({ page, embed }) => {
  const frame = await embed({});
  await drainEvents(page);
  await frame.locator('[webkitdirectory]').setInputFiles(repositoryPath('public/sample.lance'));
  await expectHostShutOut(page, frame);
});

test('credentials that the user types serve the user alone', async ({ page, embed, serve }) => {
  const intercept = ({ method, headers }, response) => {
    if (headers.authorization === 'Bearer open-sesame') return false;
    const cors = { 'Access-Control-Allow-Origin': '*', 'Access-Control-Allow-Headers': 'authorization, range' };
    return response.writeHead(method === 'OPTIONS' ? 204 : 401, cors).end('Ask the finance team');
  };
  const url = `${(await serve(repositoryPath('public'), { intercept })).url}/sample.lance`;
  const frame = await embed({ url });
  await button(frame, 'Use credentials').click();
  expect(JSON.stringify(await drainEvents(page))).not.toContain('finance');
  await frame.getByLabel(/token/i).fill('open-sesame');
  await page.keyboard.press('Enter');
  await expectHostShutOut(page, frame);

  await send(page, { type: 'open', url });
  await expectEvents(page, 'error').toMatchObject([{ url }]);
  expect(await eventsOf(page, 'opened')).toEqual([]);
});

test("the cookies of the viewer's host are not lent to another origin", async ({ page, context, embed, serve }) => {
  const intercept = ({ url, headers }, response) =>
    url.startsWith('/app/sample.lance') && headers.cookie !== 'session=1' && response.writeHead(403).end();
  const viewer = `${(await serve(repositoryPath('dist'), { intercept })).url}/app/`;
  await context.addCookies([{ name: 'session', value: '1', url: viewer }]);
  await page.goto(`${viewer}?url=sample.lance`);
  await expectCellsLoaded(page);

  const frame = await embed({ url: 'sample.lance' }, { viewer });
  await expect(frame.getByText('This dataset did not open')).toBeVisible();
  expect(await eventsOf(page, 'opened')).toEqual([]);
});
