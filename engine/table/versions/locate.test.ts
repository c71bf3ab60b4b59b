import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fixtureFiles, LFS_POINTER, without, writeFiles, zipOf } from '../../../e2e/support/dataset-files.ts';
import { send, withIndexPages } from '../../../e2e/support/odd-hosts.ts';
import { scratchFolder } from '../../../e2e/support/scratch-folder.ts';
import { testHost } from '../../../e2e/support/test-host.ts';
import { MemoryStore } from '../../io/memory-store.ts';
import { openStore } from '../../io/open-store.ts';
import { listVersions } from './list-versions.ts';
import { locateDataset } from './locate.ts';
import { buildPublishedFiles } from './publish.ts';
import { listBranches, listTags } from './refs.ts';

const locate = (source, options = {}) => locateDataset(source, options, (store) => store);
const table = fixtureFiles('manifest-names-v1');
const [dataPath, dataBytes] = [...table].find(([path]) => path.startsWith('data/'));
const PARQUET = Buffer.from('PAR1 some columns PAR1');
const NEWEST = '_versions/3.manifest';

const scratch = scratchFolder();
const put = (name, files) => writeFiles(join(scratch, name), files);
put('t.lance', table);
put('refs.lance', fixtureFiles('refs'));
put('published.lance', [
  ...fixtureFiles('refs'),
  ...(await buildPublishedFiles(new MemoryStore(fixtureFiles('refs')))),
]);
put('empty-manifest.lance', [...table, [NEWEST, '']]);
put('newline.lance', [...table, [NEWEST, Buffer.concat([table.get(NEWEST), Buffer.from('\r\n')])]]);
put('lfs.lance', [...table, [NEWEST, LFS_POINTER]]);
put('', [
  ['bare.lance', dataBytes],
  ['cut.lance', dataBytes.subarray(0, -9)],
  ['pointer.lance', LFS_POINTER],
  ['flights.parquet', PARQUET],
  ['notes.txt', 'hello'],
  [
    'wrapped.zip',
    await zipOf([
      ...fixtureFiles('manifest-names-v1', 'out/t.lance/'),
      ['__MACOSX/_versions/._1', [0]],
      ['README', [0]],
    ]),
  ],
  ['flat.zip', await zipOf(table, { level: 0 })],
  [
    'two.zip',
    await zipOf([...fixtureFiles('manifest-names-v1', 'db/a.lance/'), ...fixtureFiles('refs', 'db/b.lance/')]),
  ],
  ['cut.zip', (await zipOf(table)).subarray(0, 900)],
  ['locked.zip', await zipOf(table, { password: 'x' })],
]);

describe.each([
  ['on disk', async () => scratch],
  ['on a static host', async () => (await testHost(scratch)).url],
  ['on a host with index pages', async () => (await testHost(scratch, withIndexPages(scratch))).url],
])('%s', (_name, base) => {
  test.each(['t.lance', 't.lance/', 'wrapped.zip', 'flat.zip', 'two.zip/a.lance', 'two.zip/db/a.lance'])(
    'finds %s',
    async (path) => {
      const { manifest } = await locate(`${await base()}/${path}`);
      expect([manifest.version, Buffer.compare(manifest.bytes, table.get(NEWEST))]).toEqual([3, 0]);
    },
  );

  test.each(['bare.lance', `t.lance/${dataPath}`])('takes %s for a data file', async (path) => {
    const { store, dataFile } = await locate(`${await base()}/${path}`);
    expect(await store.size(dataFile)).toBe(dataBytes.length);
  });

  test('follows tags and branches', async () => {
    const url = `${await base()}/refs.lance`;
    expect(await locate(url, { version: 'first' })).toMatchObject({ manifest: { version: 1 }, branch: undefined });
    expect(await locate(url, { version: '2' })).toMatchObject({ manifest: { version: 2 } });
    for (const options of [{ version: 'on-branch' }, { branch: 'team/trial' }]) {
      const { store, branch, manifest } = await locate(url, options);
      expect([store.location, branch, manifest.version]).toEqual([`${url}/tree/team/trial`, 'team/trial', 3]);
    }
    await expect(locate(url, { version: 'nope' })).rejects.toThrow('has no tag "nope"');
    await expect(locate(url, { branch: 'nope' })).rejects.toThrow('has no branch "nope"');
  });

  test('lists the versions, tags and branches of a published dataset', async () => {
    const root = await openStore(`${await base()}/published.lance`);
    expect(await listVersions(root)).toMatchObject({
      versions: [1, 2, 3].map((version) => ({ version })),
      complete: true,
    });
    expect(await listTags(root)).toMatchObject([
      { name: 'first', version: 1, branch: undefined },
      { name: 'on-branch', version: 3, branch: 'team/trial' },
    ]);
    expect(await listBranches(root)).toMatchObject([{ name: 'team/trial', parentVersion: 2, parentBranch: undefined }]);
  });

  test.each([
    ['empty-manifest.lance', 'corrupt', /version 3 is empty.*Open version 2/],
    ['newline.lance', 'corrupt', /newline appended.*last 2 bytes/],
    ['lfs.lance', 'corrupt', /Git LFS pointer.*git lfs pull/],
    ['pointer.lance', 'corrupt', /Git LFS pointer/],
    ['cut.lance', 'corrupt', /truncated/],
    ['flights.parquet', 'invalid-input', /is a Parquet file/],
    ['notes.txt', 'invalid-input', /not a Lance file/],
    ['t.lance/data', 'not-found', /data folder.*folder above/],
    ['t.lance/_versions', 'not-found', /_versions folder.*folder above/],
    [`t.lance/${NEWEST}`, 'invalid-input', /is a manifest/],
    ['two.zip', 'not-found', /database folder.*a\.lance, b\.lance/],
    ['cut.zip', 'corrupt', /not a zip archive/],
    ['locked.zip', 'unsupported', /encrypted/],
    ['absent.lance', 'not-found', /no Lance dataset/],
  ])('explains %s', async (path, code, message) => {
    await expect(locate(`${await base()}/${path}`)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });
});

test('tags are unknown on a static host, and none on a host that lists', async () => {
  expect(await listTags(await openStore(`${(await testHost(scratch)).url}/refs.lance`))).toBeUndefined();
  expect(
    await listBranches(await openStore(`${(await testHost(scratch, withIndexPages(scratch))).url}/t.lance`)),
  ).toEqual([]);
});

test('a host that lists a manifest and then denies it is not taken for a damaged dataset', async () => {
  const pages = withIndexPages(scratch);
  const { url } = await testHost(scratch, (request, response) => pages(request, response) || send(response, 403));
  await expect(locate(`${url}/t.lance`)).rejects.toThrow(/403.*credentials/);
});

test('dropped files are told apart by what they hold', async () => {
  const dropped = (name, files) => locate(new MemoryStore(files, name));
  expect((await dropped('x.lance', [['x.lance', dataBytes]])).dataFile).toBe('x.lance');
  await expect(dropped('data', [['x.lance', dataBytes]])).rejects.toThrow('data folder');
  await expect(dropped('a.parquet', [['a.parquet', PARQUET]])).rejects.toThrow('is a Parquet file');
  await expect(
    dropped(
      'parts',
      ['a', 'b'].map((name) => [`${name}.parquet`, PARQUET]),
    ),
  ).rejects.toThrow('holds Parquet files');
  await expect(dropped('t.lance', without(table, /^_versions/))).rejects.toThrow('lost its _versions');
  await expect(dropped('t.lance', without(table, /manifest$/))).rejects.toThrow('holds no manifest');
});
