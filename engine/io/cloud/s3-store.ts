import { invalid, LanceError } from '../../errors.ts';
import type { RemoteAddress } from '../address.ts';
import { type Authorized, bearer, HttpClient, withQuery } from '../http/http-client.ts';
import { encodePath, joinPath } from '../paths.ts';
import type { Store } from '../store.ts';
import type { Credentials, StoreAccess } from '../store-access.ts';
import { bucketStore, checkEndpoint, checkName, elementsOf, type KeyPage, queryOf, textOf } from './bucket-store.ts';

const DEFAULT_REGION = 'us-east-1';
/** Each request is signed anew, so this has only to outlast a clock that is off. */
const SIGNATURE_SECONDS = 900;

export function openS3Store({ authority, path, query }: RemoteAddress, access: StoreAccess): Store {
  const bucket = checkName(authority, 'bucket');
  let region = access.region ? checkName(access.region, 'region') : undefined;
  const bucketUrl = () => (access.endpoint ? `${checkEndpoint(access.endpoint)}/${bucket}` : amazonUrl(bucket, region));
  const firstUrl = bucketUrl();
  const keys = new Map<string, ArrayBuffer>();
  const client = new HttpClient(
    {
      location: joinPath(`s3://${bucket}`, path),
      corsHint: 'For S3 that is a CORS rule on the bucket. A wrong region looks the same.',
      authorize: (url, method, credentials) =>
        sign(bucketUrl() + url.slice(firstUrl.length), credentials, { method, region, keys }),
      recover(failure) {
        region = failure.region ?? region;
        return failure.region !== undefined && (failure.status < 401 || failure.code === 'SignatureDoesNotMatch');
      },
    },
    access,
  );
  return bucketStore(client, path, {
    objectUrl: (key) => withQuery(`${firstUrl}/${encodePath(key)}`, query),
    listUrl(prefix, token) {
      const parameters = queryOf({ 'list-type': '2', delimiter: '/', prefix, 'continuation-token': token });
      return withQuery(`${firstUrl}${access.endpoint ? '' : '/'}?${parameters}`, query);
    },
    parseList,
  });
}

function amazonUrl(bucket: string, region: string | undefined): string {
  const host = `s3${region ? `.${region}` : ''}.amazonaws.com${region?.startsWith('cn-') ? '.cn' : ''}`;
  // Amazon's certificate covers one label only.
  return /^[a-z\d-]+$/.test(bucket) ? `https://${bucket}.${host}` : `https://${host}/${bucket}`;
}

async function sign(
  url: string,
  credentials: Credentials,
  { method, region, keys }: { method: string; region?: string; keys: Map<string, ArrayBuffer> },
): Promise<Authorized> {
  const { accessKeyId, secretAccessKey, sessionToken } = credentials;
  if (!accessKeyId && !secretAccessKey) return bearer(url, credentials);
  if (!accessKeyId || !secretAccessKey || !/^[\x21-\x7e]+$/.test(accessKeyId + (sessionToken ?? ''))) {
    throw invalid('S3 needs both an access key ID and a secret key. Copy them again.');
  }
  if (!globalThis.crypto?.subtle) {
    throw new LanceError('unsupported', 'A browser signs requests only on a secure page. Serve this one over https.');
  }
  const { AwsV4Signer } = await import('aws4fetch');
  // In a browser, a signature in a header would cost each request a preflight.
  const signQuery = globalThis.location !== undefined;
  if (keys.size > 8) keys.clear();
  const signed = await new AwsV4Signer({
    url: signQuery ? withQuery(url, `X-Amz-Expires=${SIGNATURE_SECONDS}`) : url,
    method,
    accessKeyId,
    secretAccessKey,
    sessionToken,
    signQuery,
    service: 's3',
    region: region ?? DEFAULT_REGION,
    cache: keys,
  }).sign();
  if (signQuery) return { url: signed.url.href.replace(/\?.*/, (search) => search.replaceAll('+', '%20')) };
  // A redirect would carry the session token along.
  return { url, headers: Object.fromEntries(signed.headers), redirect: 'manual' };
}

function parseList(xml: string): KeyPage | undefined {
  if (!xml.includes('<ListBucketResult')) return undefined;
  const nextPageToken = textOf(xml, 'NextContinuationToken');
  // A server that knows only the first version of this call gives no token, and a part must not pass for the whole.
  if (textOf(xml, 'IsTruncated') === 'true' && !nextPageToken) return undefined;
  const files = elementsOf(xml, 'Contents').map((item) => ({
    key: textOf(item, 'Key'),
    size: Number(textOf(item, 'Size')),
  }));
  const folders = elementsOf(xml, 'CommonPrefixes').map((item) => ({ key: textOf(item, 'Prefix') }));
  return { keys: [...files, ...folders], nextPageToken };
}
