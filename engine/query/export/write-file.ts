// Streams batches into a file of another format.
import { byteLengthOf } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { sliceArray } from '../../arrow/select.ts';
import { unpackDictionaries, unpackedField } from '../../arrow/unpack-dictionaries.ts';
import { nextTask } from '../../io/abort.ts';
import { concatBytes } from '../../io/concat-bytes.ts';
import type { FileSink } from '../../io/store.ts';
import type { ColumnBatch } from '../../table/commit/fragment-writer.ts';
import type { ExportedTable } from './chosen-rows.ts';

/** Each is also the file's extension. */
export type FileFormat = 'csv' | 'jsonl' | 'arrow' | 'parquet';

/** A file is `head`, then what each batch gives, then what `finish` gives. */
export interface BatchEncoder {
  head: Uint8Array[];
  encode(batch: ColumnBatch): Uint8Array[];
  finish(): Uint8Array[];
}

export interface FileProgress {
  rows: number;
  bytes: number;
}

const ENCODERS: Record<
  FileFormat,
  () => Promise<(fields: LanceField[], metadata: Record<string, string>) => BatchEncoder>
> = {
  csv: async () => (await import('./text-formats.ts')).csvEncoder,
  jsonl: async () => (await import('./text-formats.ts')).jsonLinesEncoder,
  arrow: async () => (await import('./arrow-format.ts')).arrowEncoder,
  parquet: async () => (await import('./parquet-format.ts')).parquetEncoder,
};

/** Formats that handle each value by itself get pieces this small, so that scrolling and a cancel get their turn. */
const PIECE_BYTES = 2 ** 18;

/** Dictionaries are written as their values: each page has its own, and an Arrow file allows only one. */
export async function writeFile(
  table: ExportedTable,
  format: FileFormat,
  sink: Pick<FileSink, 'write'>,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?(progress: FileProgress): void } = {},
): Promise<FileProgress> {
  const fields = table.fields.map(unpackedField);
  const encoder = (await ENCODERS[format]())(fields, table.metadata);
  const done = { rows: 0, bytes: 0 };
  async function write(parts: Uint8Array[]) {
    const bytes = concatBytes(parts);
    done.bytes += bytes.length;
    if (bytes.length > 0) await sink.write(bytes);
  }
  await write(encoder.head);
  for await (const { length, ...batch } of table.batches) {
    const whole = batch.columns.map((data, at) => unpackDictionaries(table.fields[at], data));
    const bytes = whole.reduce((sum, data) => sum + byteLengthOf(data), 1);
    const step = format === 'arrow' ? length : Math.ceil((length * PIECE_BYTES) / bytes);
    for (let start = 0; start < length; start += step) {
      const end = Math.min(length, start + step);
      const columns = step >= length ? whole : whole.map((data, at) => sliceArray(fields[at], data, start, end));
      await write(encoder.encode({ columns, length: end - start }));
      done.rows += end - start;
      onProgress?.({ ...done });
      await nextTask();
      signal?.throwIfAborted();
    }
  }
  await write(encoder.finish());
  return done;
}
