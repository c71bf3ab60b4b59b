import {
  Binary,
  Dictionary,
  Field,
  Float32,
  Int8,
  Int32,
  List,
  Map_,
  makeData,
  makeVector,
  RecordBatch,
  Schema,
  Struct,
  Table,
  Utf8,
  vectorFromArray,
} from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { assertReads } from '../../../e2e/support/check-reads.ts';
import { expectedTable } from '../../../e2e/support/fixtures.ts';
import { seededRandom } from '../../../e2e/support/seeded-random.ts';
import { columnsFromArrow, fieldsFromArrow, metadataFromArrow } from '../../arrow/from-arrow.ts';
import { flattenEncoding } from '../../encodings/encoding.ts';
import { MemoryStore, openDataset, writeDataset } from '../../index.ts';
import { DatasetIo } from '../../io/dataset-io.ts';
import { FileHandle } from '../../io/file-handle.ts';
import { openDataFile } from '../open-file.ts';
import { layoutOf } from '../structural/layout.ts';
import { runEncodeJob } from './encode-job.ts';
import { DataFileWriter } from './file-writer.ts';
import { assignFieldIds } from './schema-messages.ts';

const random = seededRandom(5);
const below = (bound) => Math.floor(random() * bound);
const times = (length, value) => Array.from({ length }, (_, row) => value(row));
const turn = () => new Promise((resolve) => setTimeout(resolve));

/** A table of one column `c`, with a batch for each of the vector's chunks. */
function tableOf(vector, settings = {}, nullable = true) {
  const metadata = new Map(Object.entries(settings).map(([key, value]) => [`lance-encoding:${key}`, value]));
  const schema = new Schema([new Field('c', vector.type, nullable, metadata)]);
  const batchOf = (data) =>
    new RecordBatch(schema, makeData({ type: new Struct(schema.fields), length: data.length, children: [data] }));
  return new Table(schema, vector.data.map(batchOf));
}

const writerFor = (sink, { schema }, options) =>
  new DataFileWriter(sink, assignFieldIds(fieldsFromArrow(schema)), metadataFromArrow(schema), options);

async function writeFile(table, options = {}) {
  const store = new MemoryStore();
  const writer = writerFor(await store.create('0.lance'), table, options);
  for (const batch of table.batches) await writer.write(columnsFromArrow(batch), batch.numRows);
  const { size } = await writer.finish();
  const bytes = await store.readAll('0.lance');
  expect([size, writer.bytesWritten]).toEqual([bytes.length, bytes.length]);
  const { container } = await openDataFile(new FileHandle(new DatasetIo(), store, '0.lance', size), { priority: 0 });
  return { bytes, container };
}

async function expectRoundTrip(table, options) {
  const store = new MemoryStore();
  await writeDataset(store, table, options);
  await assertReads(await openDataset(store), table);
}

/** Such as "miniBlock dictionary(flat) rle", for the first page. */
async function encodingOf(table, options) {
  await expectRoundTrip(table, options);
  const { container } = await writeFile(table, options);
  const { kind, dictionary, values } = await layoutOf(container, container.column(0).pages[0], {});
  const steps = (encoding) =>
    flattenEncoding(encoding)
      .map((step) => step.codec ?? step.kind)
      .join(' ');
  return [kind, dictionary && `dictionary(${steps(dictionary.encoding)})`, values && steps(values)]
    .filter(Boolean)
    .join(' ');
}

describe.each(['2.0', '2.1', '2.2'])('format %s', (format) => {
  test.each(['types', 'containers', 'nesting', 'constants', 'one-row'])('reads back the fixture %s', (name) =>
    expectRoundTrip(expectedTable(`${name}-${format}`), { format }),
  );

  test('reads back slices that start inside a byte of their bitmaps', async () => {
    for (const name of ['types', 'containers'])
      await expectRoundTrip(expectedTable(`${name}-${format}`).slice(3, -2), { format });
  });

  test('refuses a null in a field that cannot have one', async () => {
    const table = tableOf(vectorFromArray([1, null], new Int32()), {}, false);
    await expect(writeFile(table, { format })).rejects.toMatchObject({
      code: 'invalid-input',
      message: /"c" holds a null/,
    });
  });

  test('starts a page when dictionaries together would outgrow their keys', async () => {
    const type = new Dictionary(new Utf8(), new Int8());
    const chunks = ['a', 'b', 'c'].map((letter) =>
      vectorFromArray(
        times(60, (row) => `${letter}${row}`),
        type,
      ),
    );
    const { container } = await writeFile(tableOf(chunks[0].concat(...chunks.slice(1))), { format });
    expect(container.column(0).pages.map(({ rows }) => rows)).toEqual([120, 60]);
  });
});

