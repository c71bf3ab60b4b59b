// What a pass will download, from the metadata of some files and from the table's indices.
import type { RowRange } from '../arrow/array-data.ts';
import type { LanceField } from '../arrow/field.ts';
import { countRows } from '../arrow/ranges.ts';
import { sumOf } from '../arrow/sum.ts';
import { Pacer } from '../io/pacer.ts';
import type { Snapshot } from '../table/snapshot.ts';
import type { Filter } from './filter.ts';
import { createPruner } from './pruning/pruner.ts';

const SAMPLED_FRAGMENTS = 8;
/** The least that is read for a row on its own. */
const CHUNK_BYTES = 8192;

export interface EstimateOptions {
  filter?: Filter;
  /** Top-level fields that are read for the matches, such as a sort key. */
  fields?: readonly LanceField[];
  signal?: AbortSignal;
}

export interface Estimate {
  /** As if every row matched that no index rules out. */
  bytes: number;
  /** Whether the sizes of some fragments stand for all. */
  sampled: boolean;
  /** The indices that cut it down. */
  indices: string[];
}

/** The stored bytes of a row of each field. */
async function sampleRowBytes(snapshot: Snapshot, fields: readonly LanceField[], signal?: AbortSignal) {
  const { fragments } = snapshot;
  const count = Math.min(fragments.length, SAMPLED_FRAGMENTS);
  const sample = Array.from({ length: count }, (_, i) => fragments[Math.floor((i * fragments.length) / count)]);
  const prepared = await Promise.all(sample.map((fragment) => snapshot.reader(fragment).prepare(fields, { signal })));
  const rows = sumOf(sample, ({ physicalRows }) => physicalRows);
  return fields.map((_, i) => sumOf(prepared, ({ storedBytes }) => storedBytes[i]) / Math.max(1, rows));
}

/** Looks the filter up in the indices, whose bytes the pass then finds in the cache. */
export async function estimatePass(
  snapshot: Snapshot,
  { filter, fields = [], signal }: EstimateOptions,
): Promise<Estimate> {
  const pacer = new Pacer(signal);
  const account = { rowsRead: 0, savings: [], notes: [] };
  const select =
    filter && createPruner(filter.condition, { snapshot, pacer, account, useIndices: true, usePages: false });
  const indices = new Set<string>();
  const reads: { physicalRows: number; rows: number; ranges: number; isSettled: boolean }[] = [];
  for (const fragment of snapshot.fragments) {
    const { physicalRows } = fragment;
    const all: RowRange[] = [{ start: 0, end: physicalRows }];
    const { possible = all, certain = [], savings = [] } = (await select?.(snapshot.reader(fragment), all)) ?? {};
    for (const { index } of savings) if (index !== undefined) indices.add(index);
    const rows = countRows(possible);
    if (rows > 0) reads.push({ physicalRows, rows, ranges: possible.length, isSettled: countRows(certain) === rows });
    await pacer.rest();
  }
  const tested = reads.every(({ isSettled }) => isSettled) ? [] : (filter?.columns.map(({ source }) => source) ?? []);
  const rowBytes = await sampleRowBytes(snapshot, [...tested, ...fields], signal);
  let bytes = 0;
  for (const { physicalRows, rows, ranges, isSettled } of reads) {
    for (const size of rowBytes.slice(isSettled ? tested.length : 0))
      bytes += Math.min(physicalRows * size, rows * size + ranges * CHUNK_BYTES);
  }
  return { bytes: Math.round(bytes), sampled: snapshot.fragments.length > SAMPLED_FRAGMENTS, indices: [...indices] };
}
