import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixtureFiles, without } from '../../../e2e/support/dataset-files.ts';
import { fixturePath, fixturesFolder } from '../../../e2e/support/fixtures.ts';
import { getBit } from '../../arrow/bitmap.ts';
import { MemoryStore, openDataset } from '../../index.ts';
import { StoredBlob } from './blob.ts';
import { blobsInRows, readBlobValues, takeBlobs } from './take-blobs.ts';

const contents = JSON.parse(readFileSync(`${fixturesFolder}/blobs/contents.json`, 'utf8'));
const hex = (bytes) => Buffer.from(bytes).toString('hex');

async function blobsOf(source, rows) {
  const { snapshot } = await openDataset(source);
  return takeBlobs(snapshot, rows, { column: 'blob' });
}

test.each(Object.entries(contents))('the blobs of %s hold what pylance reads', async (name, expected) => {
  const blobs = await blobsOf(fixturePath(name), [...expected.keys()]);
  const each = (read) => Promise.all(blobs.map((blob) => blob && read(blob)));
  expect(await each(async (blob) => hex(await blob.read()))).toEqual(expected);
  expect(await each((blob) => blob.size())).toEqual(
    expected.map((value) => (value === null ? null : value.length / 2)),
  );
  expect(await each(async (blob) => hex(await blob.read({ start: 1, end: 35 })))).toEqual(
    expected.map((value) => value?.slice(2, 70) ?? null),
  );
});

test('the fixtures hold every kind', async () => {
  const sources = ['blobs-2.2', 'blobs-external', 'blobs-managed'];
  const blobs = await Promise.all(sources.map((name) => blobsOf(fixturePath(name), [...contents[name].keys()])));
  expect(new Set(blobs.flat().flatMap((blob) => blob?.kind ?? []))).toEqual(
    new Set(['inline', 'packed', 'dedicated', 'external', 'managed']),
  );
});

test('blobs inside structs and lists are found with their paths', async () => {
  const { snapshot } = await openDataset(fixturePath('blobs-nested'));
  const sizes = async (column) =>
    (await blobsInRows(snapshot, column, [0, 1, 3])).map((row) =>
      row.map(({ path, blob }) => [path, blob?.descriptor.size]),
    );
  expect(await sizes('record')).toEqual([[['.blob', 6]], [['.blob', undefined]], [['.blob', 40]]]);
  expect(await sizes('frames')).toEqual([
    [
      ['[0]', 6],
      ['[1]', undefined],
    ],
    [],
    [['[0]', 40]],
  ]);
});

test('a batch of descriptors gives an array of their bytes', async () => {
  const { snapshot } = await openDataset(fixturePath('blobs-2.2'));
  const reader = snapshot.reader(snapshot.fragments[0]);
  const [descriptors] = await reader.read(snapshot.fields, [{ start: 0, end: 5 }]);
  const { offsets, values, validity } = await readBlobValues(reader, snapshot.fields[0], descriptors);
  const rows = [0, 1, 2, 3, 4].map((row) =>
    getBit(validity, row) ? hex(values.subarray(offsets[row], offsets[row + 1])) : null,
  );
  expect(rows).toEqual(contents['blobs-2.2'].slice(0, 5));
});

test('a missing sidecar fails only its own blobs, and a bad range is refused', async () => {
  const [inline, packed] = await blobsOf(new MemoryStore(without(fixtureFiles('blobs-2.2'), /\.blob$/)), [0, 3]);
  expect(await inline.read()).toHaveLength(6);
  await expect(packed.read()).rejects.toMatchObject({ code: 'not-found', file: expect.stringMatching(/\.blob$/) });
  await expect(inline.read({ start: 3, end: 2 })).rejects.toMatchObject({ code: 'invalid-input' });
});

test('an absolute URI is followed on this machine, but not from a dataset that is elsewhere', async () => {
  const uri = new URL(`file://${fixturesFolder}/blobs/outside-files/digits.txt`).href;
  const read = async (source) => {
    const { files, fragments } = (await openDataset(source)).snapshot;
    return new StoredBlob({ kind: 'external', position: 0, size: 0, uri }, files, fragments[0].files[0], 'blob').read();
  };
  expect(Buffer.from(await read(fixturePath('blobs-2.2'))).toString()).toBe('0123456789');
  await expect(read(new MemoryStore(fixtureFiles('blobs-2.2')))).rejects.toThrow(/machine that wrote it/);
});
