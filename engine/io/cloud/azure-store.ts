import { invalid } from '../../errors.ts';
import type { RemoteAddress } from '../address.ts';
import { type Authorized, bearer, HttpClient, withQuery } from '../http/http-client.ts';
import { encodePath, joinPath } from '../paths.ts';
import type { Store } from '../store.ts';
import type { Credentials, StoreAccess } from '../store-access.ts';
import { bucketStore, checkEndpoint, checkName, elementsOf, type KeyPage, queryOf, textOf } from './bucket-store.ts';

/** The first that takes a bearer token. A SAS names its own. */
const API_VERSION = '2017-11-09';

/** `az://container/path` with an endpoint, or `abfss://container@account.dfs.core.windows.net/path`. */
export function openAzureStore({ scheme, user, authority, path, query }: RemoteAddress, access: StoreAccess): Store {
  const container = checkName(user ?? authority, 'container');
  const endpoint = access.endpoint ?? (user && checkName(authority, 'account').replace('.dfs.', '.blob.'));
  if (!endpoint) {
    const cure = 'Write it as https://ACCOUNT.blob.core.windows.net/CONTAINER/PATH, or give that host as the endpoint.';
    throw invalid(`An ${scheme}:// address does not name the storage account. ${cure}`);
  }
  const containerUrl = `${checkEndpoint(endpoint)}/${container}`;
  const corsHint = 'For Azure that is a CORS rule of the storage account.';
  return bucketStore(new HttpClient({ location: joinPath(containerUrl, path), authorize, corsHint }, access), path, {
    objectUrl: (key) => withQuery(`${containerUrl}/${encodePath(key)}`, query),
    listUrl: (prefix, marker) =>
      withQuery(
        `${containerUrl}?${queryOf({ restype: 'container', comp: 'list', delimiter: '/', prefix, marker })}`,
        query,
      ),
    parseList,
  });
}

function authorize(url: string, _method: string, credentials: Credentials): Authorized {
  const { headers } = bearer(url, credentials);
  return { url, headers: headers && { ...headers, 'x-ms-version': API_VERSION } };
}

function parseList(xml: string): KeyPage | undefined {
  if (!xml.includes('<EnumerationResults')) return undefined;
  const files = elementsOf(xml, 'Blob').map((item) => ({
    key: textOf(item, 'Name'),
    size: Number(textOf(item, 'Content-Length')),
  }));
  const folders = elementsOf(xml, 'BlobPrefix').map((item) => ({ key: textOf(item, 'Name') }));
  return { keys: [...files, ...folders], nextPageToken: textOf(xml, 'NextMarker') };
}