describe('the choice of encoding', () => {
  const integers = (value) => makeVector(Int32Array.from(times(20_000, value)));
  const strings = (value, length = 5000, type = new Utf8()) => vectorFromArray(times(length, value), type);
  const sentence = (row) => `a sighting in the northern lagoon, number ${row}`;
  const smooth = makeVector(Float32Array.from(times(20_000, (row) => 2 + Math.sin(row / 3000))));

  test.for([
    ['short runs of few values', integers((row) => (row >> 2) % 8), {}, 'miniBlock inlineBitpacking'],
    ['long runs', integers((row) => row / 200), {}, 'miniBlock rle'],
    [
      'long runs, with RLE ruled out',
      integers((row) => row >> 6),
      { 'rle-threshold': '0' },
      'miniBlock inlineBitpacking',
    ],
    ['noise', integers(() => below(2 ** 32)), {}, 'miniBlock flat'],
    ['few negative numbers', integers(() => -below(9)), {}, 'miniBlock dictionary(flat) inlineBitpacking'],
    [
      'the same, with the dictionary ruled out',
      integers(() => -below(9)),
      { 'dict-divisor': '99999' },
      'miniBlock flat',
    ],
    ['one value', integers(() => -7), {}, 'constant'],
    ['no compression', integers(() => below(9)), { compression: 'none', 'dict-divisor': '99999' }, 'miniBlock flat'],
    ['floats with zstd', smooth, { compression: 'zstd', 'dict-divisor': '99999' }, 'miniBlock zstd byteStreamSplit'],
    [
      'floats that may not be split',
      integers((row) => (row % 100) - 2 ** 30),
      { compression: 'lz4', bss: 'off', 'dict-divisor': '99999' },
      'miniBlock lz4 flat',
    ],
    ['noise, which zstd cannot shrink', integers(() => below(2 ** 32)), { compression: 'zstd' }, 'miniBlock flat'],
    ['numbers asked to be full-zip', integers(() => below(9)), { 'structural-encoding': 'fullzip' }, 'fullZip flat'],
    ['sentences', strings(sentence), {}, 'miniBlock fsst variable'],
    ['too few sentences for a symbol table', strings(sentence, 30), {}, 'miniBlock variable'],
    ['the same, with FSST asked for', strings(sentence, 30), { compression: 'fsst' }, 'miniBlock fsst variable'],
    [
      'repeated sentences',
      strings(() => sentence(below(40))),
      {},
      'miniBlock dictionary(lz4 variable) inlineBitpacking',
    ],
    [
      'the same, with zstd for the items',
      strings(() => sentence(below(40))),
      { 'dict-values-compression': 'zstd' },
      'miniBlock dictionary(zstd variable) inlineBitpacking',
    ],
    ['paragraphs', strings((row) => sentence(row).repeat(9), 300), {}, 'fullZip fsst variable'],
    ['documents', strings((row) => sentence(row).repeat(900), 4), {}, 'fullZip zstd variable'],
    [
      'images',
      strings(() => Uint8Array.from(times(40_000, () => below(256))), 3, new Binary()),
      {},
      'fullZip variable',
    ],
  ])('for %s', async ([, vector, settings, expected]) =>
    expect(await encodingOf(tableOf(vector, settings))).toBe(expected),
  );

  test('format 2.1 gets nothing that came with 2.2', async () => {
    expect(await encodingOf(tableOf(integers(() => -7)), { format: '2.1' })).toBe('miniBlock rle');
    expect(await encodingOf(tableOf(strings(() => sentence(below(40)))), { format: '2.1' })).toBe(
      'miniBlock dictionary(variable) inlineBitpacking',
    );
  });

  test('metadata that makes no sense is refused by name', async () => {
    const refusal = writeFile(tableOf(integers(below), { compression: 'brotli' }));
    await expect(refusal).rejects.toThrow('"c" has the metadata lance-encoding:compression = "brotli"');
  });
});

