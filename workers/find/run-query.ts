// Runs a query, and keeps its rows for the grid and for exports.

import { invalid } from '../../engine/errors.ts';
import { compileFilter, type Filter } from '../../engine/query/filter.ts';
import { MatchSet } from '../../engine/query/match-set.ts';
import { findMatches } from '../../engine/query/matches.ts';
import { andSql, searchSql } from '../../engine/query/sql/write.ts';
import type { Dataset } from '../call.ts';
import { fieldNamed } from '../values/read-column.ts';
import type { FindReport, Query } from './query.ts';

export interface Found {
  size: number;
  offsets(start: number, end: number): Float64Array;
  distances?: Float32Array;
}

export type Step = Partial<FindReport> & { found?: Found };

const METRICS = ['l2', 'cosine', 'dot'] as const;
/** Each new set of nearest rows redraws the grid. */
const REVISION_INTERVAL_MS = 1000;

const inOrder = (offsets: Float64Array, distances?: Float32Array): Found => ({
  size: offsets.length,
  offsets: (start, end) => offsets.slice(start, end),
  distances,
});

export function filterTextOf({ snapshot }: Dataset, { filter, search }: Query): string {
  const searching = search && searchSql(snapshot.fields, search);
  if (search && !searching) throw invalid('This table has no text to search. Use a filter.');
  return andSql(filter, searching);
}

export async function filterOf(dataset: Dataset, query: Query): Promise<Filter | undefined> {
  const { fields } = dataset.snapshot;
  // By itself first, so that brackets around it cannot make an unbalanced filter whole.
  if (query.filter && query.search) await compileFilter(fields, query.filter);
  const text = filterTextOf(dataset, query);
  return text ? compileFilter(fields, text) : undefined;
}

export function metricOf(name: string): (typeof METRICS)[number] {
  const metric = METRICS.find((known) => known === name);
  if (metric) return metric;
  throw invalid(`There is no metric "${name}". Use l2, cosine or dot.`);
}

interface Run {
  dataset: Dataset;
  filter?: Filter;
  signal: AbortSignal;
  step(step: Step): void;
}

export async function runFilter({ dataset: { snapshot }, filter, signal, step }: Run): Promise<void> {
  const matches = new MatchSet();
  for await (const { offsets, rowsDone, account } of findMatches(snapshot, filter as Filter, { signal })) {
    matches.add(offsets);
    const found = { size: matches.size, offsets: (start: number, end: number) => matches.slice(start, end) };
    step({ found, share: rowsDone / snapshot.rowCount, account });
  }
}

export async function runSort({ dataset, filter, signal, step }: Run, sort: NonNullable<Query['sort']>): Promise<void> {
  const { SORT_LIMIT, sortRows } = await import('../../engine/query/sort.ts');
  step({ sortLimit: SORT_LIMIT.rows });
  const { offsets, total } = await sortRows(dataset.snapshot, {
    column: sort.column,
    descending: sort.descending,
    filter,
    signal,
    onProgress: ({ phase, done }) => step({ share: phase === 'reading' ? 0.8 * done : 0.8 + 0.2 * done }),
  });
  step({ found: inOrder(offsets), sortedOf: total });
}

export async function runSimilar({ dataset, filter, signal, step }: Run, similar: NonNullable<Query['similar']>) {
  const { snapshot } = dataset;
  const [{ findNearest, vectorAt }, { readSimilarTo }] = await Promise.all([
    import('../../engine/query/nearest.ts'),
    import('./similar-to.ts'),
  ]);
  const field = fieldNamed(dataset, similar.column);
  const to = readSimilarTo(similar.to);
  const vector = typeof to === 'number' ? vectorAt(field, (await snapshot.take([field], [to], { signal }))[0], 0) : to;
  if (!vector) throw invalid(`Row ${to} has no vector in "${field.name}". Choose another row.`);
  const options = { column: field.name, vector, metric: metricOf(similar.metric), k: similar.count, filter, signal };
  let shown = { offsets: '', at: Number.NEGATIVE_INFINITY, revision: 0 };
  for await (const { offsets, distances, rowsDone } of findNearest(snapshot, options)) {
    step({ share: rowsDone / snapshot.rowCount });
    const isDue = rowsDone === snapshot.rowCount || performance.now() - shown.at > REVISION_INTERVAL_MS;
    if (!isDue || offsets.join() === shown.offsets) continue;
    shown = { offsets: offsets.join(), at: performance.now(), revision: shown.revision + 1 };
    step({ found: inOrder(offsets.slice(), distances.slice()), revision: shown.revision });
  }
}
