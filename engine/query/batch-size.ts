import { fixedBitsOf, type LanceField } from '../arrow/field.ts';
import type { FragmentReader, ReadOptions } from '../table/fragment-reader.ts';

const MiB = 2 ** 20;
const BATCH_BYTES = 8 * MiB;
export const MAX_BATCH_ROWS = 2 ** 17;
export const READ_AHEAD_BYTES = 24 * MiB;
/** Even an empty batch weighs this much, which caps how many run at once. */
export const MIN_BATCH_WEIGHT = MiB;

/** About the memory that a row of these fields takes, and how many make a batch. */
export async function sizeBatches(reader: FragmentReader, fields: readonly LanceField[], options: ReadOptions) {
  const { storedBytes } = await reader.prepare(fields, options);
  const sizes = fields.map((field, i) =>
    Math.max(storedBytes[i] / reader.fragment.physicalRows, (fixedBitsOf(field) ?? 32) / 8),
  );
  const rowBytes = sizes.reduce((sum, size) => sum + size, 0);
  return {
    rowBytes,
    batchRows: Math.max(1, Math.min(MAX_BATCH_ROWS, 2 ** Math.floor(Math.log2(BATCH_BYTES / rowBytes)))),
  };
}
