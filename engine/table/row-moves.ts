// Reads the fragment reuse index, through which Lance finds rows that a compaction has moved.
import { FragmentReuse, type ReuseGroup, ReuseHistory } from '../../proto/generated/fragment-reuse.js';
import { parseAt } from '../errors.ts';
import { checkLimit } from '../limits.ts';
import { uuidText } from './index-uuid.ts';
import { indicesOf } from './manifest.ts';
import type { Snapshot } from './snapshot.ts';

export const REUSE_INDEX = '__lance_frag_reuse';

/** Oldest first. Empty also for a later form of the index, which we do not read. */
export async function readMoves({ manifest, files }: Snapshot, signal?: AbortSignal) {
  const index = indicesOf(manifest).find(({ name }) => name === REUSE_INDEX);
  const details = index?.indexDetails?.value;
  if (!details || (index.indexVersion ?? 0) > 0) return [];
  const { inline, external } = parseAt({ file: manifest.path }, () => FragmentReuse.decode(details));
  if (!external) return inline?.versions ?? [];
  const file = { path: `${uuidText(index)}/${external.path}`, baseId: index.baseId ?? undefined };
  const { store, path } = await files.locate('_indices', file);
  const end = external.offset + checkLimit('metadataBytes', external.size);
  const bytes = await store.read(path, external.offset, end, { signal });
  return parseAt({ file: path }, () => ReuseHistory.decode(bytes).versions);
}

/** Turns the fragments that an index lists into those that now hold their rows. */
export function followMoves(covered: Set<number>, groups: readonly ReuseGroup[]): void {
  for (const { oldFragments, newFragments } of groups) {
    const removed = oldFragments.filter(({ id }) => covered.delete(id)).length;
    if (removed > 0 && removed === oldFragments.length) for (const { id } of newFragments) covered.add(id);
  }
}
