import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openStoredFile } from '../../engine/inspect/file/stored-file.ts';
import { inspectPage } from '../../engine/inspect/page/inspect-page.ts';
import { zoneMapsOf } from '../../engine/inspect/page/zone-maps.ts';
import { inspectVersion } from '../../engine/inspect/table/history.ts';
import { inspectStorage } from '../../engine/inspect/table/overview.ts';
import { openSnapshot } from '../../engine/table/open-snapshot.ts';
import { fixtureNames, fixturePath } from '../support/fixtures.ts';
import { assertCellsLeadBack, assertTiles } from '../support/inspect-all.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { corpus } from './corpus.ts';
import { python } from './python.ts';

const scratch = scratchFolder();
const datasets = [...fixtureNames().map((name) => ({ name, path: fixturePath(name) })), ...corpus];

/** Our kinds by the names in pylance's text. Flat is left out, since it also stands for a mere width there. */
const KINDS = {
  MiniBlockLayout: 'miniBlock',
  FullZipLayout: 'fullZip',
  ConstantLayout: 'constantPage',
  BlobLayout: 'blob',
  Variable: 'variable',
  InlineBitpacking: 'inlineBitpacking',
  OutOfLineBitpacking: 'outOfLineBitpacking',
  Bitpacked: 'outOfLineBitpacking',
  BitpackedForNonNeg: 'outOfLineBitpacking',
  Rle: 'rle',
  ByteStreamSplit: 'byteStreamSplit',
  Fsst: 'fsst',
  CompressionAlgorithmLz4: 'lz4',
  CompressionAlgorithmZstd: 'zstd',
  '"lz4"': 'lz4',
  '"zstd"': 'zstd',
  'dictionary:Some': 'dictionary',
  Dictionary: 'dictionary',
  FixedSizeList: 'fixedSizeList',
  PackedStruct: 'packedStruct',
  VariablePackedStruct: 'variablePackedStruct',
  Nullable: 'nullable',
  List: 'list',
  Binary: 'binary',
  FixedSizeBinary: 'fixedSizeBinary',
  SimpleStruct: 'struct',
};

function kindsInText(text) {
  // A 2.0 packed struct lists its members' encodings only for their widths.
  const own = text.replace(/\s/g, '').replace(/(PackedStruct\{)inner:.*/, '$1');
  const names = own.match(/\w+(?=\{)|SimpleStruct|CompressionAlgorithm\w+|"lz4"|"zstd"|dictionary:Some/g);
  return names.flatMap((name) => KINDS[name] ?? []).sort();
}

const flatten = (node) => [node, ...node.children.flatMap(flatten)];

function kindsInTree(root) {
  const kinds = flatten(root).map(({ kind }) => (kind === 'allNull' ? 'constantPage' : kind));
  return kinds.filter((kind) => Object.values(KINDS).includes(kind)).sort();
}

const metadataOf = (file) =>
  python(
    `
    from lance.file import LanceFileReader
    metadata = LanceFileReader(args["file"]).metadata()
    ranges = lambda buffers: [[b.position, b.position + b.size] for b in buffers]
    result = {
        "rows": metadata.num_rows,
        "globals": ranges(metadata.global_buffers),
        "columns": [[{"buffers": ranges(p.buffers), "encoding": p.encoding} for p in c.pages] for c in metadata.columns],
    }`,
    { file },
  );

async function assertAgreesWithPylance(file, path) {
  const { rows, globals, columns } = await metadataOf(path);
  const pairs = (ranges) => ranges.map(({ start, end }) => [start, end]);
  expect(file.rows).toBe(rows);
  expect(pairs(file.regions.filter(({ kind }) => kind === 'global-buffer')).sort()).toEqual(globals.sort());
  expect(
    file.columns.map(({ pages }) => pages.map((page) => [pairs(page.buffers), kindsInTree(page.encoding)])),
  ).toEqual(columns.map((pages) => pages.map((page) => [page.buffers, kindsInText(page.encoding)])));
  for (const [index, pages] of columns.entries()) {
    for (const [page, { encoding }] of pages.entries()) {
      const widths = [...encoding.matchAll(/(?:bits_per_value|bits_per_offset): \[?\s*(\d+)/g)].map(([, bits]) =>
        Number(bits),
      );
      const ours = flatten(file.columns[index].pages[page].encoding).filter(
        ({ bytes, role }) => bytes === undefined || !role?.endsWith('levels'),
      );
      expect(widths).toEqual(expect.arrayContaining(ours.flatMap(({ parameters }) => parameters.bits ?? [])));
    }
  }
}

describe.each(datasets)('$name', ({ path }) => {
  test("regions tile its files, and pages agree with pylance's file metadata", async () => {
    const snapshot = await openSnapshot(path);
    for (const file of await assertTiles(snapshot, path)) {
      const stored = join(path, 'data', file.path);
      if (file.format !== '0.1' && existsSync(stored)) await assertAgreesWithPylance(file, stored);
    }
    const { columns, metadataBytes, paddingBytes, failures } = await inspectStorage(snapshot, { maxFiles: Infinity });
    expect(failures).toBeUndefined();
    const total = columns.reduce((sum, { bytes }) => sum + bytes, metadataBytes + paddingBytes);
    if (snapshot.dataBytes !== undefined) expect(total).toBe(snapshot.dataBytes);
  });
});

describe.each(corpus)('$name', ({ path }) => {
  test('cells lead to their pages and back', async () => assertCellsLeadBack(await openSnapshot(path)));

  test("version summaries agree with pylance's", async () => {
    const expected = await python(
      `result = [
        [v["version"], v["timestamp"].timestamp() * 1000, lance.dataset(args["path"], v["version"]).count_rows()]
        for v in lance.dataset(args["path"]).versions()]`,
      { path },
    );
    const snapshot = await openSnapshot(path);
    for (const [version, time, rows] of expected) {
      const summary = await inspectVersion(snapshot, version);
      expect(summary.rows).toBe(rows);
      expect(Math.abs((summary.time ?? 0) - time)).toBeLessThan(2);
    }
  });
});

test('zones come from a zone map index, and from the statistics of a legacy file', async () => {
  const legacy = await openSnapshot(fixturePath('legacy'));
  const path = join(scratch, 'zones.lance');
  await python(
    `
    dataset = lance.write_dataset(pa.table({"n": [None if i == 9000 else i * 2 for i in range(20000)]}), args["path"])
    dataset.create_scalar_index("n", "ZONEMAP")`,
    { path },
  );
  const zonesOf = async (snapshot) => {
    const stored = await openStoredFile(snapshot, snapshot.fragments[0].files[0].path, {});
    return (await zoneMapsOf(snapshot, stored, 0, { start: 0, end: 10_000 }))[0].zones;
  };
  expect(await zonesOf(await openSnapshot(path))).toEqual([
    { rows: { start: 0, end: 8192 }, min: '0', max: '16382', nulls: 0 },
    { rows: { start: 8192, end: 16384 }, min: '16384', max: '32766', nulls: 1 },
  ]);
  const [zone] = await zonesOf(legacy);
  const { entries } = await inspectPage(legacy, { file: legacy.fragments[0].files[0].path, column: 0, page: 0 });
  expect(Number(zone.min)).toBe(Math.min(...entries.map(({ text }) => Number(text))));
});
