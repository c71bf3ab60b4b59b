// Opens other versions of a table that is already open, sharing its queue and caches.

import { sameBytes } from '../../io/same-bytes.ts';
import type { StoreOptions } from '../../io/store.ts';
import { parseManifest } from '../manifest.ts';
import { snapshotOf } from '../open-snapshot.ts';
import type { Snapshot } from '../snapshot.ts';
import { type FoundManifest, findManifest, NoDatasetError } from '../versions/find-manifest.ts';

export function snapshotFrom({ io, location, decode }: Snapshot, manifest: FoundManifest, signal?: AbortSignal) {
  const { store, root, branch, access } = location;
  const parsed = parseManifest(manifest.bytes, manifest.path);
  return snapshotOf(io, { store, root, branch, access, manifest }, parsed, { decode, signal });
}

/** Another version of the same table, by default the newest. Version 0 stands for a table not yet created. */
export async function checkOut(base: Snapshot, options: StoreOptions & { version?: number } = {}): Promise<Snapshot> {
  try {
    const found = await findManifest(base.location.store, options);
    return sameBytes(found.bytes, base.manifest.bytes) ? base : await snapshotFrom(base, found, options.signal);
  } catch (error) {
    if (base.version === 0 && error instanceof NoDatasetError) return base;
    throw error;
  }
}
