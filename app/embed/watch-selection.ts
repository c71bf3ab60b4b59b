import { gridSelection, selectedOffsets } from '../grid/selection.ts';
import type { ViewerEvent } from './messages.ts';

const MAX_OFFSETS = 1000;
const NOTHING = JSON.stringify([0, [], []]);

/** Reports the user's selections only. With its own, under a filter of its own, a host could query the data. */
export function watchSelection(report: (event: ViewerEvent) => void, mayTell: () => boolean) {
  let isUserActing = false;
  let running = new AbortController();
  let last = NOTHING;

  function noteUser({ isTrusted }: Event) {
    isUserActing ||= isTrusted;
  }
  for (const type of ['pointerdown', 'keydown', 'click']) addEventListener(type, noteUser, true);

  gridSelection.subscribe(async () => {
    running.abort();
    running = new AbortController();
    const { signal } = running;
    const isWanted = () => !signal.aborted && isUserActing && mayTell();
    // The grid clears one selection just before it sets the next.
    await Promise.resolve();
    if (!isWanted()) return;
    const selection = gridSelection.get();
    const first = selection && { ...selection, end: Math.min(selection.end, selection.start + MAX_OFFSETS) };
    // Where rows cannot be read, the grid says why.
    const offsets = first ? await selectedOffsets(first, signal).catch(() => undefined) : [];
    const count = selection ? selection.end - selection.start : 0;
    const columns = selection?.fields.map(({ name }) => name) ?? [];
    const text = JSON.stringify([count, offsets, columns]);
    if (!offsets || !isWanted() || text === last) return;
    last = text;
    report({ type: 'selection', count, offsets, columns });
  });

  return {
    /** Stays silent until the user next acts. */
    awaitUser() {
      running.abort();
      isUserActing = false;
      last = NOTHING;
    },
  };
}
