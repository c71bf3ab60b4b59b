import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { writeFiles } from '../../e2e/support/dataset-files.ts';
import { scratchFolder } from '../../e2e/support/scratch-folder.ts';
import { testHost } from '../../e2e/support/test-host.ts';
import { parseAddress } from './address.ts';
import { MemoryStore } from './memory-store.ts';
import { openForeign, openForeignFile } from './open-foreign.ts';
import { openStore } from './open-store.ts';

const folder = writeFiles(scratchFolder(), [['base/a b.bin', Uint8Array.of(7)]]);

async function remoteDataset(more = {}) {
  const host = await testHost(folder);
  const url = `${host.url}/t.lance?sig=SECRET`;
  const access = { credentials: { token: 'SECRET' }, home: parseAddress(url), ...more };
  return { host, access, store: await openStore(url, access) };
}

test('the same origin gets the query and the credentials, unasked', async () => {
  const { host, access, store } = await remoteDataset();
  expect(await (await openForeign(store, `${host.url}/base`, access)).readAll('a b.bin')).toEqual(Uint8Array.of(7));
  expect(host.requests).toMatchObject([
    { url: '/base/a%20b.bin?sig=SECRET', headers: { authorization: 'Bearer SECRET' } },
  ]);
});

test('another origin is asked about once, and gets neither', async () => {
  const confirmOrigin = vi.fn(() => true);
  const { access, store } = await remoteDataset({ confirmOrigin });
  const other = await testHost(folder);
  await openForeign(store, `${other.url}/base`, access);
  const file = await openForeignFile(store, `${other.url}/base/a%20b.bin?own=1`, access);
  expect(await file.store.readAll(file.path)).toEqual(Uint8Array.of(7));
  expect(confirmOrigin.mock.calls).toEqual([[{ origin: other.url }]]);
  expect(other.requests[0].url).toBe('/base/a%20b.bin?own=1');
  expect(JSON.stringify(other.requests)).not.toContain('SECRET');
});

test.each([undefined, () => false])('another origin is refused when confirmOrigin is %s', async (confirmOrigin) => {
  const { access, store } = await remoteDataset({ confirmOrigin });
  const other = await testHost(folder);
  await expect(openForeign(store, other.url, access)).rejects.toThrow(`another origin, ${other.url}`);
  await expect(openForeign(await openStore(folder), other.url, { confirmOrigin })).rejects.toThrow('another origin');
  expect(other.requests).toEqual([]);
});

test('a bucket is one origin by any of its addresses, and the bucket beside it is another', async () => {
  const fetch = vi.fn(async () => new Response());
  const home = parseAddress('https://storage.googleapis.com/mine/t.lance');
  const access = { fetch, home, credentials: { token: 'SECRET' }, confirmOrigin: () => true };
  for (const uri of ['gs://mine/base', 'https://storage.googleapis.com/theirs/base']) {
    await (await openForeign(new MemoryStore(), uri, access)).readAll('x');
  }
  expect(fetch.mock.calls.map(([, { headers }]) => headers.authorization)).toEqual(['Bearer SECRET', undefined]);
});

test('only a dataset on this machine may name a local file', async () => {
  const { access, store } = await remoteDataset({ confirmOrigin: () => true });
  const base = join(folder, 'base');
  for (const uri of [base, pathToFileURL(base).href, `file:${base}`, 'base']) {
    await expect(openForeign(store, uri, access)).rejects.toThrow('on the machine that wrote it');
    await expect(openForeign(store, uri)).rejects.toThrow('on the machine that wrote it');
    await expect(openForeign(new MemoryStore(), uri)).rejects.toThrow('on the machine that wrote it');
  }
  const local = await openStore(join(folder, 't.lance'));
  for (const uri of [base, pathToFileURL(base).href])
    expect(await (await openForeign(local, uri)).size('a b.bin')).toBe(1);
});
