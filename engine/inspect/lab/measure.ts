// The size, encoding and decoding time of a column's first rows, measured alike for the table's file and for ours.
import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { sumOf } from '../../arrow/sum.ts';
import { type Encoding, flattenEncoding } from '../../encodings/encoding.ts';
import { parseSymbolTable } from '../../encodings/fsst.ts';
import { type DecodeJob, runDecodeJob } from '../../file/decode-job.ts';
import { openDataFile } from '../../file/open-file.ts';
import type { ColumnIndices, DataFileReader } from '../../file/reader.ts';
import { layoutOf, type PageLayout } from '../../file/structural/layout.ts';
import { leavesOf, StructuralReader } from '../../file/structural/reader.ts';
import { runEncodeJob } from '../../file/write/encode-job.ts';
import { DataFileWriter } from '../../file/write/file-writer.ts';
import type { EncodingSettings } from '../../file/write/settings.ts';
import { DatasetIo } from '../../io/dataset-io.ts';
import { FileHandle } from '../../io/file-handle.ts';
import { MemoryStore } from '../../io/memory-store.ts';
import type { EncodingPart, Measurement } from './report.ts';

export interface StoredColumn {
  reader: DataFileReader;
  /** Holds only the children that lead to one leaf. */
  field: LanceField;
  columns: ColumnIndices;
}

/** Browsers round their clock, so a round of timing runs at least this long. */
const ROUND_MS = 6;
const ROUNDS = 4;

const PARTS: Partial<Record<Encoding['kind'], EncodingPart>> = {
  flat: 'flat',
  variable: 'variable',
  constant: 'constant',
  inlineBitpacking: 'bitpacking',
  outOfLineBitpacking: 'bitpacking',
  rle: 'rle',
  byteStreamSplit: 'byte-stream-split',
  fsst: 'fsst',
  packedStruct: 'packed-struct',
  variablePackedStruct: 'packed-struct',
};

const contextOf = (signal?: AbortSignal) => ({ signal, priority: 0, label: 'encoding lab', keep: true });

export function scheduleRows({ reader, field, columns }: StoredColumn, rows: number, signal?: AbortSignal) {
  return reader.schedule(field, columns, [{ start: 0, end: rows }], contextOf(signal));
}

function partsOf(layout: PageLayout): EncodingPart[] {
  if (layout.kind === 'blob') return partsOf(layout.inner);
  if (layout.kind === 'constant') return ['constant'];
  const steps = flattenEncoding(layout.values)
    .filter((step) => step.kind !== 'fsst' || parseSymbolTable(step.symbolTable).enabled)
    .flatMap((step) => (step.kind === 'general' ? step.codec : (PARTS[step.kind] ?? [])));
  const parts = [...new Set(steps)].reverse();
  if (layout.kind === 'miniBlock' && layout.dictionary) parts.unshift('dictionary');
  // Plain values are worth naming only when nothing else is done to them.
  const telling = parts.filter((part) => part !== 'flat' && part !== 'variable');
  return telling.length > 0 ? telling : parts;
}

async function describe(column: StoredColumn, rows: number, signal?: AbortSignal) {
  const { reader, field, columns } = column;
  const share = rows / reader.rows;
  const index = columns.get(leavesOf([field])[0].id);
  if (!(reader instanceof StructuralReader) || index === undefined)
    return { parts: [], bytes: reader.storedBytes(field, columns) * share };
  const { container } = reader;
  const { pages, pageStarts } = container.column(index);
  const metadata = container.columnMetadataRange(index);
  const end = share * pageStarts[pages.length];
  const covered = pages.map((page, i) => {
    const used = Math.min(page.rows, Math.max(0, end - pageStarts[i]));
    const size = page.buffers.reduce(
      (sum, buffer) => sum + buffer.end - buffer.start,
      (metadata.end - metadata.start) / pages.length,
    );
    return { page, used, bytes: used && (size * used) / page.rows };
  });
  const { page } = covered.reduce((most, next) => (next.used > most.used ? next : most));
  return {
    parts: partsOf(await layoutOf(container, page, contextOf(signal))),
    bytes: sumOf(covered, ({ bytes }) => bytes),
  };
}

/** The best of a few rounds, since anything else that runs can only slow one down. */
async function timeDecoding(job: DecodeJob): Promise<number> {
  let best = Number.POSITIVE_INFINITY;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    let runs = 0;
    for (; runs === 0 || performance.now() - start < ROUND_MS; runs++) await runDecodeJob(job);
    best = Math.min(best, (performance.now() - start) / runs);
  }
  return best;
}

export async function measureStored(column: StoredColumn, rows: number, signal?: AbortSignal): Promise<Measurement> {
  const { parts, bytes } = await describe(column, rows, signal);
  return { parts, bytes: Math.round(bytes), decodeMs: await timeDecoding(await scheduleRows(column, rows, signal)) };
}

/** Writes a real file in memory, and reads it as any other. */
export async function measureEncoded(
  field: LanceField,
  data: ArrayData,
  settings: EncodingSettings,
): Promise<Measurement> {
  const store = new MemoryStore();
  const writer = new DataFileWriter(
    await store.create('trial.lance'),
    [field],
    {},
    {
      encode: (job) => runEncodeJob({ ...job, settings }),
    },
  );
  await writer.write([data], data.length);
  const { size, fieldIds } = await writer.finish();
  const reader = await openDataFile(new FileHandle(new DatasetIo(), store, 'trial.lance', size), contextOf());
  return measureStored({ reader, field, columns: new Map(fieldIds.map((id, index) => [id, index])) }, data.length);
}
