import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { assertSameTable } from '../../../e2e/support/compare-tables.ts';
import { fixtureFiles, LFS_POINTER, without, writeFiles } from '../../../e2e/support/dataset-files.ts';
import { expectedTable } from '../../../e2e/support/fixtures.ts';
import {
  CORS,
  ODD_HOSTS,
  send,
  sendRange,
  stallsBeforeAnswering,
  stallsInABody,
} from '../../../e2e/support/odd-hosts.ts';
import { scratchFolder } from '../../../e2e/support/scratch-folder.ts';
import { allRows, testHost } from '../../../e2e/support/test-host.ts';
import { openDataset } from '../../index.ts';
import { openStore } from '../open-store.ts';

const FIXTURE = 'deletions-2.2';
const files = fixtureFiles(FIXTURE);
const folder = scratchFolder();
writeFiles(join(folder, 'hinted.lance'), files);
writeFiles(join(folder, 'plain.lance'), without(files, /hint/));
writeFiles(folder, [['large.lance', Buffer.alloc(33 * 2 ** 20, 7)]]);

const expectRows = async (url, options) =>
  assertSameTable(await allRows(await openDataset(url, options)), expectedTable(FIXTURE));

test.each(Object.keys(ODD_HOSTS))('reads from a host that %s', async (behaviour) => {
  const { url, requests } = await testHost(folder, ODD_HOSTS[behaviour](folder));
  await expectRows(`${url}/hinted.lance?sig=a%2Bb%3d&x`);
  await expectRows(`${url}/plain.lance/?sig=a%2Bb%3d&x`);
  for (const request of requests) {
    expect(request.url).toMatch(/\?sig=a%2Bb%3d&x$/);
    expect(request.headers.range ?? 'bytes=0-0').toMatch(/^bytes=\d+-\d+$/);
  }
});

test.each([stallsBeforeAnswering, stallsInABody])(
  'a stall is a failure that may be tried again (%#)',
  async (stalls) => {
    const { url } = await testHost(folder, stalls(folder));
    const store = await openStore(url, { stallTimeoutMs: 100 });
    await expect(store.read('large.lance', 0, 100)).rejects.toThrow(/stalled/);
    expect(await (await openStore(url)).read('large.lance', 0, 2)).toEqual(Uint8Array.of(7, 7));
  },
);

test('passes on how long a busy host wants us to wait', async () => {
  const { url } = await testHost(folder, (_request, response) => send(response, 429, { 'Retry-After': '7' }));
  await expect((await openStore(url)).size('a')).rejects.toMatchObject({ code: 'network', retryAfterMs: 7000 });
});

test('a host that ignores Range sends each file once, and a large one only with consent', async () => {
  const { url, requests } = await testHost(folder, ODD_HOSTS['ignores Range'](folder));
  await expect((await openStore(url)).read('large.lance', 5, 6)).rejects.toThrow(/ignores Range.*not confirmed/);
  const confirmDownload = vi.fn(async () => true);
  const store = await openStore(url, { confirmDownload });
  const reads = (starts) => Promise.all(starts.map((start) => store.read('large.lance', start, start + 1)));
  expect(await reads([5, 30e6])).toEqual([Uint8Array.of(7), Uint8Array.of(7)]);
  requests.length = 0;
  await reads([1, 2e6, 3e6]);
  expect(requests).toEqual([]);
  expect(confirmDownload.mock.calls).toEqual([[{ file: 'large.lance', bytes: 33 * 2 ** 20 }]]);
});

test('a token does not follow a redirect to another origin', async () => {
  const other = await testHost(folder);
  const first = await testHost(folder, (request, response) =>
    send(response, 302, { Location: other.url + request.url }),
  );
  await expectRows(`${first.url}/hinted.lance`, { credentials: { token: 'SECRET' } });
  expect(JSON.stringify(first.requests)).toContain('SECRET');
  expect(JSON.stringify(other.requests)).not.toContain('SECRET');
});

test('bytes from the wrong place are refused', async () => {
  const { url } = await testHost(folder, (request, response) => {
    request.headers.range = 'bytes=0-9';
    return sendRange(request, response, Buffer.alloc(100));
  });
  await expect((await openStore(url)).read('a.lance', 10, 20)).rejects.toThrow(/other bytes/);
});

test.each([
  ['403', (_request, response) => send(response, 403, CORS), /403.*credentials/],
  ['401', (_request, response) => send(response, 401, CORS), /401.*credentials/],
  ['HTML', ODD_HOSTS['answers unknown paths with HTML'](folder), /web page \(HTML\).*raw files/],
])('names the cause when every answer is %s', async (_name, intercept, message) => {
  const { url } = await testHost(folder, intercept);
  for (const version of [undefined, 3, 'tag'])
    await expect(openDataset(`${url}/absent.lance`, { version })).rejects.toThrow(message);
});

test.each([
  ['missing', undefined, /is missing/],
  ['truncated', (bytes) => bytes.subarray(0, -20), /truncated/],
  ['an LFS pointer', () => LFS_POINTER, /Git LFS pointer/],
])('says that a data file is %s', async (name, damage, message) => {
  const damaged = [...files].flatMap(([path, bytes]) =>
    !path.startsWith('data/') ? [[path, bytes]] : damage ? [[path, damage(bytes)]] : [],
  );
  const path = writeFiles(join(folder, name), damaged);
  const hosts = [await testHost(folder), await testHost(folder, ODD_HOSTS['answers unknown paths with HTML'](folder))];
  for (const source of [path, ...hosts.map(({ url }) => `${url}/${name}`)]) {
    await expect(allRows(await openDataset(source))).rejects.toThrow(message);
  }
});
