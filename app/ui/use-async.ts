import { type DependencyList, useEffect, useMemo, useRef, useState } from 'react';

export interface AsyncState<T, Progress = never> {
  status: 'idle' | 'loading' | 'done' | 'failed' | 'cancelled';
  value?: T;
  error?: unknown;
  progress?: Progress;
}

/** The argument has the shape of a worker call's options, so it can be passed straight on. */
export type Job<T, Progress = never> = (options: {
  signal: AbortSignal;
  onProgress(report: Progress): void;
}) => Promise<T>;

/** Work that starts on request. Starting again, or unmounting, cancels the run before. */
export function useTask<T, Progress = never>() {
  const [state, setState] = useState<AsyncState<T, Progress>>({ status: 'idle' });
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const actions = useMemo(
    () => ({
      async start(job: Job<T, Progress>) {
        running.current?.abort();
        const controller = new AbortController();
        const { signal } = controller;
        running.current = controller;
        const update = (change: Partial<AsyncState<T, Progress>>) => {
          if (running.current === controller) setState((old) => ({ ...old, ...change }));
        };
        setState({ status: 'loading' });
        try {
          update({ status: 'done', value: await job({ signal, onProgress: (progress) => update({ progress }) }) });
        } catch (error) {
          update(signal.aborted ? { status: 'cancelled' } : { status: 'failed', error });
        }
      },
      cancel: () => running.current?.abort(),
    }),
    [],
  );
  return { ...state, ...actions };
}

/** Work that runs whenever `inputs` change. A result is never returned beside inputs that it is not for. */
export function useAsync<T, Progress = never>(job: Job<T, Progress>, inputs: DependencyList) {
  const { start, cancel, ...state } = useTask<T, Progress>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the caller lists what the job depends on
  const wanted = useMemo(() => ({ job }), inputs);
  const [started, setStarted] = useState<object>();
  useEffect(() => {
    setStarted(wanted);
    void start(wanted.job);
  }, [wanted, start]);
  const shown: AsyncState<T, Progress> = started === wanted ? state : { status: 'loading' };
  return { ...shown, cancel, retry: () => void start(wanted.job) };
}
