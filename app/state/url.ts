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
const FRAME_PARAMS = ['theme', 'embed', 'origin'];
/** These name what only this browser has, so no other site may set them. */
export const LOCAL_PARAMS = ['workspace', 'held'];

export const isFramed = window.parent !== window;
/** Framed, at any depth, by a page of another origin. */
export const isGuest = hasForeignAncestor(window);

export const urlParams = createStore(new URLSearchParams(location.search));
if (isGuest) for (const name of LOCAL_PARAMS) urlParams.get().delete(name);

let pendingReplace: ReturnType<typeof setTimeout> | undefined;

addEventListener('popstate', () => {
  if (isFramed) return;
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
  // A frame shares its host's history, and a host can test guesses at its address. So a frame writes to neither.
  if (!isFramed) record(next, push);
  urlParams.set(next);
}

/** Goes to a new place, keeping only the parameters of the frame. */
export function resetParams(params: ParamChanges = {}): void {
  const dropped = [...urlParams.get().keys()].filter((name) => !FRAME_PARAMS.includes(name));
  setParams({ ...Object.fromEntries(dropped.map((name) => [name, undefined])), ...params }, { push: true });
}

function record(next: URLSearchParams, push: boolean) {
  if (push) {
    if (pendingReplace !== undefined) writeAddress();
    history.pushState(null, '', hrefOf(next));
  } else {
    pendingReplace ??= setTimeout(writeAddress, REPLACE_DELAY_MS);
  }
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

function hasForeignAncestor(frame: Window): boolean {
  try {
    return frame.parent !== frame && (frame.parent.origin !== window.origin || hasForeignAncestor(frame.parent));
  } catch {
    return true;
  }
}
