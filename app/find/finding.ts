// The running query. It lives outside React, so that it goes on while another tab of the viewer shows.
import { useEffect } from 'react';
import { isAbort, type OpenDataset } from '../../workers/client.ts';
import type * as Find from '../../workers/endpoints/find.ts';
import type { FindReport, Query } from '../../workers/find/query.ts';
import { useStore } from '../state/hooks.ts';
import { createStore } from '../state/store.ts';
import { urlParams } from '../state/url.ts';
import { queryIn } from './find-params.ts';

export interface Finding extends FindReport {
  /** Names its rows in the worker. */
  id: number;
  dataset: OpenDataset;
  /** The query as JSON. */
  key: string;
  status: 'running' | 'done' | 'stopped' | 'failed';
  error?: unknown;
}

/** A pass that downloads more asks first. */
const UNASKED_BYTES = 25_000_000;

const finding = createStore<Finding | undefined>(undefined);
/** A consent also covers later passes over that dataset that are no larger. */
const consents = new WeakMap<OpenDataset, number>();
let running: AbortController | undefined;
let lastId = 0;

urlParams.subscribe(() => {
  const current = finding.get();
  if (!current || current.key === JSON.stringify(queryIn(urlParams.get()))) return;
  running?.abort();
  finding.set(undefined);
  // A dataset that has closed has forgotten already.
  current.dataset
    .endpoint<typeof Find>('find')
    .forget(current.id)
    .catch(() => {});
});

export function startFinding(dataset: OpenDataset, query: Query, consent = 0): void {
  running?.abort();
  running = new AbortController();
  const id = ++lastId;
  const allowed = Math.max(UNASKED_BYTES, consents.get(dataset) ?? 0, consent);
  consents.set(dataset, allowed);
  finding.set({ id, dataset, key: JSON.stringify(query), status: 'running', rowCount: 0, revision: 0 });
  function update(changes: Partial<Finding>) {
    const current = finding.get();
    if (current?.id === id) finding.set({ ...current, ...changes });
  }
  dataset
    .endpoint<typeof Find, FindReport>('find', { signal: running.signal, onProgress: update })
    .run(id, query, allowed)
    .then(
      (report) => update({ ...report, status: 'done' }),
      (error) => update(isAbort(error) ? { status: 'stopped' } : { status: 'failed', error }),
    );
}

export function stopFinding(): void {
  running?.abort();
}

/** Starts the query unless it has been started. Undefined without a query, and until it has. */
export function useFinding(dataset: OpenDataset, query: Query | undefined): Finding | undefined {
  const current = useStore(finding);
  const isIt = (known?: Finding) => known?.dataset === dataset && known.key === JSON.stringify(query);
  useEffect(() => {
    if (query && !isIt(finding.get())) startFinding(dataset, query);
  });
  return isIt(current) ? current : undefined;
}
