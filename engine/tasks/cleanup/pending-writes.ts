import type { Store } from '../../io/store.ts';
import { lockName, locksFor, markerPath, WRITES_FOLDER } from '../../table/commit/pending-write.ts';
import { readJson } from '../../table/versions/json-file.ts';
import { entriesOf } from './references.ts';

export interface PendingWrites {
  live: Set<string>;
  dead: Set<string>;
  /** The versions that live writes need. */
  versions: Set<unknown>;
}

/** Sorts the writes that have left a marker. One without a lock is dead if it was last heard of by `deadline`. */
export async function findPendingWrites(store: Store, deadline: number, signal?: AbortSignal): Promise<PendingWrites> {
  const writes: PendingWrites = { live: new Set(), dead: new Set(), versions: new Set() };
  const entries = await entriesOf(store, WRITES_FOLDER, signal);
  // A writer takes its lock before it puts its marker, so the locks are asked for after the listing.
  const locks = await locksFor(store)?.query();
  for (const id of entries.flatMap(({ name }) => /^([\da-f]{16})\.json$/.exec(name)?.[1] ?? [])) {
    const marker = await readJson(store, markerPath(id), { signal });
    if (!marker) continue;
    const isLive =
      marker.locked && locks
        ? locks.held?.some(({ name }) => name === lockName(id))
        : Number(marker.startedAt) > deadline;
    writes[isLive && !marker.abandoned ? 'live' : 'dead'].add(id);
    if (writes.live.has(id)) writes.versions.add(marker.needsVersion);
  }
  return writes;
}
