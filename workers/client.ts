import { LanceError } from '../engine/errors.ts';
import { type Answerer, connect } from './connection.ts';
import { GUEST_WORKER } from './guest.ts';

export { isAbort, LanceError } from '../engine/errors.ts';
export type { CallOptions, OpenDataset, Remote } from './connection.ts';

/** Starts the one worker that does all of the page's reading and writing. */
export function startWorker(answer: Answerer, isGuest: boolean) {
  const crashed = new AbortController();
  const name = isGuest ? GUEST_WORKER : 'lancelet';
  const worker = new Worker(new URL('./dataset-worker.ts', import.meta.url), { name, type: 'module' });
  worker.addEventListener('error', (event) => {
    // An ErrorEvent is an exception in a worker that still runs; a plain event means that it never loaded.
    if (event instanceof ErrorEvent) return;
    crashed.abort(new LanceError('network', 'Part of the viewer did not load. Check your connection and reload.'));
  });
  return connect(worker, answer, crashed.signal);
}
