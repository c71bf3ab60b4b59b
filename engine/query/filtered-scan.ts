// Reads columns for the rows that match, and for no others but those in the same chunks.
import type { ArrayData, RowRange } from '../arrow/array-data.ts';
import type { LanceField } from '../arrow/field.ts';
import { countRows, partAt, rangesOf } from '../arrow/ranges.ts';
import { selectRanges } from '../arrow/select.ts';
import { stoppingOnExit } from '../io/stop-early.ts';
import { MiB } from '../limits.ts';
import { READ_AHEAD_BYTES, sizeBatches } from '../table/batch-size.ts';
import { mapAhead } from '../table/read-ahead.ts';
import { startInHalves } from '../table/read-in-halves.ts';
import { scanRows } from '../table/scan.ts';
import type { Snapshot } from '../table/snapshot.ts';
import type { Filter } from './filter.ts';
import { findMatches } from './matches.ts';

/** Where matches lie this close on average, reading through the gaps is quicker than reading around them. */
const DENSE_BYTES = 256;
/** Little is read ahead, as the first rows wait until the budget is full. */
const MIN_BATCH_WEIGHT = 4 * MiB;

export interface ScanMatchesOptions {
  /** Without one, all rows match. */
  filter?: Filter;
  /** Both count matches. */
  offset?: number;
  limit?: number;
  useIndices?: boolean;
  signal?: AbortSignal;
}

export interface MatchedRows {
  offsets: Float64Array;
  /** May be 0, to tell of progress. */
  length: number;
  columns: ArrayData[];
  /** The table's rows that have been looked at. */
  rowsDone: number;
}

interface Part {
  offsets: Float64Array;
  rowsDone: number;
  rowBytes: number;
}

async function readPart(
  snapshot: Snapshot,
  fields: readonly LanceField[],
  { offsets, rowBytes }: Part,
  signal: AbortSignal,
) {
  const ranges = rangesOf(offsets);
  const span = { start: offsets[0], end: offsets[offsets.length - 1] + 1 };
  const options = { signal, keep: false };
  const isDense = ranges.length > 1 && countRows([span]) * rowBytes <= ranges.length * DENSE_BYTES;
  if (!isDense) return snapshot.read(fields, ranges, options);
  const inSpan = ranges.map(({ start, end }) => ({ start: start - span.start, end: end - span.start }));
  return (await snapshot.read(fields, [span], options)).map((data, i) => selectRanges(fields[i], data, inSpan));
}

async function* scanFiltered(
  snapshot: Snapshot,
  fields: readonly LanceField[],
  filter: Filter,
  options: ScanMatchesOptions,
  signal: AbortSignal,
) {
  async function* parts(): AsyncGenerator<Part> {
    let { offset: toSkip = 0, limit: toGive = Number.POSITIVE_INFINITY } = options;
    if (toGive === 0) return;
    for await (const { offsets: found, rowsDone } of findMatches(snapshot, filter, {
      signal,
      useIndices: options.useIndices,
    })) {
      const offsets = found.subarray(toSkip, toSkip + toGive);
      toSkip = Math.max(0, toSkip - found.length);
      toGive -= offsets.length;
      if (offsets.length === 0) {
        yield { offsets, rowsDone, rowBytes: 0 };
        continue;
      }
      const reader = snapshot.reader(snapshot.fragments[partAt(snapshot.fragmentStarts, offsets[0])]);
      const { rowBytes, batchRows } = await sizeBatches(reader, fields, { signal, priority: offsets[0] });
      for (let start = 0; start < offsets.length; start += batchRows)
        yield {
          offsets: offsets.subarray(start, start + batchRows),
          rowsDone: offsets[start + batchRows] ?? rowsDone,
          rowBytes,
        };
      if (toGive === 0) return;
    }
  }

  async function startPart(part: Part) {
    const read = async ({ start, end }: RowRange): Promise<MatchedRows> => {
      const offsets = part.offsets.subarray(start, end);
      const columns = await readPart(snapshot, fields, { ...part, offsets }, signal);
      return { offsets, length: offsets.length, columns, rowsDone: part.offsets[end] ?? part.rowsDone };
    };
    const all = { start: 0, end: part.offsets.length };
    return startInHalves(all, read);
  }

  const weightOf = ({ offsets, rowBytes }: Part) => Math.max(offsets.length * rowBytes, MIN_BATCH_WEIGHT);
  for await (const batches of mapAhead(parts(), READ_AHEAD_BYTES, startPart, weightOf)) yield* batches;
}

/** Batches of the top-level `fields` in table order. */
export async function* scanMatches(
  snapshot: Snapshot,
  fields: readonly LanceField[],
  options: ScanMatchesOptions = {},
): AsyncGenerator<MatchedRows> {
  const { filter, offset = 0, limit = Number.POSITIVE_INFINITY, signal } = options;
  if (filter) return yield* stoppingOnExit(signal, (own) => scanFiltered(snapshot, fields, filter, options, own));
  const ranges = [{ start: offset, end: Math.min(offset + limit, snapshot.rowCount) }];
  for await (const { offset: first, length, columns } of scanRows(snapshot, fields, { ranges, signal })) {
    const offsets = new Float64Array(length);
    for (let i = 0; i < length; i++) offsets[i] = first + i;
    yield { offsets, length, columns, rowsDone: first + length };
  }
}
