// Changes to the open dataset that need no file. Each resolves to the version that it made.
import type { RowRange } from '../../engine/arrow/array-data.ts';
import { deleteRows as deleteFrom } from '../../engine/table/commit/delete-rows.ts';
import { restoreVersion } from '../../engine/table/commit/restore.ts';
import { createTag, deleteTag } from '../../engine/table/commit/tags.ts';
import { listVersions } from '../../engine/table/versions/list-versions.ts';
import { listTags, type Tag } from '../../engine/table/versions/refs.ts';
import type { Call } from '../call.ts';

export interface Revisions {
  /** Newest first. */
  versions: number[];
  tags: Tag[];
}

export async function revisions({ dataset, signal }: Call): Promise<Revisions> {
  const { store, root } = dataset.snapshot.location;
  const [{ versions }, tags = []] = await Promise.all([listVersions(store, { signal }), listTags(root, { signal })]);
  return { versions: versions.map(({ version }) => version).reverse(), tags };
}

function* rowsIn(ranges: RowRange[]): Generator<number> {
  for (const { start, end } of ranges) for (let row = start; row < end; row++) yield row;
}

export async function deleteRows({ dataset, signal }: Call, ranges: RowRange[]): Promise<number> {
  return (await deleteFrom(dataset, rowsIn(ranges), { signal })).version;
}

export async function restore({ dataset, signal }: Call, version: number): Promise<number> {
  return (await restoreVersion(dataset, version, { signal })).version;
}

export async function addTag({ dataset, signal }: Call, name: string, version: number): Promise<void> {
  await createTag(dataset, name, { version, signal });
}

export async function removeTag({ dataset, signal }: Call, name: string): Promise<void> {
  await deleteTag(dataset, name, { signal });
}
