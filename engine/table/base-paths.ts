// A base path is where the writer saw a folder. After a copy or an upload it is somewhere else, so likely places are tried.
import type * as proto from '../../proto/generated/table.js';
import { LanceError } from '../errors.ts';
import { type Address, isLocal, originOf, parseAddress, splitAddress } from '../io/address.ts';
import { openForeign } from '../io/open-foreign.ts';
import { openAddress } from '../io/open-store.ts';
import type { Store } from '../io/store.ts';
import { subStore } from '../io/sub-store.ts';
import { checkLimit } from '../limits.ts';
import type { TableFiles } from './table-files.ts';

type Candidate = () => Promise<Store>;

function ancestor(address: Address, levels: number): Address {
  const trimmed = { ...address, path: address.path.replace(/(?<=.)[/\\]+$/, '') };
  return levels === 0 ? trimmed : ancestor(splitAddress(trimmed).parent, levels - 1);
}

function candidatesFor({ location, manifest }: TableFiles, base: proto.BasePath): Candidate[] {
  const { root, access } = location;
  const { home } = access;
  const { branch } = manifest.message;
  const path = base.path.replaceAll('\\', '/').replace(/\/+$/, '');
  const branchSuffix = base.name && path.endsWith(`/tree/${base.name}`) ? `tree/${base.name}` : '';
  const table =
    path
      .slice(0, path.length - branchSuffix.length)
      .split('/')
      .findLast(Boolean) ?? '';
  // A branch may have been opened by its own folder, below the table's root.
  const depth = branch && location.branch === undefined ? checkLimit('nesting', branch.split('/').length + 1) : 0;
  const above = (levels: number, folder: string): Candidate[] => {
    if (levels === 0) return [async () => subStore(root, folder)];
    return home ? [async () => subStore(await openAddress(ancestor(home, levels), access), folder)] : [];
  };

  const ownTable = branch && base.isDatasetRoot ? above(depth, branchSuffix) : [];
  const nearby = [...above(depth + 1, `${table}/${branchSuffix}`), ...above(depth, `${table}/${branchSuffix}`)];
  const asWritten = () => openForeign(root, base.path, access);
  const target = parseAddress(base.path);
  // The user is asked about another origin only if the files are nowhere near.
  const needsConsent = !isLocal(target) && (!home || isLocal(home) || originOf(home) !== originOf(target));
  return needsConsent ? [...ownTable, ...nearby, asWritten] : [...ownTable, asWritten, ...nearby];
}

/** The store for a base: the first likely place that holds `file`. */
export async function findBase(files: TableFiles, base: proto.BasePath, file: string): Promise<Store> {
  let failure: LanceError | undefined;
  for (const candidate of candidatesFor(files, base)) {
    try {
      const store = await candidate();
      await files.io.queue.wrap(store).size(file);
      return store;
    } catch (error) {
      if (!(error instanceof LanceError)) throw error;
      if (error.code !== 'not-found') failure = error;
    }
  }
  const cure = 'Put that folder beside or inside this dataset, under the same name, or make a deep clone.';
  throw (
    failure ??
    new LanceError('not-found', `The dataset keeps ${file} in ${base.path}, which was not found. ${cure}`, { file })
  );
}
