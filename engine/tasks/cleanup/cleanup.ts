// Removes old versions and the leftovers of failed writes. Manifests go first, so that however it ends,
// every version that is left has all its files.

import { sumOf } from '../../arrow/sum.ts';
import { markerPath, putMarker } from '../../table/commit/pending-write.ts';
import { checkWritable, type OpenTable } from '../../table/commit/writable.ts';
import { VERSIONS_FOLDER } from '../../table/versions/manifest-name.ts';
import { runInParallel } from '../run-in-parallel.ts';
import { findPendingWrites } from './pending-writes.ts';
import { type CleanupOptions, type CleanupPreview, deadlineOf, manifestPaths, previewCleanup } from './preview.ts';
import { ownerOf, REQUESTS_AT_ONCE, readManifests, referencesOf } from './references.ts';

/** Resolves with what it removed. A signal cancels it only until the first file goes. */
export async function cleanupOldVersions(dataset: OpenTable, options: CleanupOptions = {}): Promise<CleanupPreview> {
  const { store } = checkWritable(dataset.snapshot);
  const known = new Set(await manifestPaths(store, options.signal));
  const preview = await previewCleanup(dataset, options);
  options.signal?.throwIfAborted();
  const removeAll = (paths: string[]) =>
    runInParallel(paths, { concurrency: REQUESTS_AT_ONCE }, (path) => store.delete(path));
  const isManifest = ({ path }: { path: string }) => path.startsWith(`${VERSIONS_FOLDER}/`);

  // A write that is alive after all finds this before it commits, and gives up.
  for (const id of preview.abandonedWrites) {
    // On a full disk, which is when clean-up is needed most, a missing marker says the same.
    await putMarker(store, id, { startedAt: 0, abandoned: true }).catch(() => store.delete(markerPath(id)));
  }
  await removeAll(preview.files.filter(isManifest).map(({ path }) => path));

  // A restore that began since the preview may bring back files that no version needed then.
  const { versions: wanted } = await findPendingWrites(store, deadlineOf(options));
  const isWanted = preview.versions.some(({ version, keptBecause }) => !keptBecause && wanted.has(version));
  const needed = new Set<string>();
  const newer = (await manifestPaths(store)).filter((path) => !known.has(path));
  for await (const manifest of readManifests(store, newer)) {
    for (const owner of referencesOf(manifest).own) needed.add(owner);
  }
  const files = preview.files.filter((file) => isManifest(file) || !(isWanted || needed.has(ownerOf(file.path))));
  await removeAll(files.filter((file) => !isManifest(file)).map(({ path }) => path));
  if (!isWanted) await removeAll(preview.abandonedWrites.map(markerPath));
  return { ...preview, files, bytesFreed: sumOf(files, ({ bytes }) => bytes) };
}
