import { LanceError } from '../../errors.ts';
import { HttpClient } from '../http/http-client.ts';
import { HttpStore } from '../http/http-store.ts';
import type { Store } from '../store.ts';

/** A signed address is about 1 kB. */
const MAX_FILES = 1024;

interface Shortcut {
  url?: string;
  isAsked: boolean;
  hasWorked?: boolean;
}

/**
 * Reads a file that the Hub redirects to its CDN straight from there, which saves a round trip and the Hub's quota.
 * An address that was signed for a range request is good for that range alone, so this one comes from a HEAD.
 */
export function withSignedUrls(hub: Store, client: HttpClient, urlOf: (file: string) => string): Store {
  const shortcuts = new Map<string, Shortcut>();
  const cdn = new HttpStore(new HttpClient({ location: hub.location }, { ...client.access, credentials: undefined }), {
    urlOf: (file) => shortcuts.get(file)?.url ?? urlOf(file),
    list: async () => undefined,
  });

  async function resolve(file: string, shortcut: Shortcut, signal?: AbortSignal) {
    shortcut.isAsked = true;
    const answer = await client.send(urlOf(file), { file, method: 'HEAD', signal }).catch(() => undefined);
    answer?.discard();
    if (answer?.url && new URL(answer.url).origin !== new URL(urlOf(file)).origin) shortcut.url = answer.url;
    if (!answer && signal?.aborted) shortcut.isAsked = false;
  }

  return {
    location: hub.location,
    remote: true,
    readAll: (file, options) => hub.readAll(file, options),
    size: (file, options) => hub.size(file, options),
    list: async (directory, options) => hub.list?.(directory, options),
    async read(file, start, end, options) {
      const shortcut = shortcuts.get(file);
      if (shortcut?.url) {
        try {
          const bytes = await cdn.read(file, start, end, options);
          shortcut.hasWorked = true;
          return bytes;
        } catch (error) {
          if (!(error instanceof LanceError)) throw error;
          // One that has worked has expired, and another will work again.
          shortcuts.set(file, { isAsked: !shortcut.hasWorked });
        }
      } else if (!shortcut) {
        if (shortcuts.size >= MAX_FILES) shortcuts.clear();
        shortcuts.set(file, { isAsked: false });
      } else if (!shortcut.isAsked) {
        const [bytes] = await Promise.all([
          hub.read(file, start, end, options),
          resolve(file, shortcut, options?.signal),
        ]);
        return bytes;
      }
      return hub.read(file, start, end, options);
    },
  };
}
