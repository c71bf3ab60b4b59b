import {
  Field,
  Int32,
  RecordBatch,
  Schema,
  Table,
  tableFromArrays,
  tableToIPC,
  Utf8,
  vectorFromArray,
} from 'apache-arrow';
import { describe, expect, test, vi } from 'vitest';
import { fixtureFiles } from '../e2e/support/dataset-files.ts';
import { columnOf, numberedRows, range } from '../e2e/support/numbered-rows.ts';
import * as proto from '../proto/generated/table.js';
import { MemoryStore, openDataset } from './index.ts';
import { flagOf } from './table/feature-flags.ts';
import { createTag, deleteRows, deleteTag, restoreVersion, writeDataset } from './writing.ts';

const append = { mode: 'append' };
const paths = (store) => [...store.files.keys()].sort();

async function tableOf(rows, options = {}) {
  const store = new MemoryStore();
  return { store, dataset: await writeDataset(store, numberedRows(0, rows), options) };
}

/** Fields that come later in a protobuf message win. */
function amendManifest(store, { snapshot: { manifest } }, changes) {
  const extra = proto.Manifest.encode(changes).finish();
  const bytes = Buffer.concat([manifest.bytes.subarray(0, -16), extra, manifest.bytes.subarray(-16)]);
  const position = Number(bytes.readBigUInt64LE(bytes.length - 16));
  bytes.writeUInt32LE(bytes.readUInt32LE(position) + extra.length, position);
  store.files.set(manifest.path, bytes);
}

