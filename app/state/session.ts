import type { OpenDataset } from '../../workers/client.ts';
import type { Traffic } from '../../workers/protocol.ts';
import type { DatasetSource } from '../../workers/sources/source.ts';
import { sourceIn } from '../shell/navigation.ts';
import { createStore } from './store.ts';
import { urlParams } from './url.ts';
import { worker } from './worker.ts';

export type Session =
  | { status: 'none' }
  | { status: 'opening'; source: DatasetSource }
  | { status: 'open'; source: DatasetSource; dataset: OpenDataset }
  | { status: 'failed'; source: DatasetSource; error: unknown };

const DATASET_PARAMS = ['url', 'workspace', 'held', 'version', 'branch'];

/** The dataset that the address names. */
export const session = createStore<Session>({ status: 'none' });
export const traffic = createStore<Traffic | undefined>(undefined);

let current: AbortController | undefined;

/** Opens the dataset in the address afresh, as after a failure or a commit. */
export function reopenDataset(): void {
  current?.abort();
  current = new AbortController();
  const { signal } = current;
  const source = sourceIn(urlParams.get());
  traffic.set(undefined);
  session.set(source ? { status: 'opening', source } : { status: 'none' });
  if (!source) return;
  const text = urlParams.get().get('version') || undefined;
  const version = text && /^\d+$/.test(text) ? Number(text) : text;
  const branch = urlParams.get().get('branch') || undefined;
  const startsAtTop = !['view', 'row', 'columns'].some((name) => urlParams.get().has(name));
  worker.open(source, { version, branch, startsAtTop, signal, onTraffic: traffic.set }).then(
    (dataset) => signal.aborted || session.set({ status: 'open', source, dataset }),
    (error) => signal.aborted || session.set({ status: 'failed', source, error }),
  );
}

export function followAddress(): void {
  let opened: string | undefined;
  const follow = () => {
    const wanted = JSON.stringify(DATASET_PARAMS.map((name) => urlParams.get().get(name)));
    if (wanted === opened) return;
    opened = wanted;
    reopenDataset();
  };
  urlParams.subscribe(follow);
  follow();
}
