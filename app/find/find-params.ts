// Which rows the address asks for.
import { useMemo, useSyncExternalStore } from 'react';
import type { Query } from '../../workers/find/query.ts';
import { type ParamChanges, setParams, urlParams } from '../state/url.ts';

export const NO_ORDER = {
  sort: undefined,
  order: undefined,
  similar: undefined,
  to: undefined,
  metric: undefined,
  nearest: undefined,
};
export const NO_QUERY = { ...NO_ORDER, filter: undefined, search: undefined };
const NEAREST = { usual: 100, most: 10_000 };

/** Undefined when the address asks for the table as it is. */
export function queryIn(params: URLSearchParams): Query | undefined {
  const [filter, search, sort, similar, to, metric] = ['filter', 'search', 'sort', 'similar', 'to', 'metric'].map(
    (name) => params.get(name) || undefined,
  );
  const query: Query = { filter: filter?.trim() ? filter : undefined, search };
  const count = Math.min(NEAREST.most, Math.max(0, Math.floor(Number(params.get('nearest')))) || NEAREST.usual);
  if (similar) query.similar = { column: similar, to: to ?? '0', metric: metric ?? 'l2', count };
  else if (sort) query.sort = { column: sort, descending: params.get('order') === 'desc' };
  return Object.values(query).some(Boolean) ? query : undefined;
}

export function useQuery(): Query | undefined {
  const key = useSyncExternalStore(urlParams.subscribe, () => JSON.stringify(queryIn(urlParams.get())));
  return useMemo(() => key && JSON.parse(key), [key]);
}

/** `row` and `cell` are positions among the old rows, so they go. */
export function changeQuery(changes: ParamChanges): void {
  const isNew = Object.entries(changes).some(
    ([name, value]) => (urlParams.get().get(name) ?? '') !== String(value ?? ''),
  );
  if (isNew) setParams({ ...changes, row: undefined, cell: undefined }, { push: true });
}

export function sortBy(column: string | undefined, descending = false): void {
  changeQuery({ ...NO_ORDER, sort: column, order: descending ? 'desc' : undefined });
}

/** Keeps the metric and the count of an earlier search. */
export function showSimilar(column: string, to: string | number): void {
  changeQuery({ sort: undefined, order: undefined, similar: column, to });
}

/** Adds a condition to the filter. */
export function narrowFilter(condition: string): void {
  const old = urlParams.get().get('filter')?.trim();
  if (old === condition || old?.endsWith(` AND ${condition}`)) return;
  // A comment would swallow the rest of its line, and these words bind less tightly than AND.
  const closed = old?.includes('--') ? `${old}\n` : old;
  const first = closed && /\b(or|distinct)\b/i.test(closed) ? `(${closed})` : closed;
  changeQuery({ filter: first ? `${first} AND ${condition}` : condition });
}