describe('writeDataset', () => {
  const table = numberedRows(0, 5).concat(numberedRows(5, 9));
  test.each([
    ['a table', () => table, 9],
    ['an array of batches', () => table.batches, 9],
    [
      'a stream of batches',
      async function* () {
        yield* table.batches;
      },
      undefined,
    ],
    ['an IPC stream', () => tableToIPC(table, 'stream'), 9],
    ['an IPC file', () => tableToIPC(table, 'file').slice().buffer, 9],
  ])('takes %s', async (_, input, totalRows) => {
    const store = new MemoryStore();
    const calls = [];
    const dataset = await writeDataset(store, input(), { maxRowsPerFile: 4, onProgress: (call) => calls.push(call) });
    expect(await columnOf(store)).toEqual(range(0, 9));
    expect(dataset.fragments.map(({ physicalRows }) => physicalRows)).toEqual([4, 4, 1]);
    const stored = [...store.files].filter(([path]) => path.startsWith('data/'));
    const outputBytes = stored.reduce((sum, [, bytes]) => sum + bytes.length, 0);
    expect(calls[0]).toMatchObject({ totalRows, done: false });
    expect(calls.filter(({ done }) => done)).toEqual([calls.at(-1)]);
    expect(calls.at(-1)).toMatchObject({ outputRows: 9, totalRows: 9, outputBytes, activeTasks: 0, totalTasks: 1 });
  });

  test('creates a table without rows', async () => {
    const empty = new Table(new Schema([new Field('id', new Int32(), true)]));
    for (const input of [empty, tableToIPC(empty)]) {
      const dataset = await writeDataset(new MemoryStore(), input);
      expect([dataset.schema.names, dataset.fragments]).toEqual([['id'], []]);
    }
  });

  test('appends by name, with nulls for a column left out, and overwrites with fresh fragment ids', async () => {
    const { store } = await tableOf(2);
    await writeDataset(store, numberedRows(2, 3).select(['name', 'id']), append);
    await writeDataset(store, numberedRows(3, 4).select(['id']), append);
    expect(await columnOf(store, 'name')).toEqual(['row 0', 'row 1', 'row 2', null]);
    const dataset = await writeDataset(store, tableFromArrays({ x: Float64Array.of(1.5) }), { mode: 'overwrite' });
    expect([dataset.version, dataset.fragments[0].id, await columnOf(store, 'x')]).toEqual([4, 3, [1.5]]);
    expect(await columnOf(store, 'id', { version: 3 })).toEqual(range(0, 4));
  });

  test.each([
    ['an existing table', numberedRows(0, 1), {}, 'conflict', /already a dataset/],
    ['a wrong type', tableFromArrays({ id: Float64Array.of(1) }), append, 'invalid-input', /"id" is int32.*double/],
    ['a new column', tableFromArrays({ other: Int32Array.of(1) }), append, 'invalid-input', /no column "other"/],
    [
      'a reserved name',
      tableFromArrays({ _rowid: Int32Array.of(1) }),
      { mode: 'overwrite' },
      'invalid-input',
      /_rowid/,
    ],
    ['batches that differ', [numberedRows(0, 1), numberedRows(1, 2).select(['id'])], append, 'invalid-input', /lacks/],
    ['plain objects', [{ id: 1 }], append, 'invalid-input', /not Arrow/],
    ['text as bytes', new TextEncoder().encode('id\n1\n'), append, 'invalid-input', /not Arrow/],
    ['cut-off bytes', tableToIPC(table).subarray(0, -20), append, 'invalid-input', /not Arrow/],
    ['no batches', [], append, 'invalid-input', /no batches/],
    ['an unknown mode', table, { mode: 'upsert' }, 'invalid-input', /"mode"/],
    ['another format', table, { ...append, format: '2.1' }, 'invalid-input', /keeps that/],
    ['empty files', table, { ...append, maxRowsPerFile: 0 }, 'invalid-input', /maxRowsPerFile/],
  ])('refuses %s, and says that it is done', async (_, input, options, code, message) => {
    const { store } = await tableOf(2);
    const before = paths(store);
    const onProgress = vi.fn();
    await expect(writeDataset(store, input, { ...options, onProgress })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
    expect(paths(store)).toEqual(before);
    const last = onProgress.mock.calls.map(([call]) => call).filter(({ done }) => done);
    expect(last).toMatchObject([{ totalRows: expect.any(Number) }]);
  });

  test('a cancel ends a write whose source has stalled, and leaves nothing', async () => {
    const store = new MemoryStore();
    const controller = new AbortController();
    async function* stalling() {
      yield numberedRows(0, 10);
      controller.abort();
      await new Promise(() => {});
    }
    const writing = writeDataset(store, stalling(), { signal: controller.signal, maxRowsPerFile: 4 });
    await expect(writing).rejects.toMatchObject({ name: 'AbortError' });
    expect(paths(store)).toEqual([]);
  });

  test('keeps the naming of manifests and writes the hint', async () => {
    const store = new MemoryStore(fixtureFiles('manifest-names-v1'));
    await writeDataset(store, numberedRows(0, 1), append);
    expect(store.files.has('_versions/4.manifest')).toBe(true);
    expect(new TextDecoder().decode(store.files.get('_versions/latest_version_hint.json'))).toBe('{"version":4}');
  });

  test.each([
    [{ writerFeatureFlags: 1n << 40n }, /unknown writer feature flag 1099511627776/],
    [{ writerFeatureFlags: flagOf('clustering and object metadata') }, /"clustering and object metadata"/],
    [{ dataFormat: { fileFormat: 'lance', version: '0.1' } }, /legacy.*Convert a copy/],
  ])('refuses by name what it cannot keep up: %#', async (changes, message) => {
    const { store, dataset } = await tableOf(2);
    amendManifest(store, dataset, changes);
    await expect(writeDataset(store, table, append)).rejects.toThrow(message);
    await expect(deleteRows(dataset, [0])).rejects.toThrow(message);
  });

  test('keeps sticky flags and spent field ids through an overwrite and a restore', async () => {
    const { store } = await tableOf(2);
    const sticky = flagOf('field ids never reused');
    amendManifest(store, await writeDataset(store, table, append), {
      writerFeatureFlags: sticky,
      maxAllocatedFieldId: 6,
    });
    const overwritten = await writeDataset(store, table, { mode: 'overwrite' });
    expect(overwritten.snapshot.fields.map(({ id }) => id)).toEqual([7, 8]);
    const { message } = (await restoreVersion(overwritten, 1)).snapshot.manifest;
    expect(message).toMatchObject({ writerFeatureFlags: sticky, maxAllocatedFieldId: 8, maxFragmentId: 2 });
  });

  test('carries over manifest fields that it does not know', async () => {
    const { store, dataset } = await tableOf(2);
    const field99 = Uint8Array.of(0x98, 0x06, 7);
    amendManifest(store, dataset, { $unknowns: [field99] });
    const { message } = (await writeDataset(store, table, append)).snapshot.manifest;
    expect(message.$unknowns).toEqual([field99]);
  });

  test('stores JSON as Lance does, and refuses text that is none', async () => {
    const field = new Field('json', new Utf8(), true, new Map([['ARROW:extension:name', 'arrow.json']]));
    const jsonTable = (texts) =>
      new Table(
        new Schema([field]),
        new Table({ json: vectorFromArray(texts, new Utf8()) }).batches.map(
          ({ data }) => new RecordBatch(new Schema([field]), data),
        ),
      );
    const store = new MemoryStore();
    await writeDataset(
      store,
      jsonTable(['{ "b": 1, "ab": "\\u00e9\\"]", "a": [1e2, {}], "b": 18446744073709551615 }', null, '-129']),
    );
    expect(await columnOf(store, 'json')).toEqual([
      '{"a":[100.0,{}],"ab":"é\\"]","b":18446744073709551615}',
      null,
      '-129',
    ]);
    await expect(writeDataset(store, jsonTable(['{"a":}']), append)).rejects.toThrow(/"json" is a JSON column/);
  });

  test('refuses a read-only store', async () => {
    const { store } = await tableOf(2);
    const reader = Object.fromEntries(
      ['read', 'readAll', 'size', 'list'].map((name) => [name, store[name].bind(store)]),
    );
    const dataset = await openDataset({ ...reader, location: 'the shelf' });
    for (const change of [
      () => writeDataset(dataset, table, append),
      () => deleteRows(dataset, [0]),
      () => createTag(dataset, 'a'),
    ]) {
      await expect(change()).rejects.toThrow(/the shelf is read-only/);
    }
  });
});

describe('changes to a table', () => {
  test('offsets to delete count live rows, and an emptied fragment goes', async () => {
    const { store, dataset } = await tableOf(9, { maxRowsPerFile: 3 });
    const once = await deleteRows(dataset, [4, 0, 4n]);
    const twice = await deleteRows(once, [0, 1, 3]);
    expect([await columnOf(store), twice.fragments.map(({ id }) => id)]).toEqual([
      [3, 6, 7, 8],
      [1, 2],
    ]);
    expect((await deleteRows(twice, [])).version).toBe(3);
    for (const offset of [4, -1, 0.5, '1']) await expect(deleteRows(twice, [offset])).rejects.toThrow(/no row/);
  });

  test('tags name versions to open and restore', async () => {
    const { store, dataset } = await tableOf(3);
    await createTag(dataset, 'v1.0');
    const later = await deleteRows(dataset, [1]);
    await expect(createTag(later, 'v1.0')).rejects.toMatchObject({ code: 'conflict' });
    await expect(createTag(later, 'next', { version: 9 })).rejects.toMatchObject({ code: 'not-found' });
    for (const name of ['', '../x', 'a b', '.a', 'a.lock'])
      await expect(createTag(later, name)).rejects.toThrow(/name/);
    const restored = await restoreVersion(later, 'v1.0');
    expect([restored.version, await columnOf(store)]).toEqual([3, [0, 1, 2]]);
    await createTag(later, 'v1.0', { replace: true });
    expect(await columnOf(store, 'id', { version: 'v1.0' })).toEqual([0, 2]);
    await deleteTag(later, 'v1.0');
    await expect(deleteTag(later, 'v1.0')).rejects.toMatchObject({ code: 'not-found' });
  });
});

describe('writers at once', () => {
  test('appends and deletes all land, and no row id is given twice', async () => {
    const { store, dataset } = await tableOf(10, { stableRowIds: true });
    const appends = range(1, 5).map((i) => writeDataset(store, numberedRows(i * 10, i * 10 + 10), append));
    await Promise.all([...appends, deleteRows(dataset, [1]), deleteRows(dataset, [2, 3])]);
    const newest = await openDataset(store);
    expect((await columnOf(newest)).sort((a, b) => a - b)).toEqual([0, ...range(4, 50)]);
    expect(newest.snapshot.manifest.message).toMatchObject({ version: 7, nextRowId: 50 });
    expect(paths(store).filter((path) => /^_(transactions|deletions|writes)/.test(path))).toHaveLength(7 + 2);
  });

  test('of two that create a table, one gets a conflict', async () => {
    const store = new MemoryStore();
    const outcomes = await Promise.allSettled([0, 5].map((id) => writeDataset(store, numberedRows(id, id + 5))));
    expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(['conflict', undefined]);
    expect(paths(store).filter((path) => path.startsWith('data/'))).toHaveLength(1);
  });

  test('deleting rows that another writer has deleted is no conflict, but rows that it replaced are', async () => {
    const { store, dataset } = await tableOf(6, { maxRowsPerFile: 3 });
    await deleteRows(dataset, [0, 1, 2, 3]);
    await deleteRows(dataset, [0, 3, 4]);
    expect(await columnOf(store)).toEqual([5]);
    await writeDataset(store, numberedRows(0, 6), { mode: 'overwrite' });
    await expect(deleteRows(dataset, [5])).rejects.toMatchObject({ code: 'conflict' });
  });

  test('an append conflicts with a change of columns that came while it wrote', async () => {
    const { store } = await tableOf(2);
    async function* slowly() {
      yield numberedRows(2, 4);
      await writeDataset(store, new Table({ id: vectorFromArray([0.5]) }), { mode: 'overwrite' });
    }
    await expect(writeDataset(store, slowly(), append)).rejects.toMatchObject({ code: 'conflict' });
    expect(await columnOf(store)).toEqual([0.5]);
  });
});

test.for(['stream', 'file'])('a damaged IPC %s is written or refused with a LanceError', async (form) => {
  const whole = tableToIPC(numberedRows(0, 5), form);
  const outcomes = new Set();
  for (let at = 0; at < whole.length; at++) {
    const write = writeDataset(new MemoryStore(), whole.with(at, 127));
    outcomes.add(await write.then(() => 'written').catch((error) => error.name));
  }
  expect(outcomes).toEqual(new Set(['written', 'LanceError']));
});
