import { onAbort } from '../io/abort.ts';

/**
 * Runs `work` on every item, `concurrency` at a time. The first failure cancels the others,
 * and is thrown only once they have all stopped, so that nothing is still writing when the caller tidies up.
 */
export async function runInParallel<Item, Result>(
  items: readonly Item[],
  { concurrency, signal: outer }: { concurrency: number; signal?: AbortSignal },
  work: (item: Item, index: number, signal: AbortSignal) => Promise<Result>,
): Promise<Result[]> {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const { signal } = controller;
  const stopListening = onAbort(outer, () => controller.abort(outer?.reason));
  const results = new Array<Result>(items.length);
  let next = 0;
  async function lane(): Promise<void> {
    while (next < items.length && !signal.aborted) {
      const index = next++;
      results[index] = await work(items[index], index, signal);
    }
  }
  const lanes = Array.from({ length: Math.min(concurrency, items.length) }, lane);
  await Promise.all(lanes.map((running) => running.catch((error) => controller.abort(error))));
  stopListening();
  signal.throwIfAborted();
  return results;
}
