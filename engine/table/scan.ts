// Streams a stretch of the table in batches, reading ahead within a budget of bytes.
import type { ArrayData, RowRange } from '../arrow/array-data.ts';
import { fixedBitsOf, type LanceField } from '../arrow/field.ts';
import { type PartRanges, splitRanges } from '../arrow/ranges.ts';
import { LanceError } from '../errors.ts';
import { onAbort } from '../io/abort.ts';
import { toPhysicalRanges } from './deletions.ts';
import type { Fragment } from './fragment.ts';
import type { FragmentReader } from './fragment-reader.ts';
import { mapAhead } from './read-ahead.ts';
import type { Snapshot } from './snapshot.ts';

const MiB = 2 ** 20;
const BATCH_BYTES = 8 * MiB;
const MAX_BATCH_ROWS = 2 ** 17;
const READ_AHEAD_BYTES = 24 * MiB;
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
  const { deleted, storedBytes } = await reader.prepare(fields, {
    signal,
    priority: fragmentStart + part.ranges[0].start,
  });
  const rowBytes = fields.reduce(
    (sum, field, i) => sum + Math.max(storedBytes[i] / reader.fragment.physicalRows, (fixedBitsOf(field) ?? 32) / 8),
    0,
  );
  // A power of two makes batches end where chunks do.
  const batchRows = Math.max(1, Math.min(MAX_BATCH_ROWS, 2 ** Math.floor(Math.log2(BATCH_BYTES / rowBytes))));
  return (function* (): Generator<BatchPlan> {
    for (const range of part.ranges) {
      for (let start = range.start; start < range.end; start += batchRows) {
        const end = Math.min(range.end, start + batchRows);
        yield { reader, deleted, fragmentStart, live: { start, end }, bytes: (end - start) * rowBytes };
      }
    }
  })();
}

/** Rows that outgrow one array, which stored sizes cannot foretell, are read in halves. */
export async function* readInHalves<T>(
  rows: RowRange,
  read: (rows: RowRange) => Promise<T>,
  attempt = read(rows),
): AsyncGenerator<T> {
  let result: T;
  try {
    result = await attempt;
  } catch (error) {
    const { start, end } = rows;
    if (!(error instanceof LanceError && error.code === 'limit' && end - start > 1)) throw error;
    const middle = Math.floor((start + end) / 2);
    yield* readInHalves({ start, end: middle }, read);
    yield* readInHalves({ start: middle, end }, read);
    return;
  }
  yield result;
}

/** No batch spans two fragments. */
export async function* scanRows(
  snapshot: Snapshot,
  fields: readonly LanceField[],
  { ranges = [{ start: 0, end: snapshot.rowCount }], signal: outer }: ScanRowsOptions = {},
): AsyncGenerator<RowBatch> {
  outer?.throwIfAborted();
  if (snapshot.refusal) throw snapshot.refusal;
  const controller = new AbortController();
  const { signal } = controller;
  const stopListening = onAbort(outer, () => controller.abort(outer?.reason));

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
    const attempt = read(live);
    await attempt.catch(() => {});
    return readInHalves(live, read, attempt);
  }

  try {
    for await (const batches of mapAhead(plans(), READ_AHEAD_BYTES, startBatch, (plan) =>
      Math.max(plan.bytes, MIN_BATCH_WEIGHT),
    )) {
      for await (const batch of batches) {
        signal.throwIfAborted();
        yield batch;
      }
    }
  } finally {
    stopListening();
    controller.abort();
  }
}
