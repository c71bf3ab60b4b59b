import type { Store, StoreOptions } from '../../io/store.ts';
import { readJson } from './json-file.ts';
import { isVersion } from './manifest-name.ts';

/** Stands in for a listing. The table's root has one, and so has the folder of each branch. */
export const INDEX_PATH = '_lancelet_index.json';

/** It holds names only, so that a moved or deleted tag is never read from a stale copy. */
export interface PublishedIndex {
  format: 1;
  /** Unbroken runs, as first and last version. */
  versions: [number, number][];
  tags: string[];
  branches: string[];
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const namesIn = (value: unknown) => listOf(value).filter((name) => typeof name === 'string');
const isRun = (run: unknown): run is [number, number] => listOf(run).length === 2 && listOf(run).every(isVersion);

export async function readPublishedIndex(store: Store, options: StoreOptions): Promise<PublishedIndex | undefined> {
  const file = await readJson(store, INDEX_PATH, options);
  if (file?.format !== 1) return undefined;
  const versions = listOf(file.versions).filter(isRun);
  return { format: 1, versions, tags: namesIn(file.tags), branches: namesIn(file.branches) };
}
