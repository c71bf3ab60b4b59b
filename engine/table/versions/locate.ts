import { type Address, splitAddress } from '../../io/address.ts';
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
  const asDataFile = async (address: Address): Promise<Located<S> | undefined> => {
    const { parent, name } = splitAddress(address);
    const store = wrap(await openAddress(parent, access));
    const isFile = await (await import('./not-a-dataset.ts')).isDataFile(store, name, signal);
    return isFile ? { store, root: store, access, dataFile: name } : undefined;
  };

  // Datasets end in .lance too, so any other name is tried as a file only once it has failed as a folder.
  const named = home && DATA_FILE_NAME.test(splitAddress(home).name) && (await asDataFile(home));
  if (named) return named;
  const base = home ? await openAddress(home, access) : (source as Store);
  const root = wrap(base);
  try {
    const { branch, version } = await resolveTag(root, options);
    const store = branchFolder(branch) === '' ? root : wrap(branchStore(base, branch));
    const manifest = await findManifest(store, { version, signal }).catch(async (error) => {
      if (store === root || !(error instanceof NoDatasetError)) throw error;
      throw await (await import('./refs.ts')).unknownRef(root, 'branches', branch ?? '', { signal });
    });
    return { store, root, branch: store === root ? undefined : branch, access, manifest };
  } catch (error) {
    if (!(error instanceof NoDatasetError || error instanceof RefusedError)) throw error;
    const file = home && (await asDataFile(home));
    if (file) return file;
    const dataFile = await (await import('./not-a-dataset.ts')).loneDataFile(root, error, signal);
    return { store: root, root, access, dataFile };
  }
}

async function resolveTag(root: Store, { version, branch, signal }: LocateOptions) {
  if (typeof version !== 'string') return { version, branch };
  const { readTag, unknownRef } = await import('./refs.ts');
  const tag = await readTag(root, version, { signal });
  if (tag) return tag;
  if (/^\d+$/.test(version)) return { version: Number(version), branch };
  throw await unknownRef(root, 'tags', version, { signal });
}
