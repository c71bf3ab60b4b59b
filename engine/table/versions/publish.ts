import { encodeText } from '../../arrow/text/byte-text.ts';
import { invalid } from '../../errors.ts';
import { listAll } from '../../io/listing.ts';
import { joinPath } from '../../io/paths.ts';
import type { Store, StoreOptions } from '../../io/store.ts';
import { branchFolder, branchStore } from './branch-store.ts';
import { NoDatasetError } from './find-manifest.ts';
import { HINT_PATH, hintBytes, manifestsAmong, VERSIONS_FOLDER } from './manifest-name.ts';
import { INDEX_PATH, type PublishedIndex } from './published-index.ts';
import { listBranches, listTags } from './refs.ts';

/** The files, by path, that let a host without listing show a table's versions, tags and branches. */
export async function buildPublishedFiles(root: Store, options: StoreOptions = {}): Promise<Map<string, Uint8Array>> {
  const namesOf = (refs: { name: string }[] = []) => refs.map(({ name }) => name);
  const tags = namesOf(await listTags(root, options));
  const branches = namesOf(await listBranches(root, options));
  const files = new Map<string, Uint8Array>();
  for (const branch of [undefined, ...branches]) {
    const versions = await versionRuns(branchStore(root, branch), options);
    const newest = versions.at(-1)?.[1];
    if (newest === undefined && branch === undefined) throw new NoDatasetError(root, false);
    if (newest === undefined) continue;
    const index: PublishedIndex = { format: 1, versions, tags: branch ? [] : tags, branches: branch ? [] : branches };
    files.set(joinPath(branchFolder(branch), HINT_PATH), hintBytes(newest));
    files.set(joinPath(branchFolder(branch), INDEX_PATH), encodeText(JSON.stringify(index)));
  }
  return files;
}

async function versionRuns(store: Store, options: StoreOptions): Promise<[number, number][]> {
  const entries = await listAll(store, VERSIONS_FOLDER, options);
  if (!entries) throw invalid(`${store.location} cannot be listed. Publish from a local copy.`);
  const runs: [number, number][] = [];
  for (const { version } of manifestsAmong(entries)) {
    const last = runs.at(-1);
    if (last && version <= last[1] + 1) last[1] = version;
    else runs.push([version, version]);
  }
  return runs;
}
