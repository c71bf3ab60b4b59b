// Writes one data file. Pages are encoded side by side, and stored in the order in which they filled up.
import { type ArrayData, buffersOf } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { LanceError } from '../../errors.ts';
import type { FileSink } from '../../io/store.ts';
import { MiB } from '../../limits.ts';
import { hasBlobs, withDescriptors, withV2Descriptors } from './blob-fields.ts';
import { type BlobOptions, BlobWriter } from './blob-writer.ts';
import type { FieldEncoder, PageTask } from './column-buffer.ts';
import { type EncodeRunner, runEncodeJob } from './encode-job.ts';
import { FileOutput } from './file-output.ts';
import { toFieldMessages, toMetadataMessage } from './schema-messages.ts';
import type { WritableFormat } from './settings.ts';
import { checkStorable } from './storable.ts';
import { StructuralFieldEncoder } from './structural/field-encoder.ts';
import { V20FieldEncoder } from './v2-0/field-encoder.ts';

export type { WritableFormat };

/** Over all columns. A wide table gets smaller pages sooner than more memory. */
const MAX_BUFFERED_BYTES = 96 * MiB;
/** Of the caller's batches, for the sake of the rows in them that no page has taken yet. */
const MAX_HELD_BYTES = 64 * MiB;
/** Of pages that are being encoded or wait to be stored. */
const MAX_PENDING_BYTES = 48 * MiB;

export interface FileWriterOptions extends BlobOptions {
  /** 2.2 by default. */
  format?: WritableFormat;
  /** Runs on this thread by default. */
  encode?: EncodeRunner;
  /** How much of a column is gathered for each page, before encoding. */
  pageBytes?: number;
}

/** What a manifest says of a data file. */
export interface WrittenFile {
  rows: number;
  size: number;
  fieldIds: number[];
  columnIndices: number[];
  majorVersion: number;
  minorVersion: number;
}

/** Await each call before the next. After any failure, call `abort`. */
export class DataFileWriter {
  rows = 0;
  /** How many pages are being encoded right now. */
  activeJobs = 0;
  private readonly format: WritableFormat;
  private readonly encoders: FieldEncoder[] = [];
  private readonly columnFields: LanceField[] = [];
  private readonly output: FileOutput;
  private readonly blobs: BlobWriter;
  private readonly pending: Promise<void>[] = [];
  private pendingBytes = 0;
  private lastStored: Promise<void> = Promise.resolve();
  private isAborted = false;
  private readonly seenBuffers = new WeakSet<ArrayBufferLike>();
  private heldBytes = 0;

  /** The fields must have their ids. */
  constructor(
    private readonly sink: FileSink,
    private readonly fields: readonly LanceField[],
    private readonly metadata: Record<string, string> = {},
    private readonly options: FileWriterOptions = {},
  ) {
    this.format = options.format ?? '2.2';
    checkStorable(fields, this.format);
    for (const field of fields.map(withDescriptors)) {
      const column = this.columnFields.length;
      const encoder =
        this.format === '2.0'
          ? new V20FieldEncoder(field, column, options.pageBytes)
          : new StructuralFieldEncoder(field, column, this.format, options.pageBytes);
      this.encoders.push(encoder);
      this.columnFields.push(...encoder.columnFields);
    }
    this.output = new FileOutput(sink, this.columnFields);
    this.blobs = new BlobWriter(this.output, options);
  }

  /** What the sinks have really taken, those of sidecars included. */
  get bytesWritten(): number {
    return this.output.bytesWritten + this.blobs.sidecarBytes;
  }

  /** The size, before encoding, of what is not yet stored. */
  get bufferedBytes(): number {
    return this.buffers.reduce((bytes, buffer) => bytes + buffer.bytes, this.pendingBytes);
  }

  private get buffers() {
    return this.encoders.flatMap((encoder) => encoder.buffers);
  }

