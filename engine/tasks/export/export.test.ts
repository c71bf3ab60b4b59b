import { expect, test } from 'vitest';
import { assertReads } from '../../../e2e/support/check-reads.ts';
import { expectedTable, fixturePath } from '../../../e2e/support/fixtures.ts';
import { openDataset } from '../../dataset.ts';
import { MemoryStore } from '../../io/memory-store.ts';
import { openStore } from '../../io/open-store.ts';
import { fillSink } from '../../io/opfs/fill-sink.ts';
import { OverlayStore } from '../../io/opfs/overlay-store.ts';
import { ZipStore } from '../../io/zip/zip-store.ts';
import { deleteRows } from '../../writing.ts';
import { writeFiles, writeZip } from './copy-files.ts';
import { ownFiles, sourceFiles } from './dataset-files.ts';

async function copyOf(name, change = (store) => store) {
  const source = await openStore(fixturePath(name));
  const { path, bytes } = (await openDataset(source)).snapshot.manifest;
  const own = new MemoryStore([[path, bytes]]);
  return { source, own, copy: new OverlayStore(own, async () => change(source)) };
}

async function wholeOf(copy) {
  const own = await ownFiles(copy, {});
  return [...(await sourceFiles(copy, own, {})), ...own];
}

test.each(['deletions-2.2', 'evolved-2.1', 'row-ids-stable', 'manifest-names-v1'])(
  'the zip of a copy of %s reads without its source',
  async (name) => {
    const { copy } = await copyOf(name);
    const holder = new MemoryStore();
    const files = await wholeOf(copy);
    await fillSink(await holder.create('a.zip'), (sink) => writeZip(copy, files, 'a.lance', sink, {}));
    await assertReads(await openDataset(new ZipStore(holder, 'a.zip', 'a.lance')), await expectedTable(name));
  },
);

test.each(['blobs-2.2', 'blobs-managed'])('an export of %s brings the files of its blobs', async (name) => {
  const { copy, source } = await copyOf(name);
  const blobFiles = (files) =>
    files
      .map(({ path }) => path)
      .filter((path) => /^_blobs\/|\.blob$/.test(path))
      .sort();
  const expected = blobFiles(await ownFiles(source, {}));
  expect(expected).not.toEqual([]);
  expect(blobFiles(await wholeOf(copy))).toEqual(expected);
});

test('files that a host does not list are refused, and not left out', async () => {
  const { copy } = await copyOf('blobs-2.2', (store) => ({ size: store.size.bind(store) }));
  await expect(wholeOf(copy)).rejects.toThrow(/does not list data\//);
});

test('a change to a copy stays in the copy, and its folder holds both', async () => {
  const { copy, own } = await copyOf('deletions-2.2');
  await deleteRows(await openDataset(copy), [0]);
  expect([...own.files.keys()].filter((path) => path.startsWith('data/'))).toEqual([]);
  const folder = new MemoryStore();
  const files = await wholeOf(copy);
  await writeFiles(copy, files, (path) => folder.create(path), {});
  expect(files.at(-1).path).toMatch(/^_versions\//);
  const expected = await expectedTable('deletions-2.2');
  expect(await (await openDataset(folder)).countRows()).toBe(expected.numRows - 1);
});
