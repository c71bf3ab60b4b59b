// The public face of an open table. It joins the table layer with those above it, which load on demand.
import { type RecordBatch, type Schema, Table } from 'apache-arrow';
import type { ArrayData } from './arrow/array-data.ts';
import { toArrowSchema, toRecordBatch } from './arrow/to-arrow.ts';
import { invalid } from './errors.ts';
import type { FileDescription } from './inspect/file/description.ts';
import type { CellLocation } from './inspect/locate-cell.ts';
import type { PageFocus } from './inspect/page/content.ts';
import type { PageAddress, PlacedContent } from './inspect/page/inspect-page.ts';
import type { ColumnSizeOptions } from './inspect/table/column-sizes.ts';
import type { Comparison } from './inspect/table/compare.ts';
import type { VersionSummary } from './inspect/table/history.ts';
import type { StorageDescription } from './inspect/table/overview.ts';
import type { Store, StoreOptions } from './io/store.ts';
import type { LanceBlob } from './table/blobs/blob.ts';
import type { Fragment } from './table/fragment.ts';
import { type OpenOptions, openSnapshot } from './table/open-snapshot.ts';
import { project } from './table/projection.ts';
import { readInHalves } from './table/read-in-halves.ts';
import { scanRows } from './table/scan.ts';
import type { Snapshot } from './table/snapshot.ts';
import type { VersionList } from './table/versions/list-versions.ts';
import type { Branch, Tag } from './table/versions/refs.ts';

export interface TakeOptions {
  /** Top-level names, or dotted paths to members of structs. All columns by default. */
  columns?: readonly string[];
  signal?: AbortSignal;
}

export interface CountOptions {
  /** A condition in Lance's SQL, such as `price > 10 AND name LIKE 'a%'`. */
  filter?: string;
  signal?: AbortSignal;
}

export interface ScanOptions extends TakeOptions, CountOptions {
  /** With a filter, both count matching rows. */
  offset?: number;
  limit?: number;
}

export interface NearestOptions extends TakeOptions, CountOptions {
  /** The column of vectors. */
  column: string;
  /** How many rows to find; 10 by default. */
  k?: number;
  /** `l2` by default, which gives the squared distance, as in Lance. */
  metric?: 'l2' | 'cosine' | 'dot';
}

function checkCount(name: string, count: number): void {
  if (count >= 0 && (Number.isInteger(count) || count === Number.POSITIVE_INFINITY)) return;
  throw invalid(`"${name}" is ${count}. Give a whole number that is not negative.`);
}

export class Dataset {
  readonly version: number;
  readonly schema: Schema;
  readonly fragments: readonly Fragment[];
  /** Undefined on the main branch. */
  readonly branch?: string;
  /** Whether the host could not tell the newest version, so that it was found by probing. */
  readonly guessed: boolean;
  /** Warnings about what the rows may lack, for example because the version had to be guessed. */
  readonly notices: readonly string[];

  /** @internal */
  readonly snapshot: Snapshot;

