import { useEffect, useState, useSyncExternalStore } from 'react';
import type { Summary } from '../../engine/query/summaries/summary.ts';
import type { OpenDataset } from '../../workers/client.ts';
import type * as Summaries from '../../workers/endpoints/summaries.ts';
import { createStore } from '../state/store.ts';

/** Each is under 10 kB. */
const MAX_KEPT = 256;
/** A column that only scrolls past is never read. */
const SETTLE_MS = 120;

const kept = new WeakMap<OpenDataset, Map<string, Summary>>();
const changes = createStore(0);

export function keepSummary(dataset: OpenDataset, column: string, summary: Summary): void {
  const summaries = kept.get(dataset) ?? new Map<string, Summary>();
  kept.set(dataset, summaries);
  if (summaries.get(column)?.exact) return;
  summaries.set(column, summary);
  const [oldest] = summaries.keys();
  if (summaries.size > MAX_KEPT) summaries.delete(oldest);
  changes.set(changes.get() + 1);
}

/** The best summary known, which is a sample until someone asks for more. */
export function useSummary(dataset: OpenDataset, column: string): { summary?: Summary; error?: unknown } {
  const summary = useSyncExternalStore(changes.subscribe, () => kept.get(dataset)?.get(column));
  const [error, setError] = useState<unknown>();
  useEffect(() => {
    if (summary) return;
    const controller = new AbortController();
    const { signal } = controller;
    const sample = () =>
      dataset
        .endpoint<typeof Summaries>('summaries', { signal })
        .sample(column)
        .then(
          (sampled) => keepSummary(dataset, column, sampled),
          (failure) => signal.aborted || setError(failure),
        );
    const timer = setTimeout(sample, SETTLE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [dataset, column, summary]);
  return { summary, error };
}
