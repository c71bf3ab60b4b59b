// Create, append and overwrite.

import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { invalid } from '../../errors.ts';
import type { DecodeRunner } from '../../file/decode-job.ts';
import type { EncodeRunner } from '../../file/write/encode-job.ts';
import { storeJson, withStoredJson } from '../../file/write/jsonb-encode.ts';
import { assignFieldIds } from '../../file/write/schema-messages.ts';
import type { WritableFormat } from '../../file/write/settings.ts';
import { checkStorable } from '../../file/write/storable.ts';
import { abortable } from '../../io/abort.ts';
import { hasStableRowIds } from '../lineage/read-lineage.ts';
import type { Snapshot } from '../snapshot.ts';
import { checkChoice, checkPositive } from './check-options.ts';
import { commit } from './commit.ts';
import { type ColumnBatch, type ColumnBatches, FragmentWriter } from './fragment-writer.ts';
import { checkColumnNames, matchColumns } from './match-schema.ts';
import { withPendingWrite } from './pending-write.ts';
import { checkWritable, formatOf, WRITE_FORMATS } from './writable.ts';
import { appendOn, firstFieldId, overwriteOn } from './write-drafts.ts';
import { asLanceError, conflict } from './write-errors.ts';
import { WriteMeter, type WriteProgress } from './write-progress.ts';
import { openTarget, type WriteTarget } from './write-target.ts';

const MODES = ['create', 'append', 'overwrite'] as const;
const DEFAULT_ROWS_PER_FILE = 2 ** 20;
const DEFAULT_BYTES_PER_FILE = 90 * 2 ** 30;

export interface WriteOptions {
  /** `create`, the default, refuses an existing table. The others create one where there is none. */
  mode?: (typeof MODES)[number];
  /** 2.2 for a new table. An existing one keeps its format, unless an overwrite names another. */
  format?: WritableFormat;
  /** Gives the rows of a new table ids that survive compaction. */
  stableRowIds?: boolean;
  /** 1,048,576 by default. */
  maxRowsPerFile?: number;
  /** A file ends once it has passed this size. 90 GiB by default. */
  maxBytesPerFile?: number;
  onProgress?(progress: WriteProgress): void;
  signal?: AbortSignal;
  /** Runs the encoding somewhere else, such as in a pool of workers. */
  encode?: EncodeRunner;
  /** How many jobs `encode` runs at once, which progress reports as `totalTasks`. */
  concurrency?: number;
  /** For the dataset that the write returns. */
  decode?: DecodeRunner;
}

export interface TableData {
  /** Their ids are ignored. */
  fields: readonly LanceField[];
  metadata?: Record<string, string>;
  batches: ColumnBatches;
  totalRows?: number;
}

function checkFits(table: Snapshot, { mode = 'create', format, stableRowIds }: WriteOptions): void {
  if (table.version === 0) return;
  const { manifest, location } = table;
  if (mode === 'create') {
    throw conflict(
      `There is already a dataset at ${location.store.location}.`,
      'Use the mode "append" or "overwrite".',
    );
  }
  if (mode === 'append' && format !== undefined && format !== formatOf(manifest)) {
    throw invalid(`The table is in format ${formatOf(manifest)}, and an append keeps that. Leave "format" out.`);
  }
  if (stableRowIds && !hasStableRowIds(manifest)) {
    throw invalid('Only a new table can get stable row ids. Write to a new dataset.');
  }
}

/** Converts each batch, and does not keep a cancel waiting for a source that has stalled. */
async function* converted(
  batches: ColumnBatches,
  convert: (columns: ArrayData[]) => ArrayData[],
  signal?: AbortSignal,
): AsyncGenerator<ColumnBatch> {
  const source = (async function* () {
    yield* batches;
  })();
  try {
    for (;;) {
      const { done, value } = await abortable(source.next(), signal);
      if (done) return;
      yield { columns: convert(value.columns), length: value.length };
    }
  } finally {
    const closed = Promise.allSettled([source.return()]);
    if (!signal?.aborted) await closed;
  }
}

async function write(base: Snapshot, data: TableData, options: WriteOptions, meter: WriteMeter): Promise<Snapshot> {
  const { mode, maxRowsPerFile = DEFAULT_ROWS_PER_FILE, maxBytesPerFile = DEFAULT_BYTES_PER_FILE } = options;
  const { signal, encode } = options;
  const { store, format: tableFormat } = checkWritable(base);
  checkColumnNames(data.fields);
  const isAppend = mode === 'append' && base.version > 0;
  const columns = isAppend
    ? matchColumns(data.fields, base.manifest.declaredFields)
    : assignFieldIds(
        data.fields.map((field) => withStoredJson(field)),
        firstFieldId(base),
      ).map((field, position) => ({ field, position }));
  const shape = {
    fields: columns.map(({ field }) => field),
    metadata: isAppend ? base.metadata : (data.metadata ?? {}),
    format: options.format ?? tableFormat,
  };
  checkStorable(shape.fields, shape.format);
  return withPendingWrite(store, async (pending) => {
    const limits = { rowsInFile: () => maxRowsPerFile, maxBytesPerFile };
    const writer = new FragmentWriter(pending, { ...shape, ...limits, encode, signal, onStep: () => meter.report() });
    meter.source = writer;
    const convert = (given: ArrayData[]) =>
      columns.map(({ field, position }) => storeJson(data.fields[position], field, given[position]));
    const written = { ...shape, fragments: await writer.writeAll(converted(data.batches, convert, signal)) };
    const draftOn = (newest: Snapshot) => {
      if (mode === 'append' && newest.version > 0) return appendOn(newest, written);
      checkFits(newest, options);
      return overwriteOn(newest, written);
    };
    return commit(pending, base, draftOn, { signal });
  });
}

/** Writes rows as one new version. `data` may be a function, so that a failure to open it is reported as progress too. */
export async function writeTable(
  target: WriteTarget,
  data: TableData | (() => Promise<TableData>),
  options: WriteOptions = {},
): Promise<Snapshot> {
  const { mode, format, maxRowsPerFile, maxBytesPerFile, concurrency, signal } = options;
  const meter = new WriteMeter(options.onProgress, concurrency);
  try {
    checkChoice('mode', mode, MODES);
    checkChoice('format', format, WRITE_FORMATS);
    checkPositive({ maxRowsPerFile, maxBytesPerFile, concurrency });
    signal?.throwIfAborted();
    const base = await openTarget(target, options);
    checkWritable(base);
    checkFits(base, options);
    const opened = typeof data === 'function' ? await abortable(data(), signal) : data;
    meter.totalRows = opened.totalRows;
    return await write(base, opened, options, meter);
  } catch (error) {
    throw asLanceError(error, signal);
  } finally {
    meter.report(true);
  }
}
