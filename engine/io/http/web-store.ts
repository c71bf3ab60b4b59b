import { LanceError } from '../../errors.ts';
import { originOf, type RemoteAddress } from '../address.ts';
import { decodePath, encodePath, joinPath } from '../paths.ts';
import type { Store } from '../store.ts';
import type { StoreAccess } from '../store-access.ts';
import { TransientError } from '../transient-error.ts';
import { bearer, HttpClient, type Service, withQuery } from './http-client.ts';
import { HttpStore } from './http-store.ts';
import { parseIndexPage } from './index-page.ts';

/** An index page of some 200,000 files. */
export const MAX_LISTING_BYTES = 32 * 2 ** 20;

/** A plain web host. It lists a folder if it serves an index page for it. */
export function openWebStore(address: RemoteAddress, access: StoreAccess): Store {
  const location = joinPath(originOf(address), address.path);
  const client = new HttpClient({ location, authorize: authorizeAs(address.user) }, access);
  return new HttpStore(client, {
    urlOf: (path) => withQuery(`${location}/${encodePath(path)}`, address.query),
    async list(directory, { signal }) {
      const folder = `${joinPath(location, encodePath(directory))}/`;
      try {
        const answer = await client.send(withQuery(folder, address.query), { file: directory, signal });
        const page = await answer.bytes(MAX_LISTING_BYTES);
        return page.length > MAX_LISTING_BYTES ? undefined : parseIndexPage(new TextDecoder().decode(page), folder);
      } catch (error) {
        if (error instanceof LanceError && !(error instanceof TransientError)) return undefined;
        throw error;
      }
    },
  });
}

/** `fetch` refuses an address with a user and password in it. */
function authorizeAs(user: string | undefined): Service['authorize'] {
  if (!user) return (url, _method, credentials) => bearer(url, credentials);
  const pair = new TextEncoder().encode(decodePath(user.includes(':') ? user : `${user}:`));
  const headers = { authorization: `Basic ${btoa(String.fromCharCode(...pair))}` };
  return (url) => ({ url, headers });
}
