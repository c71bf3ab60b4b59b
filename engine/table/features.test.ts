import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scanTable } from '../../e2e/support/check-reads.ts';
import { assertSameTable } from '../../e2e/support/compare-tables.ts';
import { fixtureFiles } from '../../e2e/support/dataset-files.ts';
import { serveFolder } from '../../e2e/support/file-server.ts';
import { expectedTable, fixturePath, fixturesFolder } from '../../e2e/support/fixtures.ts';
import { MemoryStore, openDataset } from '../index.ts';

const idsOf = async (source, options) =>
  [...(await scanTable(await openDataset(source, options))).getChild('id')].map(Number);
const CLONED = [0, 2, 3, 4, 5, 6, 8, 9, 10, 11];

test('files under the absolute paths of another machine are found nearby, on disk and over HTTP', async () => {
  const server = await serveFolder(fixturesFolder);
  try {
    for (const folder of [fixturesFolder, server.url]) {
      const clone = `${folder}/features/shallow-clone.lance`;
      expect(await idsOf(clone)).toEqual(CLONED);
      expect(await idsOf(clone, { branch: 'a/first' })).toEqual([...CLONED, 20, 21]);
      expect(await idsOf(clone, { branch: 'second' })).toEqual([...CLONED, 20, 21, 30]);
      expect(await idsOf(`${clone}/tree/second/`)).toEqual([...CLONED, 20, 21, 30]);
      expect(await idsOf(`${folder}/features/base-paths.lance`)).toEqual([0, 1, 2, 3, 4, 5]);
    }
  } finally {
    await server.close();
  }
});

test('a branch finds its parent in a renamed copy', async () => {
  expect(await idsOf(new MemoryStore(fixtureFiles('refs')), { version: 'on-branch' })).toEqual([
    0, 1, 2, 3, 4, 100, 101,
  ]);
});

test('a clone without its source says what is missing, and its own rows still read', async () => {
  const files = fixtureFiles('shallow-clone');
  const dataset = await openDataset(new MemoryStore(files));
  await expect(dataset.take([0])).rejects.toThrow(/clone-source\.lance, which was not found/);
  expect((await dataset.take([9])).getChild('id').get(0)).toBe(11);
  const withSource = new MemoryStore([...files, ...fixtureFiles('clone-source', 'clone-source.lance/')]);
  expect(await idsOf(withSource)).toEqual(CLONED);
});

test('a MemWAL is mentioned', async () => {
  expect((await openDataset(fixturePath('mem-wal'))).notices).toEqual([expect.stringContaining('MemWAL')]);
  expect((await openDataset(fixturePath('mixed-formats'))).notices).toEqual([]);
});

test('format 2.3 is refused by name, while schema and history show', async () => {
  const dataset = await openDataset(fixturePath('unstable-2.3'));
  expect(dataset.schema.names).toEqual(['id', 'name']);
  expect(await dataset.versions()).toBeDefined();
  await expect(dataset.take([0])).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('2.3'),
  });
});

test.each(['extensions-2.0', 'extensions-2.2', 'blobs-nested'])('the data file of %s opens alone', async (name) => {
  const folder = `${fixturePath(name)}/data`;
  const file = readdirSync(folder).find((entry) => entry.endsWith('.lance'));
  assertSameTable(await scanTable(await openDataset(`${folder}/${file}`)), expectedTable(name));
});

test('a legacy data file opens alone, with its own dictionary', async () => {
  const [{ files }] = (await openDataset(fixturePath('legacy'), { version: 1 })).fragments;
  const bare = await openDataset(`${fixturePath('legacy')}/data/${files[0].path}`);
  assertSameTable(await scanTable(bare), expectedTable('legacy', { version: 1 }).slice(0, 36));
});

test('a packed struct still reads after a member is dropped', async () => {
  const table = await (await openDataset(fixturePath('packed-member-dropped'))).take([2]);
  expect(table.getChild('point').get(0).toJSON()).toEqual({ x: 2, z: 0.5 });
});
