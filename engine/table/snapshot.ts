import { LRUCache } from 'lru-cache';
import type { ArrayData, RowRange } from '../arrow/array-data.ts';
import type { LanceField } from '../arrow/field.ts';
import { countRows, firstIndex, rangesOf, splitRanges, startsOf } from '../arrow/ranges.ts';
import { concatArrays, nullArray, selectRows } from '../arrow/select.ts';
import { sum } from '../arrow/sum.ts';
import { invalid, type LanceError } from '../errors.ts';
import type { DecodeRunner } from '../file/decode-job.ts';
import { unstableFeatureError } from './feature-flags.ts';
import { type Fragment, liveRows } from './fragment.ts';
import { FragmentReader, type ReadOptions } from './fragment-reader.ts';
import { mapAhead } from './read-ahead.ts';
import type { TableFiles } from './table-files.ts';

/** Readers hold a map entry of about this size for each field of each file. */
const BYTES_PER_FIELD = 64;
const READER_CACHE_BYTES = 4 * 2 ** 20;
/** A take over more fragments than this reads them in turns, which bounds the metadata that it holds. */
const FRAGMENTS_AT_ONCE = 128;

/** One version of a table. Its row numbers count live rows, in the order of the fragments. */
export class Snapshot {
  readonly io;
  readonly queue;
  readonly location;
  readonly manifest;
  readonly version: number;
  readonly fields: LanceField[];
  readonly metadata: Record<string, string>;
  readonly rowCount: number;
  /** Each fragment's first row, and then the row count. */
  readonly fragmentStarts: Float64Array;
  /** The size of all data files; undefined where the manifest leaves some out. */
  readonly dataBytes?: number;
  /** Set when only the metadata can be read. */
  readonly refusal?: LanceError;
  private readonly readers = new LRUCache<Fragment, FragmentReader>({
    maxSize: READER_CACHE_BYTES,
    sizeCalculation: (_, { files }) => files.reduce((size, file) => size + file.fieldIds.length, 4) * BYTES_PER_FIELD,
  });

  constructor(
    readonly files: TableFiles,
    readonly fragments: Fragment[],
    /** What someone who looks at the rows should know, such as that the version is a guess. */
    readonly notices: string[],
    readonly decode: DecodeRunner,
  ) {
    this.io = files.io;
    this.queue = files.io.queue;
    this.location = files.location;
    this.manifest = files.manifest;
    const { message, path, fields, metadata } = files.manifest;
    this.version = message.version;
    this.fields = fields;
    this.metadata = metadata;
    this.fragmentStarts = startsOf(fragments.map(liveRows));
    this.rowCount = this.fragmentStarts[fragments.length];
    const sizes = fragments.flatMap((fragment) => fragment.files.map((file) => file.bytes));
    this.dataBytes = sizes.includes(0) ? undefined : sum(sizes);
    this.refusal = unstableFeatureError(message.readerFeatureFlags, path);
  }

  reader(fragment: Fragment): FragmentReader {
    if (this.refusal) throw this.refusal;
    const reader = this.readers.get(fragment) ?? new FragmentReader(fragment, this.files, this.decode);
    this.readers.set(fragment, reader);
    return reader;
  }

  /** One array for each of the top-level `fields`, holding the rows of all the ordered `ranges`. */
  async read(fields: readonly LanceField[], ranges: RowRange[], options: ReadOptions = {}): Promise<ArrayData[]> {
    options.signal?.throwIfAborted();
    if (this.refusal) throw this.refusal;
    for (const { start, end } of ranges.filter((range) => range.start !== range.end)) {
      this.checkRow(start);
      this.checkRow(end - 1);
    }
    const reads = mapAhead(splitRanges(ranges, this.fragmentStarts), FRAGMENTS_AT_ONCE, ({ index, ranges: local }) => {
      const priority = options.priority ?? this.fragmentStarts[index] + local[0].start;
      return this.reader(this.fragments[index]).readLive(fields, local, { ...options, priority });
    });
    const parts: ArrayData[][] = [];
    for await (const columns of reads) parts.push(columns);
    if (countRows(ranges) === 0) return fields.map((field) => nullArray(field, 0));
    return fields.map((field, i) =>
      concatArrays(
        field,
        parts.map((columns) => columns[i]),
      ),
    );
  }

  /** As `read`, for rows in any order and with repeats. */
  async take(fields: readonly LanceField[], rows: ArrayLike<number>, options: ReadOptions = {}): Promise<ArrayData[]> {
    for (let i = 0; i < rows.length; i++) this.checkRow(rows[i]);
    const distinct = Float64Array.from(rows)
      .sort()
      .filter((row, i, sorted) => row !== sorted[i - 1]);
    const columns = await this.read(fields, rangesOf(distinct), options);
    if (distinct.length === rows.length && distinct.every((row, i) => row === rows[i])) return columns;
    const order = Uint32Array.from(rows, (row) => firstIndex(distinct.length, (i) => distinct[i] >= row));
    return fields.map((field, i) => selectRows(field, columns[i], order));
  }

  checkRow(row: number): void {
    if (Number.isInteger(row) && row >= 0 && row < this.rowCount) return;
    throw invalid(`There is no row ${row}. Give a whole number below the row count, ${this.rowCount}.`);
  }
}
