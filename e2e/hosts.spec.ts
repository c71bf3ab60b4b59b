import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { changeManifest, fixtureFiles, without, writeFiles } from './support/dataset-files.ts';
import {
  CORS,
  fileAt,
  ODD_HOSTS,
  send,
  sendRange,
  stallsInABody,
  withIndexPages,
  withoutCors,
} from './support/odd-hosts.ts';
import { expect, expectAccessible, test } from './support/test.ts';

let folder: string;
const table = fixtureFiles('manifest-names-v1');
const [, dataBytes] = [...table].find(([path, bytes]) => path.startsWith('data/') && bytes.includes('row 104'));
/** Still a valid data file: the footer at its end points into the first copy. */
const padded = (padding) => Buffer.concat([dataBytes, Buffer.alloc(padding), dataBytes]);

test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'lancelet-'));
  writeFiles(join(folder, 't.lance'), table);
  writeFiles(join(folder, 'plain.lance'), without(table, /hint/));
  writeFiles(folder, Object.entries({ 'bare.lance': padded(70_000), 'large.lance': padded(34e6) }));
});
test.afterAll(() => rmSync(folder, { recursive: true }));

const cell = (page, name) => page.getByRole('gridcell', { name, exact: true });
const expectNewest = (page) => expect(cell(page, 'row 104')).toBeVisible();

for (const [behaviour, intercept] of Object.entries(ODD_HOSTS)) {
  test(`reads from a host that ${behaviour}`, async ({ page, serve, openViewer }) => {
    const { url } = await serve(folder, { intercept: intercept(folder) });
    await openViewer({ url: `${url}/plain.lance` });
    await expectNewest(page);
    // A bare file needs its size from the host, and is large enough for ranges that start past its first byte.
    await openViewer({ url: `${url}/bare.lance` });
    await expectNewest(page);
  });
}

test('tries again when a host stalls', async ({ page, serve, openViewer }) => {
  const stalls = stallsInABody(folder);
  const { url } = await serve(folder, {
    intercept: (request, response) => /3\.manifest/.test(request.url) && stalls(request, response),
  });
  await openViewer({ url: `${url}/t.lance` });
  await expect(cell(page, 'row 104')).toBeVisible({ timeout: 90_000 });
});

test('follows a redirect to a host that rejects preflights', async ({ page, serve, openViewer }) => {
  const methods = new Set();
  const cdn = await serve(folder, {
    intercept: (request, response) => methods.add(request.method).has('OPTIONS') && send(response, 403),
  });
  const { url } = await serve(folder, {
    intercept: (request, response) => send(response, 302, { ...CORS, Location: cdn.url + request.url }),
  });
  await openViewer({ url: `${url}/plain.lance` });
  await expectNewest(page);
  expect([...methods]).toEqual(['GET']);
});

test('tells a host without CORS from one that is down', async ({ page, serve, openViewer }) => {
  const host = await serve(folder, { intercept: withoutCors(folder) });
  await openViewer({ url: `${host.url}/t.lance` });
  await expect(page.getByRole('alert')).toContainText(/no CORS.*Access-Control-Allow-Origin/);
  await expectAccessible(page);
  const down = await serve(folder, { intercept: (_request, response) => response.destroy() });
  await openViewer({ url: `${down.url}/t.lance` });
  await expect(page.getByRole('alert')).toContainText('Cannot reach');
});

test('marks a probed version as a guess and takes another; a listed one is no guess', async ({
  page,
  serve,
  openViewer,
}) => {
  await openViewer({ url: `${(await serve(folder)).url}/plain.lance` });
  await page.getByLabel('Version or tag').fill('first');
  await expect(page.getByText('Version 3 is a guess')).toHaveCount(1);
  await page.keyboard.press('Enter');
  await expect(cell(page, 'row 9')).toBeVisible();
  await openViewer({ url: `${(await serve(folder, { intercept: withIndexPages(folder) })).url}/plain.lance` });
  await expectNewest(page);
  await expect(page.getByText('is a guess')).toHaveCount(0);
});

test('asks before it downloads a large file from a host that ignores Range', async ({ page, serve, openViewer }) => {
  const { url } = await serve(folder, { intercept: ODD_HOSTS['ignores Range'](folder) });
  await openViewer({ url: `${url}/large.lance` });
  await expect(page.getByRole('dialog')).toContainText(/all of large\.lance \(3\d MB\)/);
  await page.getByRole('button', { name: 'Cancel' }).last().click();
  await expect(page.getByRole('alert')).toContainText('ignores Range');
  await page.getByRole('button', { name: 'Try again' }).click();
  await page.getByRole('button', { name: 'Download' }).click();
  await expectNewest(page);
});

test('asks before it follows a manifest to another origin, and sends it no query', async ({
  page,
  serve,
  openViewer,
}) => {
  const asked = [];
  const other = await serve(folder, { intercept: (request) => void asked.push(request.url) });
  const manifest = changeManifest(table.get('_versions/3.manifest'), (message) => {
    message.basePaths = [{ id: 1, isDatasetRoot: true, path: `${other.url}/t.lance` }];
    message.fragments[0].files[0].baseId = 1;
  });
  // In a folder of its own, as a base that lies beside the dataset is used without asking.
  writeFiles(join(folder, 'apart/clone.lance'), [...without(table, /^data/), ['_versions/3.manifest', manifest]]);
  await openViewer({ url: `${(await serve(folder)).url}/apart/clone.lance?sig=1` });
  await expect(page.getByRole('dialog')).toContainText(other.url);
  expect(asked).toEqual([]);
  await page.getByRole('button', { name: 'Fetch them' }).click();
  await expectNewest(page);
  expect(asked.join()).not.toContain('sig');
});

async function expectNoSecret(page) {
  const kept = await page.evaluate(() =>
    JSON.stringify([location.href, history.state, localStorage, sessionStorage, document.title]),
  );
  expect(kept + (await page.locator('body').innerText())).not.toContain('SECRET');
}

test('a pasted query string reaches every file but not the address bar', async ({ page, serve, openViewer }) => {
  const { url } = await serve(folder, {
    intercept: (request, response) => !request.url.endsWith('?sig=SECRET%2b') && send(response, 403, CORS),
  });
  await openViewer();
  await page.getByLabel('Dataset URL').fill(`${url}/t.lance?sig=SECRET%2b`);
  await page.keyboard.press('Enter');
  await expectNewest(page);
  await expectNoSecret(page);
  await page.reload();
  await expect(page.getByRole('alert')).toContainText(/403.*credentials/);
});

test('takes a token from the form, and asks again when it expires', async ({ page, serve, openViewer }) => {
  const intercept = (request, response) => {
    if (request.method === 'OPTIONS')
      return send(response, 204, { ...CORS, 'Access-Control-Allow-Headers': 'authorization' });
    const valid = request.url.includes('/data/') ? 'SECRET2' : 'SECRET1';
    if (request.headers.authorization !== `Bearer ${valid}`) return send(response, 401, CORS);
    const bytes = fileAt(folder, request.url);
    return bytes && sendRange(request, response, bytes);
  };
  await openViewer({ url: `${(await serve(folder, { intercept })).url}/t.lance` });
  await page.getByRole('button', { name: 'Use credentials' }).click();
  await expectAccessible(page);
  await page.getByLabel('Access token').fill('SECRET1');
  await page.keyboard.press('Enter');
  await page.getByRole('dialog', { name: 'The credentials have expired' }).getByLabel('Access token').fill('SECRET2');
  await page.keyboard.press('Enter');
  await expectNewest(page);
  await expectNoSecret(page);
});
