import { sumOf } from '../../engine/arrow/sum.ts';
import type { WritableStore } from '../../engine/io/store.ts';
import { markerPath, WRITES_FOLDER } from '../../engine/table/commit/pending-write.ts';

/** The size of what killed writes left among a dataset's files. Reclaiming it writes nothing, so it needs no space. */
export async function findDeadWrites(store: WritableStore, { reclaim = false } = {}): Promise<number> {
  const markers = (await store.list?.(WRITES_FOLDER))?.entries ?? [];
  if (markers.length === 0) return 0;
  const [{ previewCleanup }, { openSnapshot }] = await Promise.all([
    import('../../engine/tasks/cleanup/preview.ts'),
    import('../../engine/table/open-snapshot.ts'),
  ]);
  const preview = await previewCleanup({ snapshot: await openSnapshot(store) }, { olderThan: new Date(0) });
  const files = preview.files.filter(({ kind }) => kind === 'leftover');
  const deadMarkers = markers
    .map(({ name, size = 0 }) => ({ path: `${WRITES_FOLDER}/${name}`, bytes: size }))
    .filter(({ path }) => preview.abandonedWrites.map(markerPath).includes(path));
  const all = [...files, ...deadMarkers];
  if (reclaim) for (const { path } of all) await store.delete(path);
  return sumOf(all, ({ bytes }) => bytes);
}
