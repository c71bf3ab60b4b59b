import { describe, expect, test } from 'vitest';
import { scanTable } from '../../e2e/support/check-reads.ts';
import { assertSameTable } from '../../e2e/support/compare-tables.ts';
import { fixtureFiles, LFS_POINTER } from '../../e2e/support/dataset-files.ts';
import { expectedTable } from '../../e2e/support/fixtures.ts';
import { Manifest } from '../../proto/generated/table.js';
import { MemoryStore, openDataset } from '../index.ts';
import { flagOf } from './feature-flags.ts';

async function copyOf(name) {
  const files = fixtureFiles(name);
  const intact = await openDataset(new MemoryStore(files));
  return { files, intact, open: () => openDataset(new MemoryStore(files)) };
}

/** A copy whose newest manifest `change` has edited. */
async function withManifest(name, change) {
  const { files, intact, open } = await copyOf(name);
  const { path, bytes, message } = intact.snapshot.manifest;
  change(message);
  const body = Manifest.encode(message).finish();
  const [length, footer] = [Buffer.alloc(4), Buffer.from(bytes.subarray(-16))];
  length.writeUInt32LE(body.length);
  footer.writeBigUInt64LE(BigInt(bytes.length));
  files.set(path, Buffer.concat([bytes, length, body, footer]));
  return { files, open, path };
}

describe.each(['legacy', 'evolved-2.0', 'evolved-2.2'])('a data file of %s', (name) => {
  test.each([
    ['is cut short', (bytes) => bytes.subarray(0, -9), 'corrupt', /truncated/],
    ['is empty', () => Buffer.alloc(0), 'corrupt', /truncated|empty/],
    ['is missing', () => undefined, 'not-found', /missing|not found|no file/i],
    ['is a Git LFS pointer', () => LFS_POINTER, 'corrupt', /git lfs pull/],
  ])('that %s says so, and the other fragments still read', async (_, damage, code, message) => {
    const { files, intact, open } = await copyOf(name);
    const damaged = intact.fragments[0].files.map(({ path }) => `data/${path}`);
    for (const path of damaged) {
      const bytes = damage(files.get(path));
      if (bytes) files.set(path, bytes);
      else files.delete(path);
    }
    const dataset = await open();
    const error = await dataset.take([0]).catch((thrown) => thrown);
    expect(error).toMatchObject({ name: 'LanceError', code, message: expect.stringMatching(message) });
    expect(damaged).toContain(error.file);
    const offset = dataset.snapshot.fragmentStarts[1];
    assertSameTable(await scanTable(dataset, { offset }), await scanTable(intact, { offset }));
  });
});

test.each(['types-2.0', 'types-2.2'])('a damaged column of %s leaves the others usable', async (name) => {
  const { files, intact, open } = await copyOf(name);
  const reader = intact.snapshot.reader(intact.fragments[0]);
  const field = intact.snapshot.fields.find(({ type }) => type.kind === 'string');
  const [{ file, columns }] = reader.sourcesOf(field);
  const { start, end } = (await reader.open(file)).container.columnMetadataRange(columns.get(field.id));
  files.get(`data/${file.path}`).fill(0xff, start, end);
  const dataset = await open();
  await expect(dataset.take([0], { columns: [field.name] })).rejects.toMatchObject({ code: 'corrupt', offset: start });
  const others = dataset.schema.names.filter((other) => other !== field.name);
  assertSameTable(await scanTable(dataset, { columns: others }), expectedTable(name).select(others));
});

describe('a manifest', () => {
  test.each([
    ['without row counts', (fragment) => Object.assign(fragment, { physicalRows: 0 })],
    [
      'with the live rows as its row counts',
      (fragment) => Object.assign(fragment, { physicalRows: fragment.physicalRows - 1 }),
    ],
    ['without deletion counts', ({ deletionFile }) => Object.assign(deletionFile ?? {}, { numDeletedRows: 0 })],
  ])('of an early writer %s is counted anew', async (_, change) => {
    const { open } = await withManifest('legacy', (message) => {
      message.writerVersion = null;
      message.fragments.forEach(change);
    });
    assertSameTable(await scanTable(await open()), expectedTable('legacy'));
  });

  test.each([
    ['legacy', '2.0'],
    ['blobs-2.0', '0.1'],
  ])('of %s that claims storage version %s is overruled by its files', async (name, version) => {
    const { open } = await withManifest(name, (message) => Object.assign(message.dataFormat, { version }));
    assertSameTable(await scanTable(await open()), expectedTable(name));
  });

  test('that is there only as _latest.manifest opens', async () => {
    const { files, intact, open } = await copyOf('legacy');
    for (const path of [...files.keys()]) if (path.startsWith('_versions/')) files.delete(path);
    files.set('_latest.manifest', intact.snapshot.manifest.bytes);
    assertSameTable(await scanTable(await open()), expectedTable('legacy'));
  });

  test.each(['data overlays', 'fragment tree'])('with %s opens, and refuses its rows by name', async (feature) => {
    const { open } = await withManifest('mixed-formats', (message) =>
      Object.assign(message, { readerFeatureFlags: flagOf(feature) }),
    );
    const dataset = await open();
    expect(dataset.schema.names).toEqual(['id', 'name']);
    await expect(scanTable(dataset)).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining(feature),
    });
  });

  test('with an unknown reader flag is refused', async () => {
    const { open } = await withManifest('mixed-formats', (message) =>
      Object.assign(message, { readerFeatureFlags: 1n << 40n }),
    );
    await expect(open()).rejects.toThrow(/bit 40/);
  });
});

describe('past a limit, nothing large is allocated for', () => {
  async function expectRefusal(read, what) {
    const before = process.memoryUsage().arrayBuffers;
    await expect(read()).rejects.toMatchObject({ code: 'limit', message: expect.stringContaining(what) });
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 26);
  }

  test('a deeply nested schema', async () => {
    const fields = Array.from({ length: 100 }, (_, id) => ({ id, parentId: id - 1, name: 'f', logicalType: 'struct' }));
    await expectRefusal(
      (await withManifest('no-rows', (message) => Object.assign(message, { fields }))).open,
      'nesting',
    );
  });

  test('a fragment of too many rows', async () => {
    const { open } = await withManifest('mixed-formats', ({ fragments }) =>
      Object.assign(fragments[0], { physicalRows: 2 ** 40 }),
    );
    await expectRefusal(open, 'rows in one fragment');
  });

  test('a huge value', async () => {
    const field = {
      id: 9,
      parentId: -1,
      name: 'huge',
      logicalType: 'fixed_size_list:double:2000000000',
      nullable: true,
    };
    const dataset = await (await withManifest('mixed-formats', ({ fields }) => fields.push(field))).open();
    await expectRefusal(() => dataset.take([0]), 'decoded bytes');
  });

  test.each(['legacy', 'evolved-2.0'])('metadata in %s that claims to fill a huge file', async (name) => {
    const size = 2 ** 33;
    const { files } = await withManifest(name, ({ fragments }) => {
      for (const file of fragments[0].files) file.fileSizeBytes = size;
    });
    const store = new MemoryStore(files);
    // Each file appears at the end of 8 GiB, so its footer points that far back.
    store.read = async (path, start, end) =>
      Buffer.concat([Buffer.alloc(end - start), files.get(path)]).subarray(start - end);
    await expectRefusal(async () => (await openDataset(store)).take([0]), 'bytes of metadata');
  });
});
