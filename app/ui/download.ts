import { createStore } from '../state/store.ts';

/** Long enough for the browser to have started reading. */
const RELEASE_DELAY_MS = 60_000;

/** The name of the last file that was handed to the browser. */
export const lastDownload = createStore<string | undefined>(undefined);

export function download(blob: Blob, fileName: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), RELEASE_DELAY_MS);
  lastDownload.set(fileName);
}
