import { invalid, LanceError } from '../../errors.ts';
import type { StoreOptions } from '../../io/store.ts';
import { hasStableRowIds } from '../lineage/read-lineage.ts';
import { indicesOf } from '../manifest.ts';
import type { Snapshot } from '../snapshot.ts';
import { readTag, unknownRef } from '../versions/refs.ts';
import { checkOut } from './check-out.ts';
import { commit } from './commit.ts';
import type { Draft } from './next-manifest.ts';
import { withPendingWrite } from './pending-write.ts';
import { checkWritable, type OpenTable } from './writable.ts';
import { conflict } from './write-errors.ts';

async function versionOfTag({ location }: Snapshot, name: string, options: StoreOptions): Promise<number> {
  const tag = await readTag(location.root, name, options);
  if (!tag) throw await unknownRef(location.root, 'tags', name, options);
  if (tag.branch === location.branch) return tag.version;
  throw invalid(`The tag "${name}" is on the branch "${tag.branch ?? 'main'}". Open that branch to restore it.`);
}

/** Makes a new version with the content of an earlier one: by default the open one. Those in between stay. */
export async function restoreVersion(
  { snapshot }: OpenTable,
  version: number | string = snapshot.version,
  { signal }: StoreOptions = {},
): Promise<Snapshot> {
  const { store } = checkWritable(snapshot);
  const number = typeof version === 'string' ? await versionOfTag(snapshot, version, { signal }) : version;
  const seen = await checkOut(snapshot, { signal });

  // It runs under the write's marker, so from the moment that it finds the version, clean-up spares it.
  async function draftOn(newest: Snapshot): Promise<Draft> {
    if (newest.version !== seen.version) throw conflict(`Another writer made version ${newest.version} meanwhile.`);
    const wanted = await checkOut(snapshot, { version: number, signal });
    checkWritable(wanted);
    const { manifest } = wanted;
    if (hasStableRowIds(newest.manifest) && !hasStableRowIds(manifest)) {
      const message = `Version ${number} is from before the table had stable row ids. Write its rows to a new dataset.`;
      throw new LanceError('unsupported', message);
    }
    return {
      operation: { restore: { version: number } },
      from: manifest.message,
      changes: {},
      indices: indicesOf(manifest),
    };
  }

  return withPendingWrite(store, (write) => commit(write, seen, draftOn, { signal }), number);
}
