import { createStore } from './store.ts';

/** Undefined or '' removes a parameter. */
export type ParamChanges = Record<string, string | number | undefined>;

export interface NavigateOptions {
  /** Adds a history entry, so that Back undoes the change. Ignored in an iframe. */
  push?: boolean;
}

/** Browsers refuse history calls that come too fast (Safari: 100 in 10 seconds), as they would while scrolling. */
const REPLACE_DELAY_MS = 150;
/** These describe the frame, so they outlive a dataset. */
const FRAME_PARAMS = ['theme', 'embed'];

export const isFramed = window.parent !== window;
export const urlParams = createStore(new URLSearchParams(location.search));

let pendingReplace: ReturnType<typeof setTimeout> | undefined;

addEventListener('popstate', () => {
  clearTimeout(pendingReplace);
  pendingReplace = undefined;
  urlParams.set(new URLSearchParams(location.search));
});

/** The address of the current place with some parameters changed. */
export function hrefWith(changes: ParamChanges = {}): string {
  return hrefOf(changed(changes));
}

export function setParams(changes: ParamChanges, { push = false }: NavigateOptions = {}): void {
  const next = changed(changes);
  if (next.toString() === urlParams.get().toString()) return;
  if (push && !isFramed) {
    if (pendingReplace !== undefined) writeAddress();
    history.pushState(null, '', hrefOf(next));
  } else {
    pendingReplace ??= setTimeout(writeAddress, REPLACE_DELAY_MS);
  }
  urlParams.set(next);
}

/** Goes to a new place, keeping only the parameters of the frame. */
export function resetParams(params: ParamChanges = {}): void {
  const dropped = [...urlParams.get().keys()].filter((name) => !FRAME_PARAMS.includes(name));
  setParams({ ...Object.fromEntries(dropped.map((name) => [name, undefined])), ...params }, { push: true });
}

function writeAddress() {
  clearTimeout(pendingReplace);
  pendingReplace = undefined;
  history.replaceState(null, '', hrefWith());
}

function changed(changes: ParamChanges): URLSearchParams {
  const params = new URLSearchParams(urlParams.get());
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined || value === '') params.delete(name);
    else params.set(name, String(value));
  }
  return params;
}

function hrefOf(params: URLSearchParams): string {
  const url = new URL(location.href);
  // These three are legal in a query, and a dataset's address stays readable with them.
  url.search = params.toString().replace(/%2F|%3A|%2C/g, decodeURIComponent);
  return url.href;
}
