import type { Store } from '../../io/store.ts';
import { subStore } from '../../io/sub-store.ts';

/** Where a branch keeps its versions and files, relative to the table's root. */
export function branchFolder(branch: string | undefined): string {
  return branch === undefined || branch === 'main' ? '' : `tree/${branch}`;
}

export function branchStore(root: Store, branch: string | undefined): Store {
  return subStore(root, branchFolder(branch));
}
