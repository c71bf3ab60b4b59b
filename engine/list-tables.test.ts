import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixturesFolder } from '../e2e/support/fixtures.ts';
import { withIndexPages } from '../e2e/support/odd-hosts.ts';
import { testHost } from '../e2e/support/test-host.ts';
import { MemoryStore, openDataset } from './index.ts';
import { listTables } from './list-tables.ts';

const storeOf = (paths) => new MemoryStore(paths.map((path) => [path, new Uint8Array(0)]));

test('pages through a database in order, without files, other folders or deregistered tables', async () => {
  const tables = ['e', 'a b', 'c', 'gone', 'b'].map((name) => `${name}.lance/_versions/1.manifest`);
  const store = storeOf([...tables, 'gone.lance/.lance-deregistered', 'file.lance', 'notes/x']);
  const pages = [];
  let pageToken: string | undefined;
  do {
    const page = await listTables(store, { limit: 2, pageToken });
    pages.push(page.tables.map(({ name }) => name));
    pageToken = page.nextPageToken;
  } while (pageToken);
  expect(pages.flat()).toEqual(['a b', 'b', 'c', 'e']);
  expect(pages[0]).toHaveLength(2);
});

test('finds the splits of a Hugging Face repository, and no table in a dataset', async () => {
  const { tables } = await listTables(storeOf(['README.md', 'data/train.lance/_versions/1.manifest']));
  expect(tables).toEqual([{ name: 'train', namespace: [], path: 'data/train.lance' }]);
  expect((await listTables(storeOf(['_versions/1.manifest', 'data/a.lance']))).tables).toEqual([]);
});

test('reads the catalog of a directory namespace, also from a host that cannot list', async () => {
  const folder = join(fixturesFolder, 'refs/namespace');
  for (const source of [folder, (await testHost(folder)).url, (await testHost(folder, withIndexPages(folder))).url]) {
    const { tables } = await listTables(source);
    expect(tables).toMatchObject([
      { name: 'orders', namespace: ['sales'] },
      { name: 'top', namespace: [] },
    ]);
    const orders = await openDataset(`${source}/${tables[0].path}`);
    expect([...(await orders.take([0, 1])).getChild('id')]).toEqual([7n, 8n]);
  }
});

test('says so when a host does not list', async () => {
  await expect(listTables((await testHost(fixturesFolder)).url)).rejects.toThrow('does not list its files');
});
