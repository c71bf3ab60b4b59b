// Extends the fragment reuse index, through which Lance finds rows that a compaction has moved.
import { FragmentReuse, type ReuseGroup } from '../../../proto/generated/fragment-reuse.js';
import type * as proto from '../../../proto/generated/table.js';
import { bytesOf } from '../../arrow/bytes.ts';
import { encodeRoaring } from '../../encodings/roaring.ts';
import { concatBytes } from '../../io/concat-bytes.ts';
import { randomUuidBytes } from '../../io/uuid.ts';
import { toPhysicalRanges } from '../../table/deletions.ts';
import { type Fragment, liveRows } from '../../table/fragment.ts';
import { REUSE_INDEX, readMoves } from '../../table/row-moves.ts';
import type { Snapshot } from '../../table/snapshot.ts';

// | u64 count | for each fragment, by rising id: | u32 id | 32-bit Roaring bitmap of its rows | |
async function liveAddresses(snapshot: Snapshot, fragments: Fragment[], signal?: AbortSignal): Promise<Uint8Array> {
  const occupied = fragments.filter((fragment) => liveRows(fragment) > 0);
  const parts = [bytesOf(BigUint64Array.of(BigInt(occupied.length)))];
  for (const fragment of occupied) {
    const deleted = await snapshot.reader(fragment).deletedRows(signal);
    const rows = new Uint32Array(liveRows(fragment));
    let at = 0;
    for (const { start, end } of toPhysicalRanges(deleted, [{ start: 0, end: rows.length }])) {
      for (let row = start; row < end; row++) rows[at++] = row;
    }
    parts.push(bytesOf(Uint32Array.of(fragment.id)), await encodeRoaring(rows));
  }
  return concatBytes(parts);
}

export interface Move {
  from: Fragment[];
  to: { id: number; physicalRows: number }[];
}

/** The reuse index of the version after `newest`. */
export async function extendReuseIndex(
  newest: Snapshot,
  moves: readonly Move[],
  signal?: AbortSignal,
): Promise<proto.IndexMetadata.$Properties> {
  const groups: ReuseGroup.$Properties[] = [];
  for (const { from, to } of moves) {
    groups.push({ movedRows: await liveAddresses(newest, from, signal), oldFragments: from, newFragments: to });
  }
  const versions = [...(await readMoves(newest, signal)), { datasetVersion: newest.version, groups }];
  return {
    uuid: { uuid: randomUuidBytes() },
    name: REUSE_INDEX,
    datasetVersion: newest.version,
    fragmentBitmap: await encodeRoaring(moves.flatMap(({ to }) => to.map(({ id }) => id))),
    indexDetails: {
      typeUrl: '/lance.table.FragmentReuseIndexDetails',
      value: FragmentReuse.encode({ inline: { versions } }).finish(),
    },
    indexVersion: 0,
    createdAt: Date.now(),
  };
}
