import type { ArrayData, RowRange } from '../arrow/array-data.ts';
import type { LanceField } from '../arrow/field.ts';
import { countRows } from '../arrow/ranges.ts';
import { sum } from '../arrow/sum.ts';
import { corrupt } from '../errors.ts';
import type { DecodeRunner } from '../file/decode-job.ts';
import { someField } from '../file/read-types.ts';
import type { ColumnIndices, DataFileReader } from '../file/reader.ts';
import { isPackedStruct } from '../file/schema.ts';
import type { ReadContext } from '../io/file-handle.ts';
import type { TracedDecode } from '../io/trace.ts';
import { toPhysicalRanges } from './deletions.ts';
import type { Fragment, FragmentFile } from './fragment.ts';
import { isSystemColumn } from './lineage/system-columns.ts';
import { joinParts, partInFile } from './split-fields.ts';
import type { TableFiles } from './table-files.ts';

export type ReadOptions = Partial<Omit<ReadContext, 'label'>>;

/** The part of a top-level field that one of a fragment's files holds. */
export interface FieldSource {
  file: FragmentFile;
  columns: ColumnIndices;
  field: LanceField;
}

const NO_ROWS = new Uint32Array(0);

/** A legacy file lists no column indices: it has a column for every id from its first on, used or not. */
export function columnIndicesOf({ fieldIds, columnIndices }: FragmentFile): ColumnIndices {
  const unused = fieldIds.findIndex((id) => id >= 0);
  const first = fieldIds[unused] - unused;
  const pairs = fieldIds.map((id, i) => [id, columnIndices.length > 0 ? columnIndices[i] : id - first] as const);
  return new Map(pairs.filter(([id, index]) => id >= 0 && index >= 0));
}

/** Reads one fragment. Its row numbers are physical, so they count deleted rows, unless they are called live. */
export class FragmentReader {
  private readonly columns: ColumnIndices[];

  constructor(
    readonly fragment: Fragment,
    readonly files: TableFiles,
    private readonly decode: DecodeRunner,
  ) {
    this.columns = fragment.files.map(columnIndicesOf);
  }

  sourcesOf(field: LanceField): FieldSource[] {
    return this.columns.flatMap((columns, i) => {
      const part = partInFile(field, columns);
      return part ? [{ file: this.fragment.files[i], columns, field: part }] : [];
    });
  }

  async open(file: FragmentFile, { priority = 0, signal }: ReadOptions = {}): Promise<DataFileReader> {
    const reader = await this.files.openData(file, priority, signal);
    const { physicalRows } = this.fragment;
    if (reader.rows === physicalRows) return reader;
    throw corrupt(`${file.path} has ${reader.rows} rows where its manifest says ${physicalRows}`, {
      file: reader.file.path,
    });
  }

  /** Sorted, and shared with the cache. */
  async deletedRows(signal?: AbortSignal): Promise<Uint32Array> {
    const { deletions, deletedRows, physicalRows } = this.fragment;
    if (!deletions) return NO_ROWS;
    const rows = await this.files.readDeletions(deletions, signal);
    if (rows.length === deletedRows && (rows.at(-1) ?? -1) < physicalRows) return rows;
    throw corrupt(`${deletions.path} does not fit its fragment`, { file: `_deletions/${deletions.path}` });
  }

  /** Loads the deletions and the files' metadata side by side, since a read needs both before it can be scheduled. */
  async prepare(
    fields: readonly LanceField[],
    options: ReadOptions,
  ): Promise<{ deleted: Uint32Array; storedBytes: number[] }> {
    const sizeOf = async (field: LanceField) => {
      const sizes = this.sourcesOf(field).map(async (source) =>
        (await this.open(source.file, options)).storedBytes(source.field, source.columns),
      );
      return sum(await Promise.all(sizes));
    };
    const [deleted, storedBytes] = await Promise.all([
      this.deletedRows(options.signal),
      Promise.all(fields.map(sizeOf)),
    ]);
    return { deleted, storedBytes };
  }

  async readLive(
    fields: readonly LanceField[],
    liveRanges: RowRange[],
    options: ReadOptions = {},
  ): Promise<ArrayData[]> {
    const deleted = this.fragment.deletions ? (await this.prepare(fields, options)).deleted : NO_ROWS;
    return this.read(fields, toPhysicalRanges(deleted, liveRanges), options);
  }

  /** One array for each of the top-level `fields`. */
  read(fields: readonly LanceField[], ranges: RowRange[], options: ReadOptions = {}): Promise<ArrayData[]> {
    const { signal, priority = 0, keep = true } = options;
    return Promise.all(
      fields.map((field) => this.readField(field, ranges, { signal, priority, keep, label: field.name })),
    );
  }

  private async readField(field: LanceField, ranges: RowRange[], context: ReadContext): Promise<ArrayData> {
    if (isSystemColumn(field))
      return (await import('./lineage/read-lineage.ts')).readSystemColumn(this, field, ranges, context);
    const rows = countRows(ranges);
    const parts = (rows === 0 ? [] : this.sourcesOf(field)).map(async (source) => ({
      field: source.field,
      data: await this.readSource(source, ranges, context),
    }));
    return joinParts(field, await Promise.all(parts), rows);
  }

  async readSource(
    { file, columns, field }: FieldSource,
    ranges: RowRange[],
    context: ReadContext,
  ): Promise<ArrayData> {
    const rows = countRows(ranges);
    const reader = await this.open(file, context);
    const mayDiffer = reader.format !== '0.1' && someField(field, isPackedStruct);
    const written = mayDiffer ? (await import('./as-written.ts')).asWritten(field, reader) : undefined;
    const job = await reader.schedule(written?.field ?? field, columns, ranges, context);
    context.signal?.throwIfAborted();
    const startedAt = performance.now();
    const data = await this.decode(job, rows);
    const { label, priority } = context;
    this.files.io.queue.trace.add<TracedDecode>({
      id: 0,
      kind: 'decode',
      label,
      priority,
      rows,
      startedAt,
      endedAt: performance.now(),
    });
    if (data.length !== rows)
      throw corrupt(`"${field.name}" has ${data.length} values for ${rows} rows`, { file: job.file });
    return written?.restore(data) ?? data;
  }
}
