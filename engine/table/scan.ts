// Streams a stretch of the table in batches, reading ahead within a budget of bytes.
import type { ArrayData, RowRange } from '../arrow/array-data.ts';
import type { LanceField } from '../arrow/field.ts';
import { type PartRanges, splitRanges } from '../arrow/ranges.ts';
import { stoppingOnExit } from '../io/stop-early.ts';
import { MiB } from '../limits.ts';
import { READ_AHEAD_BYTES, sizeBatches } from './batch-size.ts';
import { toPhysicalRanges } from './deletions.ts';
import type { Fragment } from './fragment.ts';
import type { FragmentReader } from './fragment-reader.ts';
import { mapAhead } from './read-ahead.ts';
import { startInHalves } from './read-in-halves.ts';
import type { Snapshot } from './snapshot.ts';

/** Even an empty batch weighs this much, which caps how many run at once. */
const MIN_BATCH_WEIGHT = MiB / 2;
const FRAGMENTS_AHEAD = 32;
/** A remote batch this small is a look at a few rows, which the next one may well repeat. */
const MAX_KEPT_BATCH = MiB / 2;

export interface RowBatch {
  fragment: Fragment;
  /** The table's row number for the first row. */
  offset: number;
  length: number;
  /** Where the rows lie in the fragment's files. */
  physicalRanges: RowRange[];
  columns: ArrayData[];
}

export interface ScanRowsOptions {
  /** Ordered ranges of the table's rows; all of them by default. */
  ranges?: RowRange[];
  signal?: AbortSignal;
}

interface BatchPlan {
  reader: FragmentReader;
  deleted: Uint32Array;
  fragmentStart: number;
  live: RowRange;
  bytes: number;
}

async function planFragment(snapshot: Snapshot, fields: readonly LanceField[], part: PartRanges, signal: AbortSignal) {
  const reader = snapshot.reader(snapshot.fragments[part.index]);
  const fragmentStart = snapshot.fragmentStarts[part.index];
  const priority = fragmentStart + part.ranges[0].start;
  const { deleted, rowBytes, batchRows } = await sizeBatches(reader, fields, { signal, priority });
  return (function* (): Generator<BatchPlan> {
    for (const range of part.ranges) {
      for (let start = range.start; start < range.end; start += batchRows) {
        const end = Math.min(range.end, start + batchRows);
        yield { reader, deleted, fragmentStart, live: { start, end }, bytes: (end - start) * rowBytes };
      }
    }
  })();
}

async function* scan(
  snapshot: Snapshot,
  fields: readonly LanceField[],
  ranges: RowRange[],
  signal: AbortSignal,
): AsyncGenerator<RowBatch> {
  if (snapshot.refusal) throw snapshot.refusal;

  async function* plans(): AsyncGenerator<BatchPlan> {
    const parts = splitRanges(ranges, snapshot.fragmentStarts);
    for await (const batches of mapAhead(parts, FRAGMENTS_AHEAD, (part) =>
      planFragment(snapshot, fields, part, signal),
    ))
      yield* batches;
  }

  async function startBatch({ reader, deleted, fragmentStart, live, bytes }: BatchPlan) {
    const keep = snapshot.location.store.remote === true && bytes <= MAX_KEPT_BATCH;
    const read = async (rows: RowRange): Promise<RowBatch> => {
      const offset = fragmentStart + rows.start;
      const physicalRanges = toPhysicalRanges(deleted, [rows]);
      const columns = await reader.read(fields, physicalRanges, { signal, priority: offset, keep });
      return { fragment: reader.fragment, offset, length: rows.end - rows.start, physicalRanges, columns };
    };
    return startInHalves(live, read);
  }

  const weightOf = ({ bytes }: BatchPlan) => Math.max(bytes, MIN_BATCH_WEIGHT);
  for await (const batches of mapAhead(plans(), READ_AHEAD_BYTES, startBatch, weightOf)) yield* batches;
}

/** No batch spans two fragments. */
export function scanRows(
  snapshot: Snapshot,
  fields: readonly LanceField[],
  { ranges = [{ start: 0, end: snapshot.rowCount }], signal }: ScanRowsOptions = {},
): AsyncGenerator<RowBatch> {
  return stoppingOnExit(signal, (own) => scan(snapshot, fields, ranges, own));
}
