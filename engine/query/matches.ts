// One pass over a table that finds the rows for which a filter is true, reading no other columns than its own.
import type { RowRange } from '../arrow/array-data.ts';
import { countRows, firstIndex, splitRanges } from '../arrow/ranges.ts';
import { toPhysicalRanges } from '../table/deletions.ts';
import type { FragmentReader } from '../table/fragment-reader.ts';
import { mapAhead } from '../table/read-ahead.ts';
import { readInHalves } from '../table/scan.ts';
import type { Snapshot } from '../table/snapshot.ts';
import { MAX_BATCH_ROWS, MIN_BATCH_WEIGHT, READ_AHEAD_BYTES, sizeBatches } from './batch-size.ts';
import { batchOf, evaluateInTurns } from './expression/evaluate.ts';
import { TRUE } from './expression/kernels.ts';
import type { Filter } from './filter.ts';
import { Pacer } from './pacer.ts';
import { type Account, addSaving } from './pruning/account.ts';
import { createPruner, type Selection } from './pruning/pruner.ts';
import { bridgeGaps, inGroups, intersect, subtract } from './pruning/range-sets.ts';
import { stoppingOnExit } from './stop-early.ts';

const FRAGMENTS_AHEAD = 8;
/** Rows this close lie in one chunk, which is decoded whole anyway. */
const NEAR_BYTES = 2048;

export interface MatchOptions {
  signal?: AbortSignal;
  /** True by default. */
  useIndices?: boolean;
  /** Ordered ranges of the table's rows; all of them by default. */
  ranges?: RowRange[];
}

export interface Matches {
  /** Rising, within one fragment, and perhaps none. */
  offsets: Float64Array;
  /** All matches before this row have now been given. */
  rowsDone: number;
  account: Account;
}

/** Physical rows of one fragment. */
interface Piece {
  reader: FragmentReader;
  deleted: Uint32Array;
  firstRow: number;
  ranges: RowRange[];
  /** The rows among them that are asked for and not yet ruled out; undefined if all match and need no reading. */
  open?: RowRange[];
  bytes: number;
}

/** The offsets of the live rows among `ranges` that are marked TRUE, or of all. */
function offsetsOf({ deleted, firstRow }: Piece, ranges: RowRange[], truth?: Uint8Array): Float64Array {
  let count = truth ? 0 : countRows(ranges);
  for (let i = 0; truth && i < truth.length; i++) count += truth[i] >> 1;
  const offsets = new Float64Array(count);
  let [at, found] = [0, 0];
  for (const { start, end } of count > 0 ? ranges : []) {
    let skipped = firstIndex(deleted.length, (i) => deleted[i] >= start);
    for (let row = start; row < end; row++, at++) {
      if (skipped < deleted.length && deleted[skipped] === row) skipped++;
      else if (!truth || truth[at] === TRUE) offsets[found++] = firstRow + row - skipped;
    }
  }
  return offsets.subarray(0, found);
}

