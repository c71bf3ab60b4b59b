// Which files make up a dataset, or a copy of one.
import { flattenFields } from '../../arrow/field.ts';
import { LanceError } from '../../errors.ts';
import { isBlobV2 } from '../../file/write/blob-fields.ts';
import { listAll } from '../../io/listing.ts';
import type { OverlayStore } from '../../io/opfs/overlay-store.ts';
import { joinPath } from '../../io/paths.ts';
import type { Store, StoreOptions } from '../../io/store.ts';
import { unlessAbsent } from '../../io/store-errors.ts';
import { hasFeature } from '../../table/feature-flags.ts';
import { parseFragment } from '../../table/fragment.ts';
import { uuidText } from '../../table/index-uuid.ts';
import { indicesOf, type Manifest, parseManifest } from '../../table/manifest.ts';
import { mapAhead } from '../../table/read-ahead.ts';

export interface SizedFile {
  path: string;
  size: number;
}

/** The markers of writes that have not finished. */
const UNFINISHED = /^_writes\//;
const SIZES_AT_ONCE = 16;

const isManifest = (path: string) => path.endsWith('.manifest');

async function filesUnder(store: Store, folder: string, options: StoreOptions): Promise<SizedFile[] | undefined> {
  const entries = await listAll(store, folder, options);
  if (!entries) return undefined;
  let files: SizedFile[] = [];
  for (const { name, isDirectory, size } of entries) {
    const path = joinPath(folder, name);
    if (isDirectory) files = files.concat((await filesUnder(store, path, options)) ?? []);
    else files.push({ path, size: size ?? (await store.size(path, options)) });
  }
  return files;
}

/** The files that the store itself holds. Versions are listed first, so none of them lacks a file. */
export async function ownFiles(store: Store, options: StoreOptions): Promise<SizedFile[]> {
  const pointers = [
    ...((await filesUnder(store, '_refs', options)) ?? []),
    ...((await filesUnder(store, '_versions', options)) ?? []),
  ];
  const rest = ((await filesUnder(store, '', options)) ?? []).filter(
    ({ path }) => !/^_(refs|versions)\//.test(path) && !UNFINISHED.test(path),
  );
  // They are written last, so that a folder is no dataset until it is whole.
  return [...rest, ...pointers];
}

/** A size of 0 is unknown. The files of a folder, which ends in a slash, can only be found by listing it. */
function namedIn(manifest: Manifest): SizedFile[] {
  const blobIds = new Set(flattenFields(flattenFields(manifest.declaredFields).filter(isBlobV2)).map(({ id }) => id));
  const isHere = ({ baseId }: { baseId?: number | null }) => (baseId ?? undefined) === undefined;
  const fragments = manifest.message.fragments.map(parseFragment);
  const data = fragments.flatMap(({ files }) => files).filter(isHere);
  const withBlobs = data.filter(({ fieldIds }) => fieldIds.some((id) => blobIds.has(id)));
  const deletions = fragments
    .flatMap((fragment) => fragment.deletions ?? [])
    .filter((file) => isHere(file) && !file.inline);
  const indices = indicesOf(manifest)
    .filter(isHere)
    .flatMap((index) => {
      const { files, name } = index;
      const folder = `_indices/${uuidText(index)}/`;
      if (files.length > 0) return files.map(({ path, sizeBytes }) => ({ path: folder + path, size: sizeBytes }));
      return [{ path: name.startsWith('__lance') ? `${folder}details.binpb` : folder, size: 0 }];
    });
  const { transactionFile, readerFeatureFlags, writerFeatureFlags } = manifest.message;
  return [
    ...data.map(({ path, bytes }) => ({ path: `data/${path}`, size: bytes })),
    ...withBlobs.map(({ path }) => ({ path: `data/${path.replace(/\.lance$/, '')}/`, size: 0 })),
    ...deletions.map(({ path }) => ({ path: `_deletions/${path}`, size: 0 })),
    ...indices,
    ...(hasFeature(readerFeatureFlags | writerFeatureFlags, 'managed blobs') ? [{ path: '_blobs/', size: 0 }] : []),
    ...(transactionFile ? [{ path: `_transactions/${transactionFile}`, size: 0 }] : []),
  ];
}

/** The files that a copy's versions need from its source. */
export async function sourceFiles(copy: OverlayStore, own: SizedFile[], options: StoreOptions): Promise<SizedFile[]> {
  const named = new Map<string, number>();
  for (const { path } of own.filter((file) => isManifest(file.path))) {
    for (const file of namedIn(parseManifest(await copy.readAll(path, options), path))) named.set(file.path, file.size);
  }
  for (const { path } of own)
    for (const known of [path, path.replace(/\.lance$/, '/'), path.replace(/[^/]*$/, '')]) named.delete(known);

  async function resolve([path, size]: [string, number]): Promise<SizedFile[]> {
    if (size > 0) return [{ path, size }];
    if (path.endsWith('/')) {
      const files = await filesUnder(await copy.source(), path.slice(0, -1), options);
      if (files) return files;
      const message = `The source's host does not list ${path}, so its files cannot be found. Export only the new files, or make a full copy first.`;
      throw new LanceError('unsupported', message, { file: path });
    }
    const isOptional = /^_transactions\/|details\.binpb$/.test(path);
    const found = isOptional ? await unlessAbsent(copy.size(path, options)) : await copy.size(path, options);
    return found === undefined ? [] : [{ path, size: found }];
  }
  const files: SizedFile[][] = [];
  for await (const some of mapAhead([...named], SIZES_AT_ONCE, resolve)) files.push(some);
  return files.flat();
}
