import { type Endpoint, expose, wrap } from 'comlink';
import type { Call } from './call.ts';
import { keepErrorDetails } from './error-transfer.ts';
import type { DatasetSummary, PageApi, Revision, Traffic, WorkerApi } from './protocol.ts';
import type { QuestionKind } from './questions.ts';
import type { DatasetSource } from './sources/source.ts';

export interface CallOptions<Progress = never> {
  signal?: AbortSignal;
  onProgress?: (report: Progress) => void;
}

/** An endpoint module as the page sees it: the same functions without their `Call`, all asynchronous. */
export type Remote<Module> = {
  [Name in keyof Module]: Module[Name] extends (call: Call<unknown>, ...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

export type EndpointGetter = <Module, Progress = never>(
  name: string,
  options?: CallOptions<Progress>,
) => Remote<Module>;

export interface OpenDataset extends DatasetSummary {
  /** Differs for each opening, so it serves as a key. */
  id: number;
  source: DatasetSource;
  /** The functions of `workers/endpoints/<name>.ts`, on this dataset. */
  endpoint: EndpointGetter;
}

export interface OpenOptions extends Revision {
  startsAtTop?: boolean;
  /** Aborting it cancels the opening or, later, closes the dataset. */
  signal: AbortSignal;
  onTraffic?: (traffic: Traffic) => void;
}

/** `closed` aborts when the dataset that asks is closed, and the question no longer matters. */
export type Answerer = (kind: QuestionKind, question: unknown, closed?: AbortSignal) => Promise<unknown>;

/** The page's side of the protocol. `crashed` aborts if the worker dies, and fails whatever waits for it. */
export function connect(port: Endpoint, answer: Answerer, crashed?: AbortSignal) {
  keepErrorDetails();
  const worker = wrap<WorkerApi>(port);
  const progressListeners = new Map<number, (report: never) => void>();
  const openings = new Map<number, OpenOptions>();
  let lastId = 0;
  const page: PageApi = {
    progress: (callId, report) => progressListeners.get(callId)?.(report as never),
    traffic: (datasetId, traffic) => openings.get(datasetId)?.onTraffic?.(traffic),
    ask: (kind, question, datasetId = 0) => answer(kind, question, openings.get(datasetId)?.signal),
  };
  expose(page, port);

  function endpointOn(datasetId?: number): EndpointGetter {
    return <Module, Progress>(endpoint: string, { signal, onProgress }: CallOptions<Progress> = {}) => {
      async function call(method: string, args: unknown[]) {
        signal?.throwIfAborted();
        const callId = ++lastId;
        const cancel = () => void worker.cancel(callId);
        if (onProgress) progressListeners.set(callId, onProgress);
        signal?.addEventListener('abort', cancel);
        try {
          // A cancelled call still waits for the worker, so that its clean-up is done when it rejects.
          return await unlessAborted(worker.call({ callId, datasetId, endpoint, method, args }), crashed);
        } finally {
          progressListeners.delete(callId);
          signal?.removeEventListener('abort', cancel);
        }
      }
      const get = (_: object, method: string) =>
        method === 'then' ? undefined : (...args: unknown[]) => call(method, args);
      return new Proxy({}, { get }) as Remote<Module>;
    };
  }

  async function open(source: DatasetSource, options: OpenOptions): Promise<OpenDataset> {
    options.signal.throwIfAborted();
    const id = ++lastId;
    openings.set(id, options);
    options.signal.addEventListener('abort', () => {
      openings.delete(id);
      void worker.close(id);
    });
    const { version, branch, startsAtTop } = options;
    const summary = await unlessAborted(worker.open(id, source, { version, branch }, startsAtTop), crashed);
    return { ...summary, id, source, endpoint: endpointOn(id) };
  }

  return { open, endpoint: endpointOn() };
}

function unlessAborted<T>(promise: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const fail = () => reject(signal?.reason);
    if (signal?.aborted) fail();
    signal?.addEventListener('abort', fail);
    promise.then(resolve, reject).finally(() => signal?.removeEventListener('abort', fail));
  });
}
