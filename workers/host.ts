import { invalid } from '../engine/errors.ts';
import type { Call, Dataset } from './call.ts';
import { toPlainError } from './error-transfer.ts';
import type { DatasetSummary, PageApi, Revision, WorkerApi } from './protocol.ts';
import type { Ask } from './questions.ts';
import type { DatasetSource } from './sources/source.ts';

export type EndpointModule = Record<string, (call: Call<unknown>, ...args: unknown[]) => unknown>;

export interface HostParts {
  page: PageApi;
  openSource(source: DatasetSource, context: Revision & { signal: AbortSignal; ask: Ask }): Promise<Dataset>;
  loadEndpoint(name: string): Promise<EndpointModule>;
}

interface Session {
  closed: AbortController;
  dataset?: Dataset;
  trafficTimer?: ReturnType<typeof setInterval>;
}

/** Often enough to look live, rarely enough to cost the page nothing. */
const TRAFFIC_INTERVAL_MS = 200;

/** The worker's side of the protocol: it holds the open datasets and runs endpoint calls on them. */
export function createHost({ page, openSource, loadEndpoint }: HostParts): WorkerApi {
  const sessions = new Map<number, Session>();
  const calls = new Map<number, AbortController>();
  const askFor = (datasetId?: number) => ((kind, question) => page.ask(kind, question, datasetId)) as Ask;

  function watchTraffic(datasetId: number, dataset: Dataset) {
    let last = '';
    return setInterval(() => {
      const { requests, bytes } = dataset.snapshot.queue.totals;
      if (last !== `${requests} ${bytes}`) page.traffic(datasetId, { requests, bytes });
      last = `${requests} ${bytes}`;
    }, TRAFFIC_INTERVAL_MS);
  }

  function close(datasetId: number) {
    const session = sessions.get(datasetId);
    sessions.delete(datasetId);
    clearInterval(session?.trafficTimer);
    session?.closed.abort();
  }

  return {
    async open(datasetId, source, revision, startsAtTop) {
      const session: Session = { closed: new AbortController() };
      const { signal } = session.closed;
      sessions.set(datasetId, session);
      try {
        session.dataset = await openSource(source, { ...revision, signal, ask: askFor(datasetId) });
        signal.throwIfAborted();
        // A failure here shows in the cells, whose own read meets it again.
        if (startsAtTop) openFirstFile(session.dataset, signal).catch(() => {});
        session.trafficTimer = watchTraffic(datasetId, session.dataset);
        return summarize(session.dataset);
      } catch (error) {
        close(datasetId);
        throw error;
      }
    },
    close,
    async call({ callId, datasetId, endpoint, method, args }) {
      const session = datasetId === undefined ? undefined : sessions.get(datasetId);
      if (datasetId !== undefined && !session) throw new DOMException('The dataset was closed.', 'AbortError');
      const controller = new AbortController();
      const abort = () => controller.abort();
      calls.set(callId, controller);
      session?.closed.signal.addEventListener('abort', abort);
      const call: Call<unknown> = {
        get dataset() {
          if (!session?.dataset) throw invalid('Open a dataset first.');
          return session.dataset;
        },
        signal: controller.signal,
        progress: (report) => void page.progress(callId, report),
        ask: askFor(datasetId),
      };
      try {
        const module = await loadEndpoint(endpoint);
        call.signal.throwIfAborted();
        return await module[method](call, ...args);
      } finally {
        calls.delete(callId);
        session?.closed.signal.removeEventListener('abort', abort);
      }
    },
    cancel: (callId) => calls.get(callId)?.abort(),
  };
}

async function openFirstFile({ snapshot }: Dataset, signal: AbortSignal): Promise<void> {
  if (snapshot.rowCount > 0)
    await snapshot.reader(snapshot.fragments[0]).prepare(snapshot.fields.slice(0, 1), { signal });
}

function summarize({ snapshot }: Dataset): DatasetSummary {
  const { version, fields, metadata, rowCount, fragments, dataBytes, notices, location, refusal } = snapshot;
  return {
    version,
    fields,
    metadata,
    rowCount,
    fragmentCount: fragments.length,
    dataBytes,
    // The page says that a version is a guess in its own way.
    notices: notices.filter((notice) => !location.manifest?.notices.includes(notice)),
    branch: location.branch,
    guessed: location.manifest?.guessed ?? false,
    refusal: refusal && toPlainError(refusal),
  };
}
