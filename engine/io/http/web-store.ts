import { encodeText } from '../../arrow/text/byte-text.ts';
import { originOf, type RemoteAddress } from '../address.ts';
import { decodePath, encodePath, joinPath } from '../paths.ts';
import type { Store } from '../store.ts';
import type { StoreAccess } from '../store-access.ts';
import { bearer, HttpClient, type Service, withQuery } from './http-client.ts';
import { HttpStore } from './http-store.ts';
import { parseIndexPage } from './index-page.ts';
import { readListing } from './read-listing.ts';

/** A plain web host. It lists a folder if it serves an index page for it. */
export function openWebStore(address: RemoteAddress, access: StoreAccess): Store {
  const location = joinPath(originOf(address), address.path);
  const client = new HttpClient({ location, authorize: authorizeAs(address.user) }, access);
  return new HttpStore(client, {
    urlOf: (path) => withQuery(`${location}/${encodePath(path)}`, address.query),
    async list(directory, { signal }) {
      const folder = `${joinPath(location, encodePath(directory))}/`;
      const page = await readListing(client, withQuery(folder, address.query), { file: directory, signal });
      return typeof page === 'object' ? parseIndexPage(page.body, folder) : undefined;
    },
  });
}

/** `fetch` refuses an address with a user and password in it. */
function authorizeAs(user: string | undefined): Service['authorize'] {
  if (!user) return (url, _method, credentials) => bearer(url, credentials);
  const pair = encodeText(decodePath(user.includes(':') ? user : `${user}:`));
  const headers = { authorization: `Basic ${btoa(String.fromCharCode(...pair))}` };
  return (url) => ({ url, headers });
}
