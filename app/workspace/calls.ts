import type { CallOptions } from '../../workers/client.ts';
import type * as Workspace from '../../workers/endpoints/workspace.ts';
import { createStore } from '../state/store.ts';
import { endpoint } from '../state/worker.ts';

export const workspace = (options?: CallOptions) => endpoint<typeof Workspace>('workspace', options);

/** Counts the changes to the local datasets, in this tab and in others. */
export const workspaceChanges = createStore(0);

const otherTabs = new BroadcastChannel('lancelet-workspace');
const count = () => workspaceChanges.set(workspaceChanges.get() + 1);
otherTabs.addEventListener('message', count);

export function announceChange(): void {
  count();
  otherTabs.postMessage(null);
}

/** Asks the browser not to evict the datasets when the disk runs low. It may ask the user, or refuse. */
export async function askToPersist(): Promise<boolean> {
  return (await navigator.storage?.persist?.().catch(() => false)) ?? false;
}