/** A byte for each row of `ranges`, set where it is open and live. */
function wantedIn({ deleted, open = [] }: Piece, ranges: RowRange[]): Uint8Array {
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
function* stretchesOf({ possible, certain }: Selection): Generator<{ ranges: RowRange[]; isCertain: boolean }> {
  if (countRows(certain) === countRows(possible)) return yield { ranges: certain, isCertain: true };
  const long = certain.filter(({ start, end }) => end - start >= NEAR_BYTES);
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
function rowsAt(ranges: RowRange[], { start, end }: RowRange): RowRange[] {
  let at = 0;
  return ranges.flatMap((range) => {
    const shift = range.start - at;
    at += range.end - range.start;
    return intersect([range], [{ start: start + shift, end: end + shift }]);
  });
}

async function* pass(snapshot: Snapshot, filter: Filter, options: MatchOptions, pacer: Pacer): AsyncGenerator<Matches> {
  const { signal } = pacer;
  const { useIndices = true, ranges: asked = [{ start: 0, end: snapshot.rowCount }] } = options;
  const account: Account = { rowsRead: 0, savings: [], notes: [] };
  const sources = filter.columns.map(({ source }) => source);
  const select = createPruner(filter.condition, { snapshot, pacer, account, useIndices, usePages: true });

  async function planFragment({ index, ranges: live }: { index: number; ranges: RowRange[] }) {
    const reader = snapshot.reader(snapshot.fragments[index]);
    const firstRow = snapshot.fragmentStarts[index];
    const isWhole = countRows(live) === snapshot.fragmentStarts[index + 1] - firstRow;
    const all = [{ start: 0, end: reader.fragment.physicalRows }];
    const selection = await select(reader, isWhole ? all : toPhysicalRanges(await reader.deletedRows(signal), live));
    for (const saving of selection.savings) addSaving(account, saving);
    const mustRead = countRows(selection.certain) < countRows(selection.possible);
    const [deleted, { rowBytes, batchRows }] = await Promise.all([
      selection.possible.length > 0 ? reader.deletedRows(signal) : new Uint32Array(),
      mustRead ? sizeBatches(reader, sources, { signal, priority: firstRow }) : { rowBytes: 0, batchRows: 1 },
    ]);
    return (function* (): Generator<Piece> {
      const piece = { reader, deleted, firstRow, bytes: 0 };
      for (const { ranges: open, isCertain } of stretchesOf(selection)) {
        if (isCertain) for (const ranges of inGroups(open, MAX_BATCH_ROWS)) yield { ...piece, ranges };
        else
          for (const ranges of inGroups(bridgeGaps(open, NEAR_BYTES / rowBytes), batchRows))
            yield { ...piece, ranges, open, bytes: countRows(ranges) * rowBytes };
      }
    })();
  }

  async function* pieces(): AsyncGenerator<Piece> {
    for await (const planned of mapAhead(splitRanges(asked, snapshot.fragmentStarts), FRAGMENTS_AHEAD, planFragment))
      yield* planned;
  }

  async function startPiece(piece: Piece) {
    const read = async (positions: RowRange) => {
      const ranges = rowsAt(piece.ranges, positions);
      const priority = piece.firstRow + ranges[0].start;
      const columns = piece.open && (await piece.reader.read(sources, ranges, { signal, priority, keep: false }));
      return { piece, ranges, columns };
    };
    const all = { start: 0, end: countRows(piece.ranges) };
    const attempt = read(all);
    await attempt.catch(() => {});
    return readInHalves(all, read, attempt);
  }

  // Evaluating waits for its turn, so that a mistake in a row beyond a limit is never met.
  for await (const parts of mapAhead(pieces(), READ_AHEAD_BYTES, startPiece, ({ bytes }) =>
    Math.max(bytes, MIN_BATCH_WEIGHT),
  )) {
    for await (const { piece, ranges, columns } of parts) {
      let truth: Uint8Array | undefined;
      if (columns) {
        const wanted = wantedIn(piece, ranges);
        account.rowsRead += wanted.length;
        truth = await evaluateInTurns(filter.condition, batchOf(filter.columns, columns, wanted.length), pacer, wanted);
        for (let i = 0; i < truth.length; i++) truth[i] &= wanted[i];
      }
      const { end } = ranges[ranges.length - 1];
      const rowsDone = piece.firstRow + end - firstIndex(piece.deleted.length, (i) => piece.deleted[i] >= end);
      await pacer.rest();
      yield { offsets: offsetsOf(piece, ranges, truth), rowsDone, account };
    }
  }
  yield { offsets: new Float64Array(), rowsDone: snapshot.rowCount, account };
}

/** The matches in table order. Leaving the loop cancels what was being read ahead. */
export function findMatches(snapshot: Snapshot, filter: Filter, options: MatchOptions = {}): AsyncGenerator<Matches> {
  return stoppingOnExit(options.signal, (signal) => {
    if (snapshot.refusal) throw snapshot.refusal;
    return pass(snapshot, filter, options, new Pacer(signal));
  });
}

export async function countMatches(snapshot: Snapshot, filter: Filter, options?: MatchOptions): Promise<number> {
  let count = 0;
  for await (const { offsets } of findMatches(snapshot, filter, options)) count += offsets.length;
  return count;
}
