// The end of an add-column task: its one commit, or giving up. Either way the staged files go.
import { invalid } from '../../errors.ts';
import { toFieldMessages } from '../../file/write/schema-messages.ts';
import { commit } from '../../table/commit/commit.ts';
import { amend, type Draft, type FragmentMessage } from '../../table/commit/next-manifest.ts';
import { markerPath, writeIdIn } from '../../table/commit/pending-write.ts';
import { encodeOneVersion } from '../../table/commit/row-lineage.ts';
import { checkWritable } from '../../table/commit/writable.ts';
import { hasStableRowIds } from '../../table/lineage/read-lineage.ts';
import { LAST_UPDATED_AT } from '../../table/lineage/system-columns.ts';
import { indicesOf } from '../../table/manifest.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { listVersions } from '../../table/versions/list-versions.ts';
import { listFiles, ownerOf, REQUESTS_AT_ONCE, readManifests, referencesOf } from '../cleanup/references.ts';
import { runInParallel } from '../run-in-parallel.ts';
import type { ColumnFile } from './column-file.ts';
import { checkUnchanged, type NewColumn, writeStep } from './new-column.ts';

/** By fragment id. Of two results for one fragment, from a task that was run twice, either will do. */
function filesOf(base: Snapshot, { taskId }: NewColumn, results: readonly ColumnFile[]) {
  if (!Array.isArray(results) || results.some((result) => result?.taskId !== taskId || !('fragmentId' in result))) {
    throw invalid("Give the results as an array of what this commit's tasks resolved to.");
  }
  const files = new Map<number, ColumnFile['file']>(results.map(({ fragmentId, file }) => [fragmentId, file]));
  const missing = base.fragments.find(({ id }) => !files.has(id));
  if (!missing) return files;
  throw invalid(`There is no result for fragment ${missing.id}. Execute every task first.`);
}

function mergeOn(newest: Snapshot, { field }: NewColumn, files: ReturnType<typeof filesOf>): Draft {
  const { message } = newest.manifest;
  const isStable = hasStableRowIds(newest.manifest);
  const fragments = message.fragments.map((fragment) => {
    const file = files.get(fragment.id);
    if (!file) return fragment;
    // To Lance a new column updates every row. Where a data file holds the versions, they stay as they are.
    const isUpdated = isStable && !fragment.files.some(({ fields }) => fields.includes(LAST_UPDATED_AT.id));
    const versions = isUpdated && {
      inlineLastUpdatedAtVersions: encodeOneVersion(fragment.physicalRows, newest.version + 1),
    };
    return amend<FragmentMessage>(fragment, { files: [...fragment.files, file], ...versions });
  });
  const schema = [...message.fields, ...toFieldMessages([field])];
  return {
    operation: {
      merge: { fragments, schema, schemaMetadata: message.schemaMetadata, preservesNullability: field.nullable },
    },
    changes: { fragments, fields: schema },
    indices: indicesOf(newest.manifest),
  };
}

/** Removes the task's files that no version has. That makes it safe before a commit and after one. */
export async function discardColumnFiles(base: Snapshot, { taskId }: NewColumn): Promise<void> {
  const { store } = checkWritable(base);
  const own = (await listFiles(store, undefined, ['data'])).filter(({ path }) => writeIdIn(path) === taskId);
  const later = (await listVersions(store)).versions.filter(({ version }) => version > base.version);
  const needed = new Set<string>();
  for await (const manifest of readManifests(
    store,
    later.map(({ path }) => path),
  )) {
    for (const owner of referencesOf(manifest).own) needed.add(owner);
  }
  const spare = own.filter(({ path }) => !needed.has(ownerOf(path)));
  await runInParallel(spare, { concurrency: REQUESTS_AT_ONCE }, ({ path }) => store.delete(path));
  await store.delete(markerPath(taskId));
}

export async function commitColumn(
  base: Snapshot,
  column: NewColumn,
  results: readonly ColumnFile[],
  signal?: AbortSignal,
): Promise<Snapshot> {
  const files = filesOf(base, column, results);
  const paths = [...files.values()].flatMap((file) => (file ? `data/${file.path}` : []));
  const next = await writeStep(base, column, (write) => {
    const draftOn = async (newest: Snapshot) => {
      checkUnchanged(base, newest, column);
      // The results may have outlived their files, after an abort or a clean-up.
      await runInParallel(paths, { concurrency: REQUESTS_AT_ONCE, signal }, (path) => write.store.size(path));
      return mergeOn(newest, column, files);
    };
    return commit(write, base, draftOn, { signal });
  });
  // The column is added whether or not this works, and clean-up finds what it leaves.
  await Promise.allSettled([discardColumnFiles(base, column)]);
  return next;
}
