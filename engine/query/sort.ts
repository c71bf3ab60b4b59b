// Orders a table's rows, or the matches of a filter, by reading the key column alone.
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { createBuilder } from '../arrow/builder.ts';
import { bytesOf, viewAs } from '../arrow/bytes.ts';
import { type LanceField, uintField } from '../arrow/field.ts';
import { selectRows } from '../arrow/select.ts';
import { unpackDictionaries } from '../arrow/unpack-dictionaries.ts';
import { bytesOfRows } from '../arrow/view-rows.ts';
import { invalid } from '../errors.ts';
import { Pacer } from '../io/pacer.ts';
import { project } from '../table/projection.ts';
import type { Snapshot } from '../table/snapshot.ts';
import type { Filter } from './filter.ts';
import { scanMatches } from './filtered-scan.ts';
import { sortedRows } from './sort-keys.ts';
import { isScalar, typeText, valueType } from './values/types.ts';

/** Up to `rows` rows and `keyBytes` of keys are sorted whole. Of more, at most the first `kept` of the order are found. */
export const SORT_LIMIT = { rows: 10_000_000, keyBytes: 256 * 2 ** 20, kept: 1_000_000 };

/** Offsets are collected as doubles, which take as many bytes. */
const OFFSETS = uintField(64);

export interface SortOptions {
  /** A top-level name, or a dotted path to a member of a struct. */
  column: string;
  descending?: boolean;
  filter?: Filter;
  signal?: AbortSignal;
  onProgress?(progress: { phase: 'reading' | 'sorting'; done: number }): void;
}

export interface SortedRows {
  /** Nulls come last, and ties in table order. Beyond the limit this is only the start of the order. */
  offsets: Float64Array;
  /** The rows that took part. */
  total: number;
}

export function canSort(field: LanceField): boolean {
  return isScalar(valueType(field));
}

/** Keys with their rows' offsets. */
class Collection {
  rows = 0;
  bytes = 0;
  readonly keys;
  readonly offsets;

  constructor(
    private readonly field: LanceField,
    expectedRows: number,
  ) {
    this.keys = createBuilder(field, expectedRows);
    this.offsets = createBuilder(OFFSETS, expectedRows);
  }

  add(keys: ArrayData, offsets: Float64Array): void {
    this.keys.append(keys, 0, keys.length);
    this.offsets.append({ length: keys.length, values: bytesOf(offsets) }, 0, keys.length);
    this.rows += keys.length;
    this.bytes += bytesOfRows(this.field, keys, 0, keys.length);
  }

  /** The first `count` in order. */
  async sort(count: number, descending: boolean, pacer: Pacer) {
    const keys = this.keys.finish();
    const order = (await sortedRows(this.field, keys, descending, pacer)).subarray(0, count);
    const unsorted = viewAs(Float64Array, buffered(this.offsets.finish()).values);
    const offsets = new Float64Array(order.length);
    for (let i = 0; i < order.length; i++) offsets[i] = unsorted[order[i]];
    return { keys, order, offsets };
  }
}

export async function sortRows(snapshot: Snapshot, options: SortOptions, limit = SORT_LIMIT): Promise<SortedRows> {
  const { column, descending = false, filter, signal, onProgress } = options;
  const [{ field, source, extract }] = project(snapshot.fields, [column]);
  if (!canSort(field))
    throw invalid(`"${column}" holds ${typeText(field)}, which has no order. Sort by a column of single values.`);
  const keyField = valueType(field);
  const pacer = new Pacer(signal);
  const expectedRows = filter ? 0 : Math.min(snapshot.rowCount, limit.rows, limit.keyBytes / 32);
  let collection = new Collection(keyField, expectedRows);
  let kept = Number.POSITIVE_INFINITY;
  let total = 0;
  for await (const { offsets, length, columns, rowsDone } of scanMatches(snapshot, [source], { filter, signal })) {
    if (length > 0 && (collection.rows + length > limit.rows || collection.bytes > limit.keyBytes)) {
      const best = await collection.sort(Math.min(kept, limit.kept), descending, pacer);
      let count = 0;
      for (let bytes = 0; count < best.order.length && bytes < limit.keyBytes / 4; count++)
        bytes += bytesOfRows(keyField, best.keys, best.order[count], best.order[count] + 1);
      if (count < collection.rows) kept = count;
      collection = new Collection(keyField, expectedRows);
      collection.add(selectRows(keyField, best.keys, best.order.subarray(0, count)), best.offsets);
    }
    if (length > 0) collection.add(unpackDictionaries(field, extract(columns[0])), offsets);
    total += length;
    onProgress?.({ phase: 'reading', done: rowsDone / Math.max(1, snapshot.rowCount) });
    await pacer.rest();
  }
  onProgress?.({ phase: 'sorting', done: 0 });
  const { offsets } = await collection.sort(Math.min(kept, total), descending, pacer);
  onProgress?.({ phase: 'sorting', done: 1 });
  return { offsets, total };
}
