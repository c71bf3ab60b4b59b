// From the ids that an index holds to the rows of today's fragments.
import type { ReuseGroup } from '../../../proto/generated/fragment-reuse.js';
import type { RowRange } from '../../arrow/array-data.ts';
import { getBit } from '../../arrow/bitmap.ts';
import { bytesAt, bytesOf, uintAt, viewAs } from '../../arrow/bytes.ts';
import { firstIndex, partAt, pushRange, startsOf } from '../../arrow/ranges.ts';
import { decodeRoaring } from '../../encodings/roaring.ts';
import { corrupt } from '../../errors.ts';
import type { Pacer } from '../../io/pacer.ts';
import type { FragmentReader } from '../../table/fragment-reader.ts';
import { readLineage } from '../../table/lineage/read-lineage.ts';
import { ROW_ID } from '../../table/lineage/system-columns.ts';
import { checkId } from './index-file.ts';
import { inGroups } from './range-sets.ts';

/** An address is the fragment's id times this, plus the row. */
const FRAGMENT = 2 ** 32;
const IDS_AT_ONCE = 2 ** 18;
const COOKIE_WITH_RUNS = 12347;

const firstFrom = (sorted: ArrayLike<number>, least: number) => firstIndex(sorted.length, (i) => sorted[i] >= least);

function inFragment(addresses: Float64Array, id: number): RowRange {
  return { start: firstFrom(addresses, id * FRAGMENT), end: firstFrom(addresses, (id + 1) * FRAGMENT) };
}

// | cookie and count | a bit for each container of runs | u16 key, u16 size - 1 for each | u32 offsets? | containers |
function measureRoaring(bytes: Uint8Array, start: number): { end: number; members: number } {
  const hasRuns = uintAt(bytes, start, 2) === COOKIE_WITH_RUNS;
  const count = hasRuns ? uintAt(bytes, start + 2, 2) + 1 : uintAt(bytes, start + 4, 4);
  const runFlags = bytesAt(bytes, start + 4, hasRuns ? Math.ceil(count / 8) : 4);
  const sizesAt = start + 4 + runFlags.length;
  let end = sizesAt + count * (hasRuns && count < 4 ? 4 : 8);
  let members = 0;
  for (let i = 0; i < count; i++) {
    const size = uintAt(bytes, sizesAt + 4 * i + 2, 2) + 1;
    end += hasRuns && getBit(runFlags, i) ? 2 + 4 * uintAt(bytes, end, 2) : Math.min(2 * size, 8192);
    members += size;
  }
  return { end, members };
}

// The moved rows: | u64 count | for each fragment: | u32 id | Roaring bitmap | |. They fill the new ones in that order.
async function moveGroup({ movedRows, newFragments }: ReuseGroup, addresses: Float64Array, moved: Float64Array) {
  const starts = startsOf(newFragments.map(({ physicalRows }) => physicalRows));
  let before = 0;
  for (let left = uintAt(movedRows, 0, 8), at = 8; left > 0; left--) {
    const id = uintAt(movedRows, at, 4);
    const { end, members } = measureRoaring(movedRows, at + 4);
    const hits = inFragment(addresses, id);
    const rows = hits.start < hits.end ? await decodeRoaring(bytesAt(movedRows, at + 4, end - at - 4)) : [];
    for (let i = hits.start; i < hits.end; i++) {
      const row = addresses[i] % FRAGMENT;
      const rank = firstFrom(rows, row);
      const part = partAt(starts, before + rank);
      // A row that was deleted keeps its address, in a fragment that is gone.
      if (rows[rank] === row) moved[i] = newFragments[part]?.id * FRAGMENT + before + rank - starts[part];
    }
    before += members;
    at = end;
  }
  if (before !== starts.at(-1)) throw corrupt('the fragment reuse index moves more or fewer rows than it places');
}

/** Takes sorted addresses through the groups of one compaction. */
export async function followAddresses(addresses: Float64Array, groups: readonly ReuseGroup[]): Promise<Float64Array> {
  const moved = addresses.slice();
  for (const group of groups) await moveGroup(group, addresses, moved);
  checkId(moved.sort().at(-1) ?? 0);
  return moved;
}

export function rowsAtAddresses(addresses: Float64Array, fragmentId: number): RowRange[] {
  const { start, end } = inFragment(addresses, fragmentId);
  const rows: RowRange[] = [];
  for (let i = start; i < end; i++) pushRange(rows, addresses[i] % FRAGMENT, (addresses[i] % FRAGMENT) + 1);
  return rows;
}

/** The rows of a fragment whose stable ids are among the sorted ones. */
export async function rowsWithIds(ids: Float64Array, reader: FragmentReader, pacer: Pacer): Promise<RowRange[]> {
  const rows: RowRange[] = [];
  const all = { start: 0, end: ids.length > 0 ? reader.fragment.physicalRows : 0 };
  for (const [slab] of inGroups([all], IDS_AT_ONCE)) {
    const halves = viewAs(Uint32Array, bytesOf(await readLineage(reader, ROW_ID, { signal: pacer.signal }, [slab])));
    // Ids mostly rise, so the next wanted one seldom has to be searched for.
    for (let i = 0, next = 0; i < slab.end - slab.start; i++) {
      const id = halves[2 * i + 1] * FRAGMENT + halves[2 * i];
      if ((next < ids.length && id > ids[next]) || (next > 0 && id <= ids[next - 1])) next = firstFrom(ids, id);
      if (next < ids.length && ids[next] === id) pushRange(rows, slab.start + i, slab.start + i + 1);
    }
    await pacer.rest();
  }
  return rows;
}
