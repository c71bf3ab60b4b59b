// The local datasets as a whole. None of these calls needs an open dataset.
import { findLeftovers } from '../../engine/io/opfs/leftovers.ts';
import { type Entry, freeName, type Workspace } from '../../engine/io/opfs/workspace.ts';
import type { Call } from '../call.ts';
import { findDeadWrites } from '../workspace/dead-writes.ts';
import { openWorkspace } from '../workspace/open-workspace.ts';

export interface ListedDataset extends Entry {
  /** Of its own files, which for a copy are only the new ones. */
  bytes: number;
}

export interface WorkspaceListing {
  datasets: ListedDataset[];
  leftoverBytes: number;
  usage: number;
  quota: number;
}

async function allLeftovers(workspace: Workspace, reclaim: boolean): Promise<number> {
  let bytes = await findLeftovers(workspace, { reclaim });
  for (const entry of await workspace.entries()) {
    const finding = workspace.store(entry).then((store) => findDeadWrites(store, { reclaim }));
    // A dataset that does not open must still be listed, so that it can be deleted.
    bytes += await (reclaim ? finding : finding.catch(() => 0));
  }
  return bytes;
}

export async function list(_: Call): Promise<WorkspaceListing> {
  const workspace = await openWorkspace();
  const sized = async (entry: Entry) => ({ ...entry, bytes: await workspace.bytesOf(entry) });
  const datasets = await Promise.all((await workspace.entries()).map(sized));
  const leftoverBytes = await allLeftovers(workspace, false);
  const { usage = 0, quota = 0 } = await navigator.storage.estimate();
  return { datasets, leftoverBytes, usage, quota };
}

/** Rejects with the reason where nothing can be written. */
export async function suggestName(_: Call, wanted: string): Promise<string> {
  return freeName(wanted, await (await openWorkspace()).entries());
}

export async function rename(_: Call, id: string, name: string): Promise<string> {
  return (await (await openWorkspace()).change(id, { name })).name;
}

export async function remove(_: Call, entry: Entry): Promise<void> {
  await (await openWorkspace()).delete(entry);
}

export async function reclaim(_: Call): Promise<void> {
  await allLeftovers(await openWorkspace(), true);
}
