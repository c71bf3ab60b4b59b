import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scanTable } from '../e2e/support/check-reads.ts';
import { assertSameTable } from '../e2e/support/compare-tables.ts';
import { serveFolder } from '../e2e/support/file-server.ts';
import { expectedTable, fixturePath } from '../e2e/support/fixtures.ts';
import { scratchFolder } from '../e2e/support/scratch-folder.ts';
import { listTables, openDataset } from '../engine/index.ts';
import { runCommand } from './command.ts';

const scratch = scratchFolder();
const viewerFolder = join(scratch, 'viewer');
const database = join(scratch, 'my db #1');
const table = join(database, 'a & b.lance');
mkdirSync(viewerFolder);
writeFileSync(join(viewerFolder, 'index.html'), '<title>Lancelet</title>');
cpSync(fixturePath('refs'), table, { recursive: true });
writeFileSync(join(database, 'page.html'), '<script>0123456789</script>');
mkdirSync(`${database} secrets`);
writeFileSync(`${database} secrets/key`, 'secret');
symlinkSync(`${database} secrets/key`, join(database, 'file-link'));
symlinkSync(`${database} secrets`, join(database, 'folder-link'));

async function run(...args) {
  let printed = '';
  const server = await runCommand(args, { viewerFolder, print: (text) => (printed += text) });
  onTestFinished(() => void server?.close().closeAllConnections());
  return { printed, server };
}

async function serve(source) {
  const { printed, server } = await run(source, '--no-open', '--port', '0');
  const address = new URL(/http:\S+\?url=\S+/.exec(printed)[0]);
  const dataUrl = address.searchParams.get('url');
  /** Sends the path as it stands, which `fetch` would tidy. */
  const ask = (path, options = {}) =>
    new Promise((resolve, reject) => {
      const full = path.startsWith('/') ? path : `${new URL(dataUrl).pathname}/${path}`;
      const onAnswer = async (answer) =>
        resolve({ status: answer.statusCode, headers: answer.headers, text: (await answer.toArray()).join('') });
      request({ host: '127.0.0.1', port: address.port, path: full, ...options }, onAnswer)
        .on('error', reject)
        .end();
    });
  return { server, dataUrl, ask };
}

describe('serving', () => {
  test('a dataset opens through it on loopback, with its tags', async () => {
    const { server, dataUrl, ask } = await serve(table);
    expect(server.address().address).toBe('127.0.0.1');
    expect(await ask('/')).toMatchObject({ status: 200, text: '<title>Lancelet</title>' });
    const dataset = await openDataset(dataUrl);
    assertSameTable(await scanTable(dataset), expectedTable('refs'));
    expect(await dataset.tags()).toEqual(await (await openDataset(table)).tags());
  });

  test('a database lists its tables', async () => {
    expect((await listTables((await serve(database)).dataUrl)).tables.map(({ name }) => name)).toEqual(['a & b']);
  });

  test('one data file is served without its neighbours', async () => {
    const [{ files, physicalRows }] = (await openDataset(table)).fragments;
    const { dataUrl, ask } = await serve(join(table, 'data', files[0].path));
    expect(await (await openDataset(dataUrl)).countRows()).toBe(physicalRows);
    expect([(await ask('/data/')).status, (await ask('')).status]).toEqual([404, 404]);
  });

  test('a URL is passed through, with its query kept on this side', async () => {
    const host = await serveFolder(fixturePath('refs'), {
      intercept: (asked, answer) => !asked.url.endsWith('?sig=secret') && answer.writeHead(403).end(),
    });
    onTestFinished(() => host.close());
    const { dataUrl } = await serve(`${host.url}/?sig=secret`);
    expect(dataUrl).not.toContain('secret');
    assertSameTable(await scanTable(await openDataset(dataUrl)), expectedTable('refs'));
  });

  test.each([
    ['bytes=8-10', 206, '012'],
    ['bytes=-9', 206, '</script>'],
    ['bytes=18-999', 206, '</script>'],
    ['bytes=27-', 416, ''],
  ])('the range %s gives %i', async (range, status, text) => {
    expect(await (await serve(database)).ask('page.html', { headers: { range } })).toMatchObject({ status, text });
  });

  test('nothing outside the folder is served or listed', async () => {
    const { ask } = await serve(database);
    const outside = encodeURIComponent('my db #1 secrets');
    const paths = ['file-link', 'folder-link/key', 'folder-link/', `../${outside}/key`, `..%2F${outside}%2Fkey`];
    for (const path of [...paths, `/../${outside}/key`, `/data/${outside}/key`, 'page.html%00']) {
      expect([path, (await ask(path)).status]).toEqual([path, 404]);
    }
    expect(JSON.parse((await ask('')).text).map(({ name }) => name)).toEqual(['a & b.lance', 'page.html']);
  });

  test('other websites cannot read, frame or change anything, and a page among the data does not run', async () => {
    const { ask } = await serve(database);
    const foreign = [
      { host: 'rebound.example' },
      { origin: 'http://other.example' },
      { origin: 'null' },
      { 'sec-fetch-site': 'same-site' },
    ];
    for (const headers of foreign) expect((await ask('page.html', { headers })).status).toBe(403);
    for (const method of ['PUT', 'DELETE', 'OPTIONS']) expect((await ask('page.html', { method })).status).toBe(405);
    const { headers } = await ask('page.html');
    expect(headers).toMatchObject({ 'content-type': 'application/octet-stream', 'x-content-type-options': 'nosniff' });
    expect(headers).not.toHaveProperty('access-control-allow-origin');
    expect((await ask('/')).headers['content-security-policy']).toBe("frame-ancestors 'none'");
  });

  test('a port in use is reported', async () => {
    const { port } = (await serve(table)).server.address();
    await expect(run(table, '--no-open', '--port', String(port))).rejects.toThrow(`Port ${port} is in use`);
  });
});

test('site writes the viewer, again too, but not over a page of another site', async () => {
  const folder = join(scratch, 'site', 'viewer');
  for (const _round of [1, 2]) await run('site', folder);
  expect(readFileSync(join(folder, 'index.html'), 'utf8')).toContain('Lancelet');
  writeFileSync(join(folder, 'index.html'), 'mine');
  await expect(run('site', folder)).rejects.toThrow('index.html of its own');
  expect(readFileSync(join(folder, 'index.html'), 'utf8')).toBe('mine');
});

test('after publish, a host without listing shows versions and tags', async () => {
  const folder = join(scratch, 'published.lance');
  cpSync(table, folder, { recursive: true });
  rmSync(join(folder, '_versions/latest_version_hint.json'), { force: true });
  const host = await serveFolder(folder);
  onTestFinished(() => host.close());
  expect((await openDataset(host.url)).guessed).toBe(true);
  expect((await run('publish', folder)).printed).toContain('Access-Control-Allow-Origin');
  const [hosted, local] = [await openDataset(host.url), await openDataset(folder)];
  expect([hosted.guessed, hosted.version]).toEqual([false, local.version]);
  expect(await hosted.tags()).toEqual(await local.tags());
});

test.each([
  [['--nope'], "Unknown option '--nope'."],
  [['site'], 'Name one folder after "site"'],
  [['a', 'b'], 'Name one folder or URL'],
  [['.', '--port', '70000'], 'is not a port'],
  [['missing.lance'], 'There is no missing.lance'],
  [['publish', viewerFolder], 'There is no Lance dataset'],
])('%j is refused', async (args, message) => {
  await expect(run(...args)).rejects.toThrow(message);
});

test('help names every command and flag', async () => {
  expect((await run('--help')).printed).toMatch(/site.*publish.*--port.*--no-open/s);
});
