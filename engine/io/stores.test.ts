import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { LFS_POINTER, writeFiles, zipOf } from '../../e2e/support/dataset-files.ts';
import { ODD_HOSTS, withIndexPages } from '../../e2e/support/odd-hosts.ts';
import { scratchFolder } from '../../e2e/support/scratch-folder.ts';
import { testHost } from '../../e2e/support/test-host.ts';
import { BlobStore } from './blob-store.ts';
import { MemoryStore } from './memory-store.ts';
import { NodeStore } from './node/node-store.ts';
import { openStore } from './open-store.ts';
import { subStore } from './sub-store.ts';
import { ZipStore } from './zip/zip-store.ts';

const scratch = scratchFolder();
const big = Uint8Array.from({ length: 700_000 }, (_, index) => Math.imul(index, 2654435761) >>> 24);
const ODD_NAME = 'a b/100% é#?+.lance';
const files = new Map([
  ['big.lance', big],
  ['empty.lance', new Uint8Array(0)],
  ['pointer.lance', LFS_POINTER],
  [ODD_NAME, Uint8Array.of(1, 2, 3)],
]);
const folder = writeFiles(join(scratch, 'read'), files);
const hosted = (behaviour) => async () => {
  const [pages, odd] = [withIndexPages(folder), ODD_HOSTS[behaviour]?.(folder)];
  return openStore((await testHost(folder, (...exchange) => pages(...exchange) || odd?.(...exchange))).url);
};
const zipped = (options) => async () =>
  new ZipStore(new MemoryStore([['a.zip', await zipOf(files, options)]]), 'a.zip');

describe.each([
  ['memory', () => new MemoryStore(files)],
  ['a path', () => openStore(folder)],
  ['a file: URL', () => openStore(pathToFileURL(folder))],
  ['a subfolder', () => subStore(new NodeStore(scratch), 'read')],
  [
    'Blobs',
    () =>
      new BlobStore(
        [...files].map(([path, bytes]) => [path, new Blob([bytes])]),
        'dropped',
      ),
  ],
  ['a stored zip', zipped({ level: 0 })],
  ['a deflated zip64', zipped({ zip64: true })],
  ['HTTP', hosted()],
  ...[
    'ignores Range',
    'gzips whole files',
    'gives ranges of the gzipped file',
    'sends at most 1,000 bytes of a range',
  ].map((behaviour) => [`a host that ${behaviour}`, hosted(behaviour)]),
])('%s', (_name, open) => {
  test('gives exact bytes and sizes', async () => {
    const store = await open();
    expect(await store.read('big.lance', 690_000, 700_000)).toEqual(big.slice(690_000));
    expect(Buffer.compare(await store.read('big.lance', 5, 300_000), big.subarray(5, 300_000))).toBe(0);
    expect(await store.read('big.lance', 9, 9)).toEqual(new Uint8Array(0));
    expect(await store.readAll(ODD_NAME)).toEqual(Uint8Array.of(1, 2, 3));
    const sizes = await Promise.all(['big.lance', 'empty.lance', ODD_NAME].map((path) => store.size(path)));
    expect(sizes).toEqual([700_000, 0, 3]);
  });

  test('lists one level', async () => {
    const { entries } = await (await open()).list('');
    const names = entries.map(({ name, isDirectory }) => name + (isDirectory ? '/' : ''));
    expect(names.sort()).toEqual(['a b/', 'big.lance', 'empty.lance', 'pointer.lance']);
  });

  test('names what is wrong with a file', async () => {
    const store = await open();
    await expect(store.read('gone.lance', 0, 1)).rejects.toMatchObject({
      code: 'not-found',
      message: expect.stringMatching(/is missing/),
    });
    await expect(store.read('big.lance', 699_999, 700_001)).rejects.toThrow(/truncated: it has 700,000 bytes/);
    await expect(store.read('big.lance', 800_000, 800_001)).rejects.toThrow(/truncated: it has 700,000 bytes/);
    await expect(store.read('pointer.lance', 4000, 4096)).rejects.toThrow(/Git LFS pointer/);
    await expect(store.read('big.lance', -1, 4)).rejects.toMatchObject({ code: 'corrupt' });
    await expect(store.readAll('big.lance', { maxBytes: 1000 })).rejects.toMatchObject({ code: 'limit' });
    await expect(store.readAll('../read/big.lance')).rejects.toMatchObject({ name: 'LanceError' });
  });

  test('rejects with the reason of an aborted signal', async () => {
    const signal = AbortSignal.abort('enough');
    await expect((await open()).read('big.lance', 0, 10, { signal })).rejects.toBe('enough');
  });
});

describe.each([
  ['memory', () => new MemoryStore()],
  ['a path', () => subStore(new NodeStore(scratch), crypto.randomUUID())],
])('writing to %s', (_name, open) => {
  test('lets exactly one of many putIfAbsent calls win', async () => {
    const store = open();
    const won = await Promise.all([0, 1, 2, 3, 4].map((byte) => store.putIfAbsent('v/1', Uint8Array.of(byte))));
    expect(won.filter(Boolean)).toHaveLength(1);
    expect(await store.readAll('v/1')).toEqual(Uint8Array.of(won.indexOf(true)));
    expect((await store.list('v')).entries.map(({ name }) => name)).toEqual(['1']);
  });

  test('creates, replaces, aborts and deletes', async () => {
    const store = open();
    const sink = await store.create('data/a');
    await sink.write(Uint8Array.of(1, 2));
    await sink.write(Uint8Array.of(3));
    await sink.close();
    expect(await store.read('data/a', 1, 3)).toEqual(Uint8Array.of(2, 3));
    await store.put('data/a', Uint8Array.of(9));
    expect(await store.size('data/a')).toBe(1);
    await (await store.create('data/b')).abort();
    await store.delete('data/a');
    await store.delete('data/a');
    expect((await store.list('data')).entries).toEqual([]);
  });
});

test.runIf(process.platform === 'linux')('the Node store leaves no descriptor open', async () => {
  const many = Array.from({ length: 200 }, (_, index) => [`${index}`, Uint8Array.of(index)]);
  const store = new NodeStore(writeFiles(join(scratch, 'many'), many));
  const openCount = () => readdirSync('/proc/self/fd').length;
  const before = openCount();
  for (const [path] of many) await store.read(path, 0, 1);
  expect(openCount() - before).toBeLessThanOrEqual(32);
  await nextTurn();
  expect(openCount()).toBeLessThanOrEqual(before);
});
