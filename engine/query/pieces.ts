// The pieces in which a pass goes through a fragment, and the way from their rows to the table's offsets.
import type { RowRange } from '../arrow/array-data.ts';
import { countRows, firstIndex } from '../arrow/ranges.ts';
import { liveRows } from '../table/fragment.ts';
import type { FragmentReader } from '../table/fragment-reader.ts';
import { TRUE } from './expression/kernels.ts';
import type { Selection } from './pruning/pruner.ts';
import { intersect, subtract } from './pruning/range-sets.ts';

/** Fewer would spare no chunk. */
const MIN_CERTAIN_ROWS = 2048;

/** Physical rows of one fragment. */
export interface Piece {
  reader: FragmentReader;
  deleted: Uint32Array;
  firstRow: number;
  ranges: RowRange[];
  /** The rows among them that are asked for and not yet ruled out; undefined if all match and need no reading. */
  open?: RowRange[];
  bytes: number;
}

function countTrue(truth: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < truth.length; i++) count += truth[i] >> 1;
  return count;
}

/** Writes every row and moves on only after a match, as a branch there would often be guessed wrong. */
function collect(truth: Uint8Array, from: number, to: number, first: number, offsets: Float64Array, count: number) {
  let found = count;
  for (let i = from; i < to; i++) {
    offsets[found] = first + i;
    found += truth[i] >> 1;
  }
  return found;
}

/** The offsets of the live rows among `ranges` that are marked TRUE, or of all. */
export function offsetsOf({ deleted, firstRow }: Piece, ranges: RowRange[], marks?: Uint8Array): Float64Array {
  const truth = marks ?? new Uint8Array(countRows(ranges)).fill(TRUE);
  const offsets = new Float64Array(countTrue(truth) + 1);
  let found = 0;
  let at = 0;
  for (const { start, end } of offsets.length > 1 ? ranges : []) {
    const shift = at - start;
    for (let row = start, skipped = firstIndex(deleted.length, (i) => deleted[i] >= start); row < end; skipped++) {
      const stop = skipped < deleted.length ? Math.min(end, deleted[skipped]) : end;
      found = collect(truth, row + shift, stop + shift, firstRow - skipped - shift, offsets, found);
      row = stop + 1;
    }
    at += end - start;
  }
  return offsets.subarray(0, found);
}

export function offsetAfter({ reader, deleted, firstRow }: Piece, ranges: RowRange[]): number {
  const end = ranges.at(-1)?.end;
  if (end === undefined) return firstRow + liveRows(reader.fragment);
  return firstRow + end - firstIndex(deleted.length, (i) => deleted[i] >= end);
}

/** A byte for each row of `ranges`, set where it is open and live; undefined if all are. */
export function wantedIn({ deleted, open = [] }: Piece, ranges: RowRange[]): Uint8Array | undefined {
  if (deleted.length === 0 && open.length === 1) return undefined;
  const wanted = new Uint8Array(countRows(ranges));
  let at = 0;
  for (const { start, end } of ranges) {
    for (let i = firstIndex(open.length, (j) => open[j].end > start); i < open.length && open[i].start < end; i++)
      wanted.fill(TRUE, at + Math.max(open[i].start, start) - start, at + Math.min(open[i].end, end) - start);
    for (let i = firstIndex(deleted.length, (j) => deleted[j] >= start); i < deleted.length && deleted[i] < end; i++)
      wanted[at + deleted[i] - start] = 0;
    at += end - start;
  }
  return wanted;
}

/** In order: stretches that match as they stand, and stretches to read. A few certain rows are read with the rest. */
export function* stretchesOf({ possible, certain }: Selection): Generator<{ ranges: RowRange[]; isCertain: boolean }> {
  if (countRows(certain) === countRows(possible)) return yield { ranges: certain, isCertain: true };
  const long = certain.filter(({ start, end }) => end - start >= MIN_CERTAIN_ROWS);
  const rest = subtract(possible, long);
  let from = 0;
  for (const range of long) {
    const to = firstIndex(rest.length, (i) => rest[i].start >= range.start);
    yield { ranges: rest.slice(from, to), isCertain: false };
    yield { ranges: [range], isCertain: true };
    from = to;
  }
  yield { ranges: rest.slice(from), isCertain: false };
}

/** The rows at some positions among those of `ranges`. */
export function rowsAt(ranges: RowRange[], { start, end }: RowRange): RowRange[] {
  let at = 0;
  return ranges.flatMap((range) => {
    const shift = range.start - at;
    at += range.end - range.start;
    return intersect([range], [{ start: start + shift, end: end + shift }]);
  });
}
