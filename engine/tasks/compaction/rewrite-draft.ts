// The one version that a compaction makes.
import type * as proto from '../../../proto/generated/table.js';
import { encodeRoaring } from '../../encodings/roaring.ts';
import type { WrittenFragment } from '../../table/commit/fragment-writer.ts';
import { checkSchemaStillFits } from '../../table/commit/match-schema.ts';
import { amend, type Draft, nextFragmentId } from '../../table/commit/next-manifest.ts';
import { formatOf } from '../../table/commit/writable.ts';
import { conflict } from '../../table/commit/write-errors.ts';
import type { Fragment } from '../../table/fragment.ts';
import { indicesOf } from '../../table/manifest.ts';
import { REUSE_INDEX } from '../../table/row-moves.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { stateOf } from './changed-since.ts';
import { extendReuseIndex, type Move } from './fragment-reuse.ts';
import { refusalFor, upkeepOf } from './index-upkeep.ts';
import type { CompactionSettings } from './options.ts';
import { isUserIndex, listedFragments, summarizeTable } from './summarize.ts';

export interface Rewritten {
  from: Fragment[];
  to: WrittenFragment[];
}

const PLAN_AGAIN = 'Plan the compaction again on the newest version.';

/** The new files hold the rows as they were at `base`, so any later change to a source would be undone. */
export function checkSourcesUnchanged(base: Snapshot, newest: Snapshot, sources: readonly Fragment[]): void {
  if (newest === base) return;
  checkSchemaStillFits(base.manifest.declaredFields, newest);
  if (formatOf(newest.manifest) !== formatOf(base.manifest)) throw conflict("The table's format changed.", PLAN_AGAIN);
  const states = new Set(newest.fragments.map(stateOf));
  const changed = sources.find((fragment) => !states.has(stateOf(fragment)));
  if (changed) throw conflict(`Fragment ${changed.id} changed after version ${base.version}.`, PLAN_AGAIN);
}

/** Judged on the newest version, since an index may have been built meanwhile. */
async function indicesAfter(newest: Snapshot, moves: Move[], settings: CompactionSettings, signal?: AbortSignal) {
  const table = await summarizeTable({ snapshot: newest }, { signal });
  const coverage = new Map(table.fragments.map(({ id, indices }) => [id, indices]));
  const covering = moves.map(({ from }) => {
    const [first = [], other] = new Set(from.map(({ id }) => coverage.get(id)));
    if (other) throw conflict('An index built meanwhile covers only a part of a task.', PLAN_AGAIN);
    const refusal = refusalFor(first, table, settings);
    if (refusal) throw conflict(refusal, PLAN_AGAIN);
    return first;
  });
  const stored = indicesOf(newest.manifest);
  const indices: proto.IndexMetadata.$Properties[] = [];
  for (const [i, index] of stored.filter(isUserIndex).entries()) {
    const covered = moves.filter((_, move) => covering[move].includes(i));
    // The others keep listing the old fragments. That is how Lance knows to drop their entries.
    if (covered.length > 0 && upkeepOf(table.indices[i], table, settings) === 'follows') {
      const ids = await listedFragments(newest, index);
      for (const { from, to } of covered) {
        for (const { id } of from) ids.delete(id);
        for (const { id } of to) ids.add(id);
      }
      indices.push(amend(index, { fragmentBitmap: await encodeRoaring(ids) }));
    } else indices.push(index);
  }
  const defers = settings.deferIndexRemap && covering.some((over) => over.length > 0);
  if (defers) return [...indices, await extendReuseIndex(newest, moves, signal)];
  return [...indices, ...stored.filter(({ name }) => name === REUSE_INDEX)];
}

/** Ids are given here, in the commit itself, so no earlier one has to reserve them. */
export async function rewriteOn(
  newest: Snapshot,
  rewritten: readonly Rewritten[],
  settings: CompactionSettings,
  signal?: AbortSignal,
): Promise<Draft> {
  const { message } = newest.manifest;
  let nextId = nextFragmentId(message);
  const moves = rewritten.map(({ from, to }) => ({ from, to: to.map((fragment) => ({ ...fragment, id: nextId++ })) }));
  const remaining = new Map(message.fragments.map((fragment) => [fragment.id, fragment]));
  const groups = moves.map(({ from, to }) => ({
    oldFragments: from.flatMap(({ id }) => remaining.get(id) ?? []),
    newFragments: to,
  }));
  for (const { id } of moves.flatMap(({ from }) => from)) remaining.delete(id);
  return {
    operation: { rewrite: { groups } },
    // Lance needs the fragments in the order of their ids, so rewritten rows move to the end.
    changes: { fragments: [...remaining.values(), ...moves.flatMap(({ to }) => to)] },
    indices: await indicesAfter(newest, moves, settings, signal),
  };
}
