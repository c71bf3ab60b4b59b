// The metadata does not say how long compressed strings were, so this decodes a sample of them.
import { byteLengthOf } from '../../arrow/array-data.ts';
import { pushRange } from '../../arrow/ranges.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { type InspectOptions, openStoredFile, prunedRoot, readOwnValues } from '../file/stored-file.ts';
import type { ColumnSize } from './column-sizes.ts';

const STRETCHES = 8;
const MAX_STRETCH_ROWS = 256;
const SAMPLE_BYTES = 2 * 2 ** 20;

/** An estimate of a column's size as Arrow arrays, from stretches of rows spread over its example file. */
export async function measurePlainBytes(
  snapshot: Snapshot,
  { example, values }: ColumnSize,
  options: InspectOptions = {},
): Promise<number | undefined> {
  if (!example) return undefined;
  const stored = await openStoredFile(snapshot, example.file, options);
  const { reader, ownerOf } = stored;
  const owner = ownerOf(example.column);
  const root = prunedRoot(owner);
  const rowBytes = reader.storedBytes(root, owner.columns) / reader.rows;
  const length = Math.min(MAX_STRETCH_ROWS, Math.ceil(SAMPLE_BYTES / STRETCHES / rowBytes));
  const ranges: { start: number; end: number }[] = [];
  for (let i = 0; i < STRETCHES; i++) {
    const start = Math.floor((reader.rows * i) / STRETCHES);
    pushRange(ranges, start, Math.min(reader.rows, start + length));
  }

  const leaf = await readOwnValues(stored, example.column, ranges);
  if (leaf.length === 0) return undefined;
  const { dictionary, offsets } = leaf;
  const sampled = offsets ? offsets[leaf.length] + leaf.length * 4 : byteLengthOf({ ...leaf, dictionary: undefined });
  return (sampled / leaf.length) * values + (dictionary ? byteLengthOf(dictionary) : 0);
}
