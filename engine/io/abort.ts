const listenersOf = new WeakMap<AbortSignal, Set<() => void>>();

/** Adds one real listener to a signal however many reads share it. Returns the function that stops listening. */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (!signal) return () => {};
  const listeners = listenersOf.get(signal) ?? new Set();
  if (!listenersOf.has(signal)) {
    listenersOf.set(signal, listeners);
    signal.addEventListener('abort', () => {
      for (const notify of [...listeners]) notify();
    });
  }
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Work that several callers wait for, and that is abandoned once the last of them has cancelled. */
export class SharedWork<T> {
  private waiting = 0;

  constructor(
    private readonly result: Promise<T>,
    private readonly abandon: () => void,
  ) {
    // Each waiter gets the failure; with none left, nobody needs it.
    result.catch(() => {});
  }

  wait(signal?: AbortSignal): Promise<T> {
    this.waiting++;
    if (!signal) return this.result;
    return new Promise((resolve, reject) => {
      const leave = () => {
        if (--this.waiting === 0) this.abandon();
        reject(signal.reason);
      };
      if (signal.aborted) return leave();
      const stopListening = onAbort(signal, leave);
      this.result.then(resolve, reject).finally(stopListening);
    });
  }
}

/** Stops waiting on a cancel, for work that cannot itself be stopped. */
export function abortable<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new SharedWork(work, () => {}).wait(signal);
}

export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  const elapsed = new Promise<void>((resolve) => {
    timer = setTimeout(resolve, milliseconds);
  });
  return new SharedWork(elapsed, () => clearTimeout(timer)).wait(signal);
}

/** Resolves after the pending promise callbacks have run, without the delay that browsers add to timers. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
