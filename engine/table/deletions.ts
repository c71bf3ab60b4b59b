// Deleted rows stay in their data files. A fragment's deletions are kept as its sorted deleted row numbers.
import type { RowRange } from '../arrow/array-data.ts';
import { firstIndex, pushRange } from '../arrow/ranges.ts';
import { decodeRoaring } from '../encodings/roaring.ts';
import { corrupt, locateError } from '../errors.ts';
import { impostorError } from '../io/file-signature.ts';
import { decodeDeletionArray } from './deletion-array.ts';
import type { FragmentDeletions } from './fragment.ts';

export async function decodeDeletions(
  kind: FragmentDeletions['kind'],
  bytes: Uint8Array,
  file: string,
): Promise<Uint32Array> {
  try {
    const rows = await (kind === 'bitmap' ? decodeRoaring(bytes) : decodeDeletionArray(bytes));
    if (rows.some((row, i) => row === rows[i - 1])) throw corrupt('a deletion file names a row twice');
    return rows;
  } catch (error) {
    throw impostorError(bytes, file) ?? locateError(error, { file });
  }
}

/** How many deleted rows come before the live row with this number. */
function deletedBeforeLive(deleted: Uint32Array, liveRow: number): number {
  return firstIndex(deleted.length, (i) => deleted[i] - i > liveRow);
}

/** Where ranges of live rows lie in the fragment's files. */
export function toPhysicalRanges(deleted: Uint32Array, liveRanges: RowRange[]): RowRange[] {
  if (deleted.length === 0) return liveRanges;
  const physical: RowRange[] = [];
  for (const { start, end } of liveRanges) {
    for (let live = start, skipped = deletedBeforeLive(deleted, start); live < end; skipped++) {
      const stop = skipped < deleted.length ? Math.min(end, deleted[skipped] - skipped) : end;
      if (stop > live) pushRange(physical, live + skipped, stop + skipped);
      live = stop;
    }
  }
  return physical;
}

/** The live row number of a physical row; undefined if it is deleted. */
export function toLiveRow(deleted: Uint32Array, physicalRow: number): number | undefined {
  const before = firstIndex(deleted.length, (i) => deleted[i] >= physicalRow);
  return deleted[before] === physicalRow ? undefined : physicalRow - before;
}
