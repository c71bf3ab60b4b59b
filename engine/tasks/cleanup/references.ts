// Which files a version needs. Files that live and die together, such as those of one index, share an owner.
import { invalid } from '../../errors.ts';
import { listAll } from '../../io/listing.ts';
import type { ListEntry, Store } from '../../io/store.ts';
import { LIMITS } from '../../limits.ts';
import { TRANSACTIONS_FOLDER } from '../../table/commit/read-transaction.ts';
import { featureRefusal } from '../../table/commit/writable.ts';
import { parseFragment } from '../../table/fragment.ts';
import { uuidText } from '../../table/index-uuid.ts';
import { indicesOf, type Manifest, parseManifest } from '../../table/manifest.ts';
import { mapAhead } from '../../table/read-ahead.ts';

const MANIFESTS_AT_ONCE = 4;
export const REQUESTS_AT_ONCE = 16;
/** Managed blobs, the write-ahead log and whatever else we cannot account for lie elsewhere, and are never touched. */
const FOLDERS = ['data', '_deletions', '_indices', TRANSACTIONS_FOLDER];

export interface StoredFile {
  path: string;
  size?: number;
}

/** A data file's blobs are in a folder with the file's name. */
export function ownerOf(path: string): string {
  return path
    .split('/', 2)
    .join('/')
    .replace(/\.lance$/, '');
}

/** The owners of a version's files: those under the table's root, and those under another base path. */
export function referencesOf(manifest: Manifest): { own: string[]; based: string[] } {
  // A feature that we do not know may name files in a place where we do not look.
  const refusal = featureRefusal(manifest);
  if (refusal) throw refusal;
  const references = { own: [] as string[], based: [] as string[] };
  const add = (path: string, baseId?: number | null) =>
    references[(baseId ?? -1) < 0 ? 'own' : 'based'].push(ownerOf(path));
  for (const { files, deletions } of manifest.message.fragments.map(parseFragment)) {
    for (const { path, baseId } of files) add(`data/${path}`, baseId);
    if (deletions) add(`_deletions/${deletions.path}`, deletions.baseId);
  }
  for (const index of indicesOf(manifest)) add(`_indices/${uuidText(index)}`, index.baseId);
  add(`${TRANSACTIONS_FOLDER}/${manifest.message.transactionFile}`);
  return references;
}

export function readManifests(store: Store, paths: string[], signal?: AbortSignal): AsyncGenerator<Manifest> {
  const read = async (path: string) =>
    parseManifest(await store.readAll(path, { signal, maxBytes: LIMITS.metadataBytes.max }), path);
  return mapAhead(paths, MANIFESTS_AT_ONCE, read);
}

export async function entriesOf(store: Store, folder: string, signal?: AbortSignal): Promise<ListEntry[]> {
  const entries = await listAll(store, folder, { signal });
  if (entries) return entries;
  throw invalid(`${store.location} cannot list its files. Clean up where it is stored.`);
}

export async function listFiles(store: Store, signal?: AbortSignal, folders = FOLDERS): Promise<StoredFile[]> {
  const files: StoredFile[] = [];
  // The loop reaches the folders that it adds.
  const pending = [...folders];
  for (const folder of pending) {
    for (const { name, isDirectory, size } of await entriesOf(store, folder, signal)) {
      if (isDirectory) pending.push(`${folder}/${name}`);
      else files.push({ path: `${folder}/${name}`, size });
    }
  }
  return files;
}
