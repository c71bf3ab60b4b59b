import { invalid } from '../../errors.ts';
import type { RemoteAddress } from '../address.ts';
import { HttpClient, withQuery } from '../http/http-client.ts';
import { encodePath, joinPath, trimSlashes } from '../paths.ts';
import type { Store } from '../store.ts';
import type { StoreAccess } from '../store-access.ts';
import { bucketStore, checkEndpoint, checkName, type KeyPage } from './bucket-store.ts';
import { withSignedUrls } from './signed-urls.ts';

const PLACE =
  /^(?:(datasets|spaces|models)\/)?([^/@]+)\/([^/@]+)(?:@(refs\/(?:convert|pr)\/[^/]+|[^/]+))?(?:\/(.*))?$/s;

/** `hf://datasets/owner/name@revision/path`. The revision is optional. */
export function openHuggingFaceStore({ authority, path, query }: RemoteAddress, access: StoreAccess): Store {
  const place = joinPath(authority, path);
  const [, kind = 'models', owner, name, revision = 'main', root = ''] = PLACE.exec(place) ?? [];
  if (!owner || /^(datasets|spaces|buckets)$/.test(owner)) {
    throw invalid('Write a Hugging Face address as hf://datasets/OWNER/NAME/PATH.');
  }
  const hub = checkEndpoint(access.endpoint ?? 'https://huggingface.co');
  const repository = `${checkName(owner, 'owner')}/${checkName(name, 'repository')}`;
  const at = encodeURIComponent(revision.replaceAll('%2F', '/'));
  const files = `${hub}/${kind === 'models' ? '' : `${kind}/`}${repository}/resolve/${at}`;
  const tree = `${hub}/api/${kind}/${repository}/tree/${at}`;
  const objectUrl = (key: string) => withQuery(`${files}/${encodePath(key)}`, query);
  const client = new HttpClient({ location: `hf://${place}` }, access);
  const store = bucketStore(client, root, {
    objectUrl,
    listUrl: (prefix, next) =>
      withQuery(`${joinPath(tree, encodePath(trimSlashes(prefix)))}?${next ?? 'recursive=false'}`, query),
    parseList,
  });
  return withSignedUrls(store, client, (file) => objectUrl(joinPath(root, file)));
}

function parseList(body: string, headers: Headers): KeyPage | undefined {
  // Only the query of the next page's address is used, so that the token cannot be led elsewhere.
  const nextPageToken = /<[^<>?]*\?([^<>]*)>;\s*rel="?next/.exec(headers.get('link') ?? '')?.[1];
  try {
    const keys = JSON.parse(body).map(({ type, path, size }: Record<string, unknown>) =>
      type === 'directory' ? { key: `${path}/` } : { key: String(path), size: Number(size) },
    );
    return { keys, nextPageToken };
  } catch {
    return undefined;
  }
}
