// Reads and extends the fragment reuse index, through which Lance finds rows that a compaction has moved.
import { FragmentReuse, type ReuseGroup, ReuseHistory } from '../../../proto/generated/fragment-reuse.js';
import type * as proto from '../../../proto/generated/table.js';
import { bytesOf } from '../../arrow/bytes.ts';
import { encodeRoaring } from '../../encodings/roaring.ts';
import { parseAt } from '../../errors.ts';
import { concatBytes } from '../../io/concat-bytes.ts';
import { checkLimit } from '../../limits.ts';
import { toPhysicalRanges } from '../../table/deletions.ts';
import { type Fragment, liveRows } from '../../table/fragment.ts';
import { indicesOf } from '../../table/manifest.ts';
import type { Snapshot } from '../../table/snapshot.ts';

export const REUSE_INDEX = '__lance_frag_reuse';

export function uuidText({ uuid }: proto.IndexMetadata): string {
  const digits = Array.from(uuid?.uuid ?? [], (byte) => byte.toString(16).padStart(2, '0')).join('');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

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
  const digits = crypto.randomUUID().match(/[\da-f]{2}/g) ?? [];
  return {
    uuid: { uuid: Uint8Array.from(digits, (pair) => Number.parseInt(pair, 16)) },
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
