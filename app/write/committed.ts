import { reopenDataset } from '../state/session.ts';
import { createStore } from '../state/store.ts';
import { setParams, urlParams } from '../state/url.ts';
import { announceChange } from '../workspace/calls.ts';

/** What the last change did. It outlives the views, which start afresh with each version. */
export const lastChange = createStore<{ dataset?: string; version: number; message: string } | undefined>(undefined);

/** Shows the newest version after a commit. The Change view then says `message`. */
export function showCommitted(version: number, message: string): void {
  lastChange.set({ dataset: urlParams.get().get('workspace') ?? undefined, version, message });
  announceChange();
  const wasPinned = urlParams.get().has('version');
  setParams({ version: undefined, cell: undefined, panel: undefined });
  if (!wasPinned) reopenDataset();
}
