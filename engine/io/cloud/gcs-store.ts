import type { RemoteAddress } from '../address.ts';
import { HttpClient, withQuery } from '../http/http-client.ts';
import { joinPath } from '../paths.ts';
import type { Store } from '../store.ts';
import type { StoreAccess } from '../store-access.ts';
import { bucketStore, checkEndpoint, checkName, type KeyPage, queryOf } from './bucket-store.ts';

const FIELDS = 'kind,nextPageToken,prefixes,items(name,size)';

/** Through Google's JSON API, which allows every origin whatever CORS rules the bucket has. */
export function openGcsStore({ authority, path, query }: RemoteAddress, access: StoreAccess): Store {
  const bucket = checkName(authority, 'bucket');
  const objects = `${checkEndpoint(access.endpoint ?? 'https://storage.googleapis.com')}/storage/v1/b/${bucket}/o`;
  return bucketStore(new HttpClient({ location: joinPath(`gs://${bucket}`, path) }, access), path, {
    objectUrl: (key) => withQuery(`${objects}/${encodeURIComponent(key.toWellFormed())}?alt=media`, query),
    listUrl: (prefix, pageToken) =>
      withQuery(`${objects}?${queryOf({ delimiter: '/', prefix, pageToken, fields: FIELDS })}`, query),
    parseList,
  });
}

function parseList(body: string): KeyPage | undefined {
  try {
    const { kind, items = [], prefixes = [], nextPageToken = '' } = JSON.parse(body);
    if (kind !== 'storage#objects') return undefined;
    const files = items.map(({ name, size }: Record<string, unknown>) => ({ key: String(name), size: Number(size) }));
    const folders = prefixes.map((prefix: unknown) => ({ key: String(prefix) }));
    return { keys: [...files, ...folders], nextPageToken: String(nextPageToken) };
  } catch {
    return undefined;
  }
}
