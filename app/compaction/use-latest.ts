import { useEffect, useEffectEvent, useRef, useState } from 'react';

interface Settled<T> {
  key?: string;
  /** Of the last run that had one. */
  value?: T;
  error?: unknown;
}

/**
 * Work that follows a slider. One run is under way at a time, so keys that came meanwhile are skipped, and the last
 * value stays on show until the next is there. Without a `key` it waits.
 */
export function useLatest<T>(job: (signal: AbortSignal) => Promise<T>, key: string | undefined) {
  const [settled, setSettled] = useState<Settled<T>>({});
  const [attempt, setAttempt] = useState(0);
  const previous = useRef<Promise<void>>(undefined);
  const run = useEffectEvent(job);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a further attempt runs it again
  useEffect(() => {
    if (key === undefined) return;
    const controller = new AbortController();
    const { signal } = controller;
    const turn = previous.current;
    previous.current = (async () => {
      await turn;
      if (signal.aborted) return;
      try {
        setSettled({ key, value: await run(signal) });
      } catch (error) {
        if (!signal.aborted) setSettled(({ value }) => ({ key, value, error }));
      }
    })();
    return () => controller.abort();
  }, [key, attempt]);
  const isSettled = key !== undefined && settled.key === key;
  return {
    value: settled.value,
    error: isSettled ? settled.error : undefined,
    isBusy: !isSettled,
    retry: () => setAttempt(attempt + 1),
  };
}
