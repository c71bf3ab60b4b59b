import { transfer } from 'comlink';
import type { Snapshot } from '../engine/table/snapshot.ts';
import type { Ask } from './questions.ts';

/** The engine's own Dataset would bring apache-arrow into the code that the first rows wait for. */
export interface Dataset {
  readonly snapshot: Snapshot;
}

/** The first argument of every function in `endpoints/`. */
export interface Call<Progress = never> {
  /** The dataset that the call was made on. Reading it throws if there is none. */
  readonly dataset: Dataset;
  /** Aborts when the page cancels the call or closes its dataset. */
  readonly signal: AbortSignal;
  /** Sends plain data to the caller's `onProgress`. Every report arrives, in order and before the result. */
  progress(report: Progress): void;
  ask: Ask;
}

/** Returns bytes to the page. They are copied once, as a view would take its whole buffer out of the cache. */
export function transferCopy(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const copy = bytes.slice();
  return transfer(copy, [copy.buffer]);
}
