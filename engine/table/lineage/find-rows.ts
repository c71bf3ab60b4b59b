import { toLiveRow } from '../deletions.ts';
import type { FragmentReader } from '../fragment-reader.ts';
import type { Snapshot } from '../snapshot.ts';
import { hasStableRowIds, inlineSequence, readLineage } from './read-lineage.ts';
import { findIds } from './sequence.ts';
import { ROW_ID } from './system-columns.ts';

const IDS_AT_ONCE = 2 ** 18;

/** Each id that a fragment holds, with its physical row. */
type Hits = [id: bigint, row: number][];

async function findStableIds(reader: FragmentReader, wanted: Float64Array, signal?: AbortSignal): Promise<Hits> {
  const { files, physicalRows } = reader.fragment;
  const hits: Hits = [];
  const note = (id: number, row: number) => hits.push([BigInt(id), row]);
  if (!files.some(({ fieldIds }) => fieldIds.includes(ROW_ID.id))) {
    findIds(await inlineSequence(reader, ROW_ID, signal), wanted, note);
    return hits;
  }
  for (let start = 0; start < physicalRows; start += IDS_AT_ONCE) {
    const end = Math.min(start + IDS_AT_ONCE, physicalRows);
    const ids = Float64Array.from(await readLineage(reader, ROW_ID, { signal }, [{ start, end }]), Number);
    findIds({ stretches: [ids], starts: Float64Array.of(start, end) }, wanted, note);
  }
  return hits;
}

function addressesByFragment(addresses: Iterable<bigint>): Map<number, Hits> {
  const byFragment = new Map<number, Hits>();
  for (const address of addresses) {
    const hits = byFragment.get(Number(address >> 32n)) ?? [];
    hits.push([address, Number(BigInt.asUintN(32, address))]);
    byFragment.set(Number(address >> 32n), hits);
  }
  return byFragment;
}

/** The offset among the table's live rows for each `_rowid`; -1 where no live row has it. */
export async function findRows(
  snapshot: Snapshot,
  rowIds: Iterable<bigint>,
  signal?: AbortSignal,
): Promise<Float64Array> {
  const ids = [...rowIds];
  const wanted = new Set(ids);
  const addresses = hasStableRowIds(snapshot.manifest) ? undefined : addressesByFragment(wanted);
  const sorted = Float64Array.from(addresses ? [] : wanted, Number).sort();
  const found = new Map<bigint, number>();
  for (const [index, fragment] of snapshot.fragments.entries()) {
    if (found.size === wanted.size) break;
    const hits = addresses
      ? addresses.get(fragment.id)
      : await findStableIds(snapshot.reader(fragment), sorted, signal);
    if (!hits?.length) continue;
    const deleted = await snapshot.reader(fragment).deletedRows(signal);
    for (const [id, row] of hits) {
      const live = row < fragment.physicalRows ? toLiveRow(deleted, row) : undefined;
      if (live !== undefined) found.set(id, snapshot.fragmentStarts[index] + live);
    }
  }
  return Float64Array.from(ids, (id) => found.get(id) ?? -1);
}
