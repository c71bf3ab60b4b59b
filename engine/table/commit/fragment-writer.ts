// Streams batches into data files, one file for each new fragment.

import { type ArrayData, byteLengthOf } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { viewRows } from '../../arrow/view-rows.ts';
import { invalid } from '../../errors.ts';
import type { EncodeRunner } from '../../file/write/encode-job.ts';
import { DataFileWriter } from '../../file/write/file-writer.ts';
import type { WritableFormat } from '../../file/write/settings.ts';
import { Pacer } from '../../io/pacer.ts';
import type { PendingWrite } from './pending-write.ts';

/** A larger batch is written in pieces, between which progress shows and a cancel takes hold. */
const PIECE_BYTES = 16 * 2 ** 20;

export interface ColumnBatch {
  columns: ArrayData[];
  length: number;
}

export type ColumnBatches = Iterable<ColumnBatch> | AsyncIterable<ColumnBatch>;

/** A manifest's entry for a data file. */
export interface WrittenFile {
  path: string;
  fields: number[];
  columnIndices: number[];
  fileMajorVersion: number;
  fileMinorVersion: number;
  fileSizeBytes: number;
}

export interface WrittenFragment {
  files: WrittenFile[];
  physicalRows: number;
}

export interface FragmentWriterOptions {
  /** With their ids. */
  fields: LanceField[];
  metadata: Record<string, string>;
  format: WritableFormat;
  /** The most rows that the file with this index takes. */
  rowsInFile(index: number): number;
  /** A file ends with the piece that takes it past this size. */
  maxBytesPerFile?: number;
  encode?: EncodeRunner;
  signal?: AbortSignal;
  /** Called whenever `rows` or `bytes` may have grown. */
  onStep?(): void;
}

export class FragmentWriter {
  rows = 0;
  private readonly fragments: WrittenFragment[] = [];
  private current?: { writer: DataFileWriter; name: string };
  private closedBytes = 0;
  private readonly pacer = new Pacer();

  constructor(
    private readonly write: PendingWrite,
    private readonly options: FragmentWriterOptions,
  ) {}

  /** Those really stored. */
  get bytes(): number {
    return this.closedBytes + (this.current?.writer.bytesWritten ?? 0);
  }

  get activeJobs(): number {
    return this.current?.writer.activeJobs ?? 0;
  }

  async writeAll(batches: ColumnBatches): Promise<WrittenFragment[]> {
    try {
      for await (const batch of batches) await this.add(batch);
      await this.closeFile();
      return this.fragments;
    } catch (error) {
      await Promise.allSettled([this.current?.writer.abort()]);
      throw error;
    }
  }

  private async add({ columns, length }: ColumnBatch): Promise<void> {
    const { fields, rowsInFile, maxBytesPerFile = Number.POSITIVE_INFINITY, signal, onStep } = this.options;
    if (columns.some((column) => column?.length !== length)) {
      throw invalid(`Each column of a batch of ${length} rows must have that many values.`);
    }
    const bytes = columns.reduce((sum, column) => sum + byteLengthOf(column), 1);
    const pieceRows = Math.ceil((length * Math.min(PIECE_BYTES, maxBytesPerFile)) / bytes);
    for (let start = 0; start < length; ) {
      await this.pacer.rest();
      signal?.throwIfAborted();
      const writer = this.current?.writer ?? (await this.openFile());
      const room = rowsInFile(this.fragments.length) - writer.rows;
      const rows = Math.min(length - start, room, pieceRows);
      const piece = columns.map((data, i) => viewRows(fields[i], data, start, start + rows));
      await writer.write(piece, rows);
      start += rows;
      this.rows += rows;
      onStep?.();
      if (rows === room || writer.bytesWritten >= maxBytesPerFile) await this.closeFile();
    }
  }

  private async openFile(): Promise<DataFileWriter> {
    const { fields, metadata, format, encode, signal } = this.options;
    const name = this.write.newDataFileName();
    const createSidecar = (sidecar: string) => this.write.create(`data/${name.replace('.lance', '')}/${sidecar}`);
    const sink = await this.write.create(`data/${name}`);
    try {
      this.current = {
        writer: new DataFileWriter(sink, fields, metadata, { format, encode, signal, createSidecar }),
        name,
      };
    } catch (error) {
      await Promise.allSettled([sink.abort()]);
      throw error;
    }
    return this.current.writer;
  }

  private async closeFile(): Promise<void> {
    if (!this.current) return;
    const { rows, size, fieldIds, columnIndices, majorVersion, minorVersion } = await this.current.writer.finish();
    const file = {
      path: this.current.name,
      fields: fieldIds,
      columnIndices,
      fileMajorVersion: majorVersion,
      fileMinorVersion: minorVersion,
      fileSizeBytes: size,
    };
    this.fragments.push({ files: [file], physicalRows: rows });
    this.closedBytes += this.current.writer.bytesWritten;
    this.current = undefined;
    this.options.onStep?.();
  }
}