  /** Resolves once there is room for more. The buffers of `columns` must stay unchanged until `finish` resolves. */
  async write(columns: readonly ArrayData[], rows: number): Promise<void> {
    this.options.signal?.throwIfAborted();
    if (columns.length !== this.fields.length || columns.some(({ length }) => length !== rows)) {
      throw new LanceError('invalid-input', `A batch must have ${this.fields.length} columns, each of ${rows} rows.`);
    }
    const firstRow = this.rows;
    for (const [i, field] of this.fields.entries()) {
      // Blobs go straight to the file, so no page may be on its way there.
      const data = hasBlobs(field) ? await this.lastStored.then(() => this.blobs.store(field, columns[i])) : columns[i];
      await this.submit(this.encoders[i].maybeEncode(data, (row) => firstRow + row));
    }
    this.rows += rows;
    this.releaseBatches(columns);
    if (this.bufferedBytes - this.pendingBytes <= MAX_BUFFERED_BYTES) return;
    const largestFirst = this.buffers.sort((a, b) => b.bytes - a.bytes);
    for (const buffer of largestFirst.slice(0, Math.ceil(largestFirst.length / 2))) await this.submit(buffer.flush());
  }

  /** Writes the remaining pages and the metadata, and closes the sink. */
  async finish(): Promise<WrittenFile> {
    const { rows, format } = this;
    for (const encoder of this.encoders) await this.submit(encoder.finish());
    await this.lastStored;
    await this.blobs.finish();
    this.options.signal?.throwIfAborted();
    const schema = {
      fields: toFieldMessages(this.fields.map(withV2Descriptors)),
      metadata: toMetadataMessage(this.metadata),
    };
    await this.output.finish(format, { schema, length: rows });
    const fieldIds = this.columnFields.map(({ id }) => id);
    const [majorVersion, minorVersion] = format.split('.').map(Number);
    const columnIndices = fieldIds.map((_, index) => index);
    return { rows, size: this.output.bytesWritten, fieldIds, columnIndices, majorVersion, minorVersion };
  }

  /** Stops writing and removes the file. */
  async abort(): Promise<void> {
    this.isAborted = true;
    // The failure that led here has been reported already.
    await this.lastStored.catch(() => {});
    await Promise.all([this.sink.abort(), this.blobs.abort()]);
  }

  /** The columns of a batch often share one buffer, all of which a narrow column would hold until its page is full. */
  private releaseBatches(columns: readonly ArrayData[]): void {
    for (const { buffer } of columns.flatMap(buffersOf)) {
      if (!this.seenBuffers.has(buffer)) this.heldBytes += buffer.byteLength;
      this.seenBuffers.add(buffer);
    }
    if (this.heldBytes <= MAX_HELD_BYTES) return;
    for (const buffer of this.buffers) buffer.copyParts();
    this.heldBytes = 0;
  }

  private async submit(tasks: Iterable<PageTask>): Promise<void> {
    // On this thread, one page is encoded while the one before it is stored.
    const mostPending = this.options.encode ? Number.POSITIVE_INFINITY : 1;
    for (const task of tasks) {
      while (this.pendingBytes > MAX_PENDING_BYTES || this.pending.length > mostPending) await this.pending[0];
      this.options.signal?.throwIfAborted();
      this.lastStored = this.encodeAndStore(task, this.lastStored);
      // A failure surfaces in the next call that waits.
      this.lastStored.catch(() => {});
      this.pending.push(this.lastStored);
      this.pendingBytes += task.bytes;
    }
  }

  private async encodeAndStore({ column, firstRow, bytes, job }: PageTask, turn: Promise<void>): Promise<void> {
    this.activeJobs++;
    const encoded = (this.options.encode ?? runEncodeJob)(job).finally(() => this.activeJobs--);
    await Promise.allSettled([turn, encoded]);
    await turn;
    for (const page of await encoded) {
      this.options.signal?.throwIfAborted();
      if (!this.isAborted) await this.output.writePage(column, firstRow + page.firstRow, page);
    }
    this.pending.shift();
    this.pendingBytes -= bytes;
  }
}