  /** @internal */
  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
    this.version = snapshot.version;
    this.schema = toArrowSchema(snapshot.fields, snapshot.metadata);
    this.fragments = snapshot.fragments;
    this.branch = snapshot.location.branch;
    this.guessed = snapshot.location.manifest?.guessed ?? false;
    this.notices = snapshot.notices;
  }

  async countRows({ filter, signal }: CountOptions = {}): Promise<number> {
    if (this.snapshot.refusal) throw this.snapshot.refusal;
    if (filter === undefined) return this.snapshot.rowCount;
    const { compileFilter, countMatches } = await import('./query/index.ts');
    return countMatches(this.snapshot, await compileFilter(this.snapshot.fields, filter), { signal });
  }

  /** Batches in table order. Leaving the loop cancels what was being read ahead. */
  async *scan({
    columns,
    filter,
    offset = 0,
    limit = Number.POSITIVE_INFINITY,
    signal,
  }: ScanOptions = {}): AsyncGenerator<RecordBatch> {
    checkCount('offset', offset);
    checkCount('limit', limit);
    const { sources, toBatch } = this.output(columns);
    if (filter !== undefined) {
      const { compileFilter, scanMatches } = await import('./query/index.ts');
      const options = { filter: await compileFilter(this.snapshot.fields, filter), offset, limit, signal };
      for await (const batch of scanMatches(this.snapshot, sources, options))
        if (batch.length > 0) yield toBatch(batch.columns, batch.length);
      return;
    }
    const ranges = [{ start: offset, end: Math.min(offset + limit, this.snapshot.rowCount) }];
    for await (const batch of scanRows(this.snapshot, sources, { ranges, signal }))
      yield toBatch(batch.columns, batch.length);
  }

  /** Offsets count live rows. They may come in any order and repeat. */
  async take(offsets: Iterable<number | bigint>, { columns, signal }: TakeOptions = {}): Promise<Table> {
    const { schema, sources, toBatch } = this.output(columns);
    if (!(Symbol.iterator in Object(offsets))) throw invalid('Give the offsets as an array of numbers.');
    const rows = Array.from(offsets, (offset) => (typeof offset === 'bigint' ? Number(offset) : offset));
    // The system already caches local files.
    const keep = this.snapshot.location.store.remote === true;
    const pieces = readInHalves({ start: 0, end: rows.length }, async ({ start, end }) =>
      toBatch(await this.snapshot.take(sources, rows.slice(start, end), { signal, keep }), end - start),
    );
    const batches: RecordBatch[] = [];
    for await (const batch of pieces) batches.push(batch);
    return new Table(schema, batches);
  }

  /** The rows nearest to a vector, nearest first, with a column `_distance`. It measures every row within the filter. */
  async nearest(vector: ArrayLike<number>, options: NearestOptions): Promise<Table> {
    const { filter: text, columns, signal } = options ?? {};
    const { compileFilter, distanceColumn, nearestRows } = await import('./query/index.ts');
    const projected = project(this.snapshot.fields, columns);
    const filter = text === undefined ? undefined : await compileFilter(this.snapshot.fields, text);
    const { offsets, distances } = await nearestRows(this.snapshot, { ...options, vector, filter });
    const sources = projected.map(({ source }) => source);
    const taken = await this.snapshot.take(sources, offsets, { signal });
    const distance = distanceColumn(distances);
    const fields = [...projected.map(({ field }) => field), distance.field];
    const arrays = [...projected.map(({ extract }, i) => extract(taken[i])), distance.data];
    const schema = toArrowSchema(fields, this.snapshot.metadata);
    return new Table(schema, [toRecordBatch(schema, fields, arrays, offsets.length)]);
  }

  /** Handles on the blobs in some rows, null for a null blob. A list of blobs gives one for each item. */
  async takeBlobs(
    offsets: Iterable<number | bigint>,
    options: { column: string; signal?: AbortSignal },
  ): Promise<(LanceBlob | null)[]> {
    return (await import('./table/blobs/take-blobs.ts')).takeBlobs(this.snapshot, offsets, options);
  }

  async versions(options?: StoreOptions): Promise<VersionList> {
    return (await import('./table/versions/list-versions.ts')).listVersions(this.snapshot.location.store, options);
  }

  /** Undefined if the host cannot list them. */
  async tags(options?: StoreOptions): Promise<Tag[] | undefined> {
    return (await import('./table/versions/refs.ts')).listTags(this.snapshot.location.root, options);
  }

  /** Undefined if the host cannot list them. */
  async branches(options?: StoreOptions): Promise<Branch[] | undefined> {
    return (await import('./table/versions/refs.ts')).listBranches(this.snapshot.location.root, options);
  }

  /** Column sizes, fragments, indices and findings, from metadata alone. */
  async inspectStorage(options?: ColumnSizeOptions): Promise<StorageDescription> {
    return (await import('./inspect/table/overview.ts')).inspectStorage(this.snapshot, options);
  }

  /** Accounts for every byte of a data file. `path` is as in `fragments`. */
  async inspectFile(path: string, options?: StoreOptions): Promise<FileDescription> {
    return (await import('./inspect/file/inspect-file.ts')).inspectFile(this.snapshot, path, options);
  }

  /** The values around a row of a page, and how its encodings hold them. */
  async inspectPage(address: PageAddress, options?: PageFocus & StoreOptions): Promise<PlacedContent> {
    return (await import('./inspect/page/inspect-page.ts')).inspectPage(this.snapshot, address, options);
  }

  async locateCell(offset: number, column: string, options?: StoreOptions): Promise<CellLocation> {
    return (await import('./inspect/locate-cell.ts')).locateCell(this.snapshot, offset, column, options);
  }

  async inspectVersion(version: number, options?: StoreOptions): Promise<VersionSummary> {
    return (await import('./inspect/table/history.ts')).inspectVersion(this.snapshot, version, options);
  }

  async compareVersions(before: number, after: number, options?: StoreOptions): Promise<Comparison> {
    return (await import('./inspect/table/compare.ts')).compareVersions(this.snapshot, before, after, options);
  }

  private output(names?: readonly string[]) {
    const projected = project(this.snapshot.fields, names);
    const fields = projected.map(({ field }) => field);
    const schema = names ? toArrowSchema(fields, this.snapshot.metadata) : this.schema;
    return {
      schema,
      sources: projected.map(({ source }) => source),
      toBatch: (columns: ArrayData[], length: number) =>
        toRecordBatch(
          schema,
          fields,
          projected.map(({ extract }, i) => extract(columns[i])),
          length,
        ),
    };
  }
}

/** Opens a dataset, or one bare data file, from a URL, a path in Node, or a Store. */
export async function openDataset(source: string | URL | Store, options?: OpenOptions): Promise<Dataset> {
  return new Dataset(await openSnapshot(source, options));
}
