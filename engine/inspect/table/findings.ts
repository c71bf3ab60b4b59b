// A few remarks on a version's storage, as figures. Each names where its evidence is.

import { sumOf } from '../../arrow/sum.ts';
import { liveRows } from '../../table/fragment.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import type { ColumnSize, ColumnSizes } from './column-sizes.ts';
import { fragmentBytes, type IndexDescription } from './fragments.ts';

/** A fragment is tiny below both: each costs a scan a round trip for little data. */
const TINY_ROWS = 10_000;
const TINY_BYTES = 4_000_000;
const MANY_FRAGMENTS = 8;
/** Above this share, Lance's compaction rewrites a fragment for its deletions alone. */
const HEAVY_DELETIONS = 0.1;

export type Finding =
  | { kind: 'tiny-fragments'; fragments: number; medianRows: number; fragmentId: number }
  | {
      kind: 'heavy-deletions';
      fragments: number;
      deletedRows: number;
      bytes: number;
      worstShare: number;
      fragmentId: number;
    }
  | { kind: 'dead-columns'; names: string[]; bytes: number; example: ColumnSize['example'] }
  | { kind: 'unindexed-rows'; index: string; rows: number; fragments: number; fragmentId: number }
  | { kind: 'legacy-format'; files: number; file: string }
  | { kind: 'unmerged-writes' };

function tinyFragments({ fragments }: Snapshot): Finding[] {
  const tiny = fragments.filter(
    (fragment) => fragment.physicalRows < TINY_ROWS && fragmentBytes(fragment) < TINY_BYTES,
  );
  if (tiny.length < MANY_FRAGMENTS) return [];
  const median = tiny.sort((a, b) => a.physicalRows - b.physicalRows)[tiny.length >> 1];
  return [{ kind: 'tiny-fragments', fragments: tiny.length, medianRows: median.physicalRows, fragmentId: median.id }];
}

function heavyDeletions({ fragments }: Snapshot): Finding[] {
  const heavy = fragments
    .map((fragment) => ({ fragment, share: fragment.deletedRows / fragment.physicalRows }))
    .filter(({ share }) => share > HEAVY_DELETIONS);
  if (heavy.length === 0) return [];
  const worst = heavy.reduce((a, b) => (b.share > a.share ? b : a));
  return [
    {
      kind: 'heavy-deletions',
      fragments: heavy.length,
      deletedRows: sumOf(heavy, ({ fragment }) => fragment.deletedRows),
      bytes: heavy.reduce((sum, { fragment, share }) => sum + fragmentBytes(fragment) * share, 0),
      worstShare: worst.share,
      fragmentId: worst.fragment.id,
    },
  ];
}

function unindexedRows({ fragments }: Snapshot, { name, covers }: IndexDescription): Finding[] {
  if (name === '__lance_mem_wal') return [{ kind: 'unmerged-writes' }];
  const outside = fragments.filter((fragment, i) => covers?.[i] === 0 && liveRows(fragment) > 0);
  if (outside.length === 0) return [];
  const rows = sumOf(outside, liveRows);
  return [{ kind: 'unindexed-rows', index: name, rows, fragments: outside.length, fragmentId: outside[0].id }];
}

function legacyFormat({ fragments }: Snapshot): Finding[] {
  const legacy = fragments
    .flatMap(({ files }) => files)
    .filter((file) => file.majorVersion === 0 && file.minorVersion < 3);
  return legacy.length > 0 ? [{ kind: 'legacy-format', files: legacy.length, file: legacy[0].path }] : [];
}

/** What the manifest alone shows. */
export function findingsInManifest(snapshot: Snapshot, indices: IndexDescription[]): Finding[] {
  return [
    ...tinyFragments(snapshot),
    ...heavyDeletions(snapshot),
    ...indices.flatMap((index) => unindexedRows(snapshot, index)),
    ...legacyFormat(snapshot),
  ];
}

export function findingsInColumns({ columns }: ColumnSizes): Finding[] {
  const dead = columns.filter(({ isDead, bytes }) => isDead && bytes > 0);
  if (dead.length === 0) return [];
  const bytes = sumOf(dead, (column) => column.bytes);
  return [{ kind: 'dead-columns', names: dead.map(({ name }) => name), bytes, example: dead[0].example }];
}
