import type { Store } from '../../io/store.ts';
import { type WriteOptions, writeTable } from '../../table/commit/write-table.ts';
import { scanRows } from '../../table/scan.ts';
import type { Snapshot } from '../../table/snapshot.ts';

/** Writes the live rows of a version as a new table, without its history and indices. */
export function rewriteTable(target: Store, source: Snapshot, options: WriteOptions): Promise<Snapshot> {
  const { fields, metadata, rowCount: totalRows } = source;
  const batches = scanRows(source, fields, { signal: options.signal });
  return writeTable(target, { fields, metadata, totalRows, batches }, options);
}
