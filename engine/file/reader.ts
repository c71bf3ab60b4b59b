// What every generation of the file format offers the table layer.
import type { RowRange } from '../arrow/array-data.ts';
import type { LanceField } from '../arrow/field.ts';
import type { FileHandle, ReadContext } from '../io/file-handle.ts';
import type { DecodeJob } from './decode-job.ts';

export type FileFormat = '0.1' | '2.0' | '2.1' | '2.2';

/** From field id to column index, for the fields that have a column in the file. */
export type ColumnIndices = ReadonlyMap<number, number>;

/** A schema and where a file keeps it, for a file that no manifest describes. */
export interface FileSchema {
  fields: LanceField[];
  metadata: Record<string, string>;
  columns: ColumnIndices;
}

export interface DataFileReader {
  readonly file: FileHandle;
  readonly format: FileFormat;
  readonly rows: number;
  /** What the reader holds in memory, for the cache. */
  readonly retainedBytes: number;
  schema(): FileSchema;
  /** Roughly what a field takes in the file, for sizing batches. */
  storedBytes(field: LanceField, columns: ColumnIndices): number;
  /** Fetches the bytes that some rows of a top-level field need, without decoding values. */
  schedule(field: LanceField, columns: ColumnIndices, ranges: RowRange[], context: ReadContext): Promise<DecodeJob>;
}
