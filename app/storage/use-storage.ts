import type { DependencyList } from 'react';
import type { OpenDataset } from '../../workers/client.ts';
import type { Remote } from '../../workers/connection.ts';
import type * as Endpoint from '../../workers/endpoints/storage.ts';
import { useAsync } from '../ui/use-async.ts';

export type Storage = Remote<typeof Endpoint>;
export type ResultOf<Name extends keyof Storage> = Awaited<ReturnType<Storage[Name]>>;

/** Asks the storage endpoint whenever `inputs` change. */
export function useStorage<T, Progress = never>(
  dataset: OpenDataset,
  ask: (storage: Storage) => Promise<T>,
  inputs: DependencyList,
) {
  return useAsync<T, Progress>(
    (options) => ask(dataset.endpoint<typeof Endpoint, Progress>('storage', options)),
    [dataset, ...inputs],
  );
}
