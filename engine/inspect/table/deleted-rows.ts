import type { LanceField } from '../../arrow/field.ts';
import { rangesOf } from '../../arrow/ranges.ts';
import { LanceError } from '../../errors.ts';
import type { Fragment } from '../../table/fragment.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import type { InspectOptions } from '../file/stored-file.ts';
import { textAt } from '../page/texts.ts';

const BINS = 400;

export interface DeletedRows {
  /** How many rows are deleted in each of some equal stretches of the fragment. */
  bins: Uint32Array;
  rowsPerBin: number;
  /** The wanted stretch of the deleted rows, by their position in the fragment's files. */
  rows: number[];
}

export function fragmentIndexOf({ fragments, version }: Snapshot, id: number): number {
  const index = fragments.findIndex((fragment) => fragment.id === id);
  if (index >= 0) return index;
  throw new LanceError('not-found', `Version ${version} has no fragment ${id}. Choose another.`);
}

export async function inspectDeletions(
  snapshot: Snapshot,
  fragment: Fragment,
  { offset, limit, signal }: InspectOptions & { offset: number; limit: number },
): Promise<DeletedRows> {
  const deleted = await snapshot.reader(fragment).deletedRows(signal);
  const rowsPerBin = Math.max(1, Math.ceil(fragment.physicalRows / BINS));
  const bins = new Uint32Array(Math.ceil(fragment.physicalRows / rowsPerBin));
  for (const row of deleted) bins[Math.floor(row / rowsPerBin)]++;
  return { bins, rowsPerBin, rows: [...deleted.subarray(offset, offset + limit)] };
}

/** For each of the sorted `rows`, deleted or not, the start of each field's value as text. */
export async function physicalRowTexts(
  snapshot: Snapshot,
  fragment: Fragment,
  fields: LanceField[],
  rows: number[],
  { signal }: InspectOptions = {},
): Promise<(string | null)[][]> {
  const columns = await snapshot.reader(fragment).read(fields, rangesOf(rows), { signal });
  return rows.map((_, row) => fields.map((field, i) => textAt(field, columns[i], row)));
}
