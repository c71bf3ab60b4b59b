import { isAbort } from '../../workers/client.ts';
import { isFramed } from '../state/url.ts';

interface Pickers {
  showSaveFilePicker?(options: { suggestedName: string }): Promise<FileSystemFileHandle>;
  showDirectoryPicker?(options: { mode: 'readwrite' }): Promise<FileSystemDirectoryHandle>;
}

/** Only Chromium has them, and not in a frame from another site. */
export const pickers = (isFramed ? {} : window) as Pickers;
/** A download needs the whole file in the browser's storage first, so a large one goes straight to disk if it can. */
export const DIRECT_BYTES = 256 * 2 ** 20;

export const unlessDismissed = <T>(picking?: Promise<T>) =>
  picking?.catch((error) => (isAbort(error) ? undefined : Promise.reject(error)));
