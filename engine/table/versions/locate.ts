import { onAbort } from '../../io/abort.ts';
import { type Address, splitAddress } from '../../io/address.ts';
import { ServerError } from '../../io/http/status-errors.ts';
import type { ForeignAccess } from '../../io/open-foreign.ts';
import { addressOf, isStore, openAddress } from '../../io/open-store.ts';
import type { Store, StoreOptions } from '../../io/store.ts';
import type { StoreAccess } from '../../io/store-access.ts';
import { RefusedError } from '../../io/store-errors.ts';
import { branchFolder, branchStore } from './branch-store.ts';
import { type FoundManifest, findManifest, NoDatasetError } from './find-manifest.ts';

export interface LocateOptions extends StoreAccess, StoreOptions {
  /** A number, or the name of a tag. The newest by default. */
  version?: number | string;
  branch?: string;
}

export type Located<S extends Store = Store> = {
  /** Holds `_versions` and `data`, or the bare data file. */
  store: S;
  /** The table's root, which holds `_refs`. It differs from `store` on a branch. */
  root: S;
  branch?: string;
  /** For `openForeign`. */
  access: ForeignAccess;
} & ({ manifest: FoundManifest; dataFile?: undefined } | { manifest?: undefined; dataFile: string });

/** Lance names data files by a UUID, or by 24 binary and 26 hexadecimal digits. */
const DATA_FILE_NAME = /^([01]{24}[\da-f]{26}|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}(_\d+)?)\.lance$/;

/** Finds the manifest, or the bare data file, that a source means. `wrap` puts each store behind a request queue. */
export async function locateDataset<S extends Store>(
  source: string | URL | Store,
  options: LocateOptions,
  wrap: (store: Store) => S,
): Promise<Located<S>> {
  const home = isStore(source) ? undefined : addressOf(source);
  const { version: _version, branch: _branch, signal, ...rest } = options;
  const access: ForeignAccess = { ...rest, home };
  let fileCheck: Promise<Located<S> | undefined> | undefined;
  const asDataFile = () => {
    fileCheck ??= home && locateDataFile(home, access, wrap, signal);
    return fileCheck;
  };
  const named = home && DATA_FILE_NAME.test(splitAddress(home).name) && (await asDataFile());
  if (named) return named;

  const base = home ? await openAddress(home, access) : (source as Store);
  const root = wrap(base);
  const search = new AbortController();
  const stopFollowing = onAbort(signal, () => search.abort(signal?.reason));
  // Datasets end in .lance too, so any other name is tried as a file only once it shows no sign of being a folder.
  const onProbing = () =>
    void asDataFile()?.then(
      (file) => file && search.abort(),
      () => 'It is awaited below.',
    );
  try {
    signal?.throwIfAborted();
    const { branch, version } = await resolveTag(root, options);
    const store = branchFolder(branch) === '' ? root : wrap(branchStore(base, branch));
    const manifest = await findManifest(store, { version, signal: search.signal, onProbing }).catch(async (error) => {
      if (store === root || !(error instanceof NoDatasetError)) throw error;
      throw await (await import('./refs.ts')).unknownRef(root, 'branches', branch ?? '', { signal });
    });
    return { store, root, branch: store === root ? undefined : branch, access, manifest };
  } catch (error) {
    signal?.throwIfAborted();
    const isAbsent = error instanceof NoDatasetError || error instanceof RefusedError;
    // Some servers fail on a path that runs through a file.
    const file = (isAbsent || search.signal.aborted || error instanceof ServerError) && (await asDataFile());
    if (file) return file;
    if (!isAbsent) throw error;
    const dataFile = await (await import('./not-a-dataset.ts')).loneDataFile(root, error, signal);
    return { store: root, root, access, dataFile };
  } finally {
    stopFollowing();
    search.abort();
  }
}

async function locateDataFile<S extends Store>(
  address: Address,
  access: ForeignAccess,
  wrap: (store: Store) => S,
  signal?: AbortSignal,
): Promise<Located<S> | undefined> {
  const { parent, name } = splitAddress(address);
  // A bucket or a repository has no folder above it.
  const folder = name === '' ? undefined : await openAddress(parent, access).catch(() => undefined);
  if (!folder) return undefined;
  const store = wrap(folder);
  const isFile = await (await import('./not-a-dataset.ts')).isDataFile(store, name, signal);
  return isFile ? { store, root: store, access, dataFile: name } : undefined;
}

async function resolveTag(root: Store, { version, branch, signal }: LocateOptions) {
  if (typeof version !== 'string') return { version, branch };
  const { readTag, unknownRef } = await import('./refs.ts');
  const tag = await readTag(root, version, { signal });
  if (tag) return tag;
  if (/^\d+$/.test(version)) return { version: Number(version), branch };
  throw await unknownRef(root, 'tags', version, { signal });
}
