// One pass over a table that finds the rows for which a filter is true, reading no other columns than its own.
import type { RowRange } from '../arrow/array-data.ts';
import { countRows, splitRanges } from '../arrow/ranges.ts';
import { Pacer } from '../io/pacer.ts';
import { stoppingOnExit } from '../io/stop-early.ts';
import { MiB } from '../limits.ts';
import { MAX_BATCH_ROWS, READ_AHEAD_BYTES, sizeBatches } from '../table/batch-size.ts';
import { toPhysicalRanges } from '../table/deletions.ts';
import { mapAhead } from '../table/read-ahead.ts';
import { startInHalves } from '../table/read-in-halves.ts';
import type { Snapshot } from '../table/snapshot.ts';
import { batchOf, evaluateInTurns } from './expression/evaluate.ts';
import type { Filter } from './filter.ts';
import { offsetAfter, offsetsOf, type Piece, rowsAt, stretchesOf, wantedIn } from './pieces.ts';
import { type Account, addSaving } from './pruning/account.ts';
import { createPruner } from './pruning/pruner.ts';
import { bridgeGaps, inGroups } from './pruning/range-sets.ts';

/** Even an empty batch weighs this much, which caps how many run at once. */
const MIN_BATCH_WEIGHT = MiB;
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
      // A fragment without candidates still moves the pass on, which lets earlier matches out and shows progress.
      if (selection.possible.length === 0) yield { ...piece, ranges: [] };
    })();
  }

  async function* pieces(): AsyncGenerator<Piece> {
    for await (const planned of mapAhead(splitRanges(asked, snapshot.fragmentStarts), FRAGMENTS_AHEAD, planFragment))
      yield* planned;
  }

  async function startPiece(piece: Piece) {
    const read = async (positions: RowRange) => {
      const ranges = rowsAt(piece.ranges, positions);
      const priority = piece.firstRow + (ranges[0]?.start ?? 0);
      const columns = piece.open && (await piece.reader.read(sources, ranges, { signal, priority, keep: false }));
      return { piece, ranges, columns };
    };
    const all = { start: 0, end: countRows(piece.ranges) };
    return startInHalves(all, read);
  }

  // Evaluating waits for its turn, so that a mistake in a row beyond a limit is never met.
  for await (const parts of mapAhead(pieces(), READ_AHEAD_BYTES, startPiece, ({ bytes }) =>
    Math.max(bytes, MIN_BATCH_WEIGHT),
  )) {
    for await (const { piece, ranges, columns } of parts) {
      let truth: Uint8Array | undefined;
      if (columns) {
        const length = countRows(ranges);
        const wanted = wantedIn(piece, ranges);
        account.rowsRead += length;
        truth = await evaluateInTurns(filter.condition, batchOf(filter.columns, columns, length), pacer, wanted);
      }
      await pacer.rest();
      yield { offsets: offsetsOf(piece, ranges, truth), rowsDone: offsetAfter(piece, ranges), account };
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
