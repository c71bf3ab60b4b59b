import { toLiveRow } from '../deletions.ts';
import type { Snapshot } from '../snapshot.ts';
import { hasStableRowIds, readLineage } from './read-lineage.ts';
import { ROW_ID } from './system-columns.ts';

const IDS_AT_ONCE = 2 ** 18;

/** The offset among the table's live rows for each `_rowid`; -1 where no live row has it. */
export async function findRows(
  snapshot: Snapshot,
  rowIds: Iterable<bigint>,
  signal?: AbortSignal,
): Promise<Float64Array> {
  const ids = [...rowIds];
  const found = new Map<bigint, number>();
  const wanted = new Set(ids);
  const isStable = hasStableRowIds(snapshot.manifest);
  const byFragment = new Map<number, bigint[]>();
  for (const id of isStable ? [] : wanted) {
    const fragmentId = Number(id >> 32n);
    if (!byFragment.get(fragmentId)?.push(id)) byFragment.set(fragmentId, [id]);
  }
  for (const [index, fragment] of snapshot.fragments.entries()) {
    if (found.size === wanted.size) break;
    if (!isStable && !byFragment.has(fragment.id)) continue;
    const reader = snapshot.reader(fragment);
    const deleted = await reader.deletedRows(signal);
    const note = (id: bigint, physicalRow: number) => {
      const live = physicalRow < fragment.physicalRows ? toLiveRow(deleted, physicalRow) : undefined;
      if (live !== undefined) found.set(id, snapshot.fragmentStarts[index] + live);
    };
    for (const id of byFragment.get(fragment.id) ?? []) note(id, Number(BigInt.asUintN(32, id)));
    for (let start = 0; isStable && start < fragment.physicalRows; start += IDS_AT_ONCE) {
      const end = Math.min(start + IDS_AT_ONCE, fragment.physicalRows);
      const stored = await readLineage(reader, ROW_ID, { signal }, [{ start, end }]);
      for (let i = 0; i < stored.length; i++) if (wanted.has(stored[i])) note(stored[i], start + i);
    }
  }
  return Float64Array.from(ids, (id) => found.get(id) ?? -1);
}
