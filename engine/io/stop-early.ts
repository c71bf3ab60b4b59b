import { onAbort } from './abort.ts';

/** Gives a generator a signal of its own, which also fires when its consumer leaves, to end what it reads ahead. */
export async function* stoppingOnExit<T>(
  outer: AbortSignal | undefined,
  generate: (signal: AbortSignal) => AsyncIterable<T>,
): AsyncGenerator<T> {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const stopListening = onAbort(outer, () => controller.abort(outer?.reason));
  try {
    for await (const item of generate(controller.signal)) {
      controller.signal.throwIfAborted();
      yield item;
    }
  } finally {
    stopListening();
    controller.abort();
  }
}
