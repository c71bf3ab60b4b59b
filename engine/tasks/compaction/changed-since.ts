// Which fragments differ from those of an earlier version.
import { invalid, isNotFound } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { checkOut } from '../../table/commit/check-out.ts';
import { readTransaction } from '../../table/commit/read-transaction.ts';
import type { Fragment } from '../../table/fragment.ts';
import { parseManifest } from '../../table/manifest.ts';
import { mapAhead } from '../../table/read-ahead.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { listVersions } from '../../table/versions/list-versions.ts';

/** How many bytes of manifests are read ahead, and how many of them at most. */
const [AHEAD_BYTES, AHEAD_COUNT] = [16 * 2 ** 20, 16];

/** Equal for a fragment of two versions only if no row or value of it differs. */
export function stateOf({ id, files, deletions, deletedRows }: Fragment): string {
  return JSON.stringify([id, files.map(({ path, fieldIds }) => [path, fieldIds]), deletions?.path, deletedRows]);
}

/** The newest version up to this one that a compaction made, among those that clean-up has left. */
export async function lastCompaction(snapshot: Snapshot, signal?: AbortSignal): Promise<number | undefined> {
  const { store } = snapshot.location;
  const { versions } = await listVersions(store, { signal });
  const ifRewrite = async ({ version, path }: (typeof versions)[number]) => {
    try {
      const bytes = await store.readAll(path, { signal, maxBytes: LIMITS.metadataBytes.max });
      const transaction = await readTransaction(store, parseManifest(bytes, path), { signal });
      return transaction?.operation === 'rewrite' ? version : undefined;
    } catch (error) {
      if (isNotFound(error)) return undefined;
      throw error;
    }
  };
  const newestFirst = versions.filter(({ version }) => version <= snapshot.version).reverse();
  const weight = Math.max(snapshot.manifest.bytes.length, AHEAD_BYTES / AHEAD_COUNT);
  for await (const version of mapAhead(newestFirst, AHEAD_BYTES, ifRewrite, () => weight)) {
    if (version !== undefined) return version;
  }
  return undefined;
}

/** The last answer for each snapshot, since a slider asks the same again and again. */
const answers = new WeakMap<Snapshot, { version?: number; ids: ReadonlySet<number> }>();

export async function changedSince(snapshot: Snapshot, version?: number, signal?: AbortSignal) {
  const known = answers.get(snapshot);
  if (known && known.version === version) return known.ids;
  if (version !== undefined && version > snapshot.version) {
    throw invalid(`Version ${version} is after the open one. Give ${snapshot.version} or less.`);
  }
  const since = version ?? (await lastCompaction(snapshot, signal)) ?? 0;
  const before = since === 0 ? [] : (await checkOut(snapshot, { version: since, signal })).fragments;
  const states = new Set(before.map(stateOf));
  const ids = new Set(snapshot.fragments.filter((fragment) => !states.has(stateOf(fragment))).map(({ id }) => id));
  answers.set(snapshot, { version, ids });
  return ids;
}
