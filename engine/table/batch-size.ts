import { fixedBitsOf, type LanceField } from '../arrow/field.ts';
import { sum } from '../arrow/sum.ts';
import { MiB } from '../limits.ts';
import type { FragmentReader, ReadOptions } from './fragment-reader.ts';

const BATCH_BYTES = 8 * MiB;
export const MAX_BATCH_ROWS = 2 ** 17;
export const READ_AHEAD_BYTES = 24 * MiB;

/** About the memory that a row of these fields takes, and how many make a batch. */
export async function sizeBatches(reader: FragmentReader, fields: readonly LanceField[], options: ReadOptions) {
  const { deleted, storedBytes } = await reader.prepare(fields, options);
  const { physicalRows } = reader.fragment;
  const rowBytes = sum(
    fields.map((field, i) => Math.max(storedBytes[i] / physicalRows, (fixedBitsOf(field) ?? 32) / 8)),
  );
  // A power of two makes batches end where chunks do.
  const batchRows = Math.max(1, Math.min(MAX_BATCH_ROWS, 2 ** Math.floor(Math.log2(BATCH_BYTES / rowBytes))));
  return { deleted, rowBytes, batchRows };
}
