import type { Dataset } from '../call.ts';
import type { Found } from './run-query.ts';

/** Only the latest query of a dataset keeps its rows. */
export const latestFound = new WeakMap<Dataset, { id: number; found?: Found }>();

export function foundRows(dataset: Dataset, id: number): Found {
  const latest = latestFound.get(dataset);
  if (latest?.id === id && latest.found) return latest.found;
  throw new DOMException('Another query has replaced these rows.', 'AbortError');
}