describe('lists with far more levels than values', () => {
  const listOf = (item) => new List(new Field('item', item, true));

  test.each(['2.1', '2.2'])('split into several pages in format %s', async (format) => {
    const table = tableOf(
      vectorFromArray(
        times(150_000, (row) => (row % 40_000 === 1 ? [row, 2] : [])),
        listOf(new Int32()),
      ),
    );
    await expectRoundTrip(table, { format });
    expect((await writeFile(table, { format })).container.column(0).pages.length).toBeGreaterThan(2);
  });

  test('within one row, make a full-zip page', async () => {
    const row = times(70_000, (item) => (item % 69_000 === 0 ? [item] : []));
    expect(await encodingOf(tableOf(vectorFromArray([row], listOf(listOf(new Int32())))))).toBe('fullZip flat');
  });
});

test('format 2.0 refuses what it would lose', async () => {
  const point = new Struct([new Field('x', new Float32(), true)]);
  await expect(writeFile(tableOf(vectorFromArray([{ x: 1 }, null], point)), { format: '2.0' })).rejects.toThrow(
    'no null structs',
  );
  const map = new Map_(new Field('entries', new Struct([new Field('key', new Utf8()), new Field('value', point)])));
  await expect(writeFile(tableOf(vectorFromArray([], map)), { format: '2.0' })).rejects.toThrow('is a map');
});

describe('pages', () => {
  const table = new Table({
    narrow: makeVector(Int8Array.from(times(40_000, below))),
    wide: makeVector(Float64Array.from(times(40_000, random))),
  });

  test('fill at each column’s own pace, and know their first row', async () => {
    const { container } = await writeFile(table, { pageBytes: 20_000 });
    const firstRows = [0, 1].map((column) => container.column(column).pages.map(({ priority }) => priority));
    expect(firstRows).toEqual([[0, 20_000], times(16, (page) => page * 2500)]);
  });

  test('make the same file in whatever order a pool finishes them', async () => {
    const encode = async (job) => {
      for (let turns = below(5); turns > 0; turns--) await turn();
      return runEncodeJob(structuredClone(job));
    };
    const [pooled, inline] = [
      await writeFile(table, { pageBytes: 20_000, encode }),
      await writeFile(table, { pageBytes: 20_000 }),
    ];
    expect(Buffer.compare(pooled.bytes, inline.bytes)).toBe(0);
  });

  test('do not keep large batches alive for the sake of a narrow column', async () => {
    const held = [];
    const encode = (job) => {
      held.push(...job.parts.map(({ values }) => values.buffer.byteLength));
      return runEncodeJob(job);
    };
    const batches = times(9, () => makeVector(new Int8Array(2 ** 24).subarray(0, 100)));
    await writeFile(tableOf(batches[0].concat(...batches.slice(1))), { encode });
    expect(held).toEqual([...times(5, () => 100), ...times(4, () => 2 ** 24)]);
  });

  test('wait for a stalled sink, and stop when cancelled', async () => {
    const stall = {};
    stall.promise = new Promise((resolve) => Object.assign(stall, { resolve }));
    const calls = [];
    const sink = {
      write: () => stall.promise,
      close: async () => calls.push('close'),
      abort: async () => calls.push('abort'),
    };
    const cancel = new AbortController();
    const encode = async ({ parts }) => [
      { length: parts[0].length, firstRow: 0, buffers: [parts[0].values], encoding: {} },
    ];
    const big = tableOf(makeVector(new Float64Array(2 ** 20)));
    const writer = writerFor(sink, big, { encode, signal: cancel.signal });
    const writing = (async () => {
      for (;;) await writer.write(columnsFromArrow(big.batches[0]), big.numRows);
    })();
    await turn();
    expect([writer.rows / big.numRows, writer.bytesWritten, writer.activeJobs]).toEqual([6, 0, 0]);
    cancel.abort();
    stall.resolve();
    await expect(writing).rejects.toBe(cancel.signal.reason);
    await writer.abort();
    expect(calls).toEqual(['abort']);
  });
});
