// The public face of changing a table: each change resolves to the version that it made.
import { Dataset } from './dataset.ts';
import type { StoreOptions } from './io/store.ts';
import { type ArrowInput, openArrowInput } from './table/commit/arrow-input.ts';
import { type DeleteOptions, deleteRows as deleteFrom } from './table/commit/delete-rows.ts';
import { restoreVersion as restore } from './table/commit/restore.ts';
import type { OpenTable } from './table/commit/writable.ts';
import { type WriteOptions, writeTable } from './table/commit/write-table.ts';
import type { WriteTarget } from './table/commit/write-target.ts';

export { createTag, deleteTag, type TagOptions } from './table/commit/tags.ts';
export type { WriteProgress } from './table/commit/write-progress.ts';
export type { ArrowInput, DeleteOptions, WriteOptions, WriteTarget };

/** Creates a dataset, appends to one or overwrites it. The new version appears whole or not at all. */
export async function writeDataset(target: WriteTarget, data: ArrowInput, options?: WriteOptions): Promise<Dataset> {
  return new Dataset(await writeTable(target, () => openArrowInput(data), options));
}

/** Deletes rows by their offsets among the live rows of the open version, in any order and with repeats. */
export async function deleteRows(
  dataset: OpenTable,
  offsets: Iterable<number | bigint>,
  options?: DeleteOptions,
): Promise<Dataset> {
  return new Dataset(await deleteFrom(dataset, offsets, options));
}

/** Makes a new version with the content of an earlier one, named by number or tag; by default the open one. */
export async function restoreVersion(
  dataset: OpenTable,
  version?: number | string,
  options?: StoreOptions,
): Promise<Dataset> {
  return new Dataset(await restore(dataset, version, options));
}
