import { describe, expect, test, vi } from 'vitest';
import { listAll } from '../listing.ts';
import { openStore } from '../open-store.ts';

/** A `fetch` that opens no socket. */
function fakeFetch(answer = () => new Response('abc')) {
  const requests = [];
  const fetch = async (url, init) => {
    requests.push({ url, method: init.method ?? 'GET', ...init.headers });
    return answer(new URL(url), init.headers ?? {}, init);
  };
  return { fetch, requests };
}

const s3Error = (status, code, more = '') =>
  new Response(`<Error><Code>${code}</Code><Message>about SECRET</Message>${more}</Error>`, { status });
const KEYS = { accessKeyId: 'KEYID', secretAccessKey: 'SECRET' };

test.each([
  ['s3://bucket/a b/t.lance/', 'https://bucket.s3.amazonaws.com/a%20b/t.lance/data/x'],
  ['s3://dotted.bucket/t', 'https://s3.amazonaws.com/dotted.bucket/t/data/x'],
  ['https://bucket.s3.eu-west-1.amazonaws.com/t', 'https://bucket.s3.eu-west-1.amazonaws.com/t/data/x'],
  ['https://s3.us-west-2.amazonaws.com/bucket/t', 'https://bucket.s3.us-west-2.amazonaws.com/t/data/x'],
  ['gs://bucket/t', 'https://storage.googleapis.com/storage/v1/b/bucket/o/t%2Fdata%2Fx?alt=media'],
  [
    'https://storage.googleapis.com/bucket/t',
    'https://storage.googleapis.com/storage/v1/b/bucket/o/t%2Fdata%2Fx?alt=media',
  ],
  [
    'https://acct.blob.core.windows.net/box/t?sv=1&sig=a%2Bb%3d',
    'https://acct.blob.core.windows.net/box/t/data/x?sv=1&sig=a%2Bb%3d',
  ],
  ['abfss://box@acct.dfs.core.windows.net/t?sig=1', 'https://acct.blob.core.windows.net/box/t/data/x?sig=1'],
  ['hf://datasets/o/r/data/train.lance', 'https://huggingface.co/datasets/o/r/resolve/main/data/train.lance/data/x'],
  ['hf://datasets/o/r@refs/pr/3/t', 'https://huggingface.co/datasets/o/r/resolve/refs%2Fpr%2F3/t/data/x'],
  ['hf://o/model@v1/t', 'https://huggingface.co/o/model/resolve/v1/t/data/x'],
  ['https://huggingface.co/datasets/o/r', 'https://huggingface.co/datasets/o/r/resolve/main/data/x'],
  [
    'https://huggingface.co/datasets/o/r/viewer/default/train',
    'https://huggingface.co/datasets/o/r/resolve/main/data/x',
  ],
  [
    'https://huggingface.co/datasets/o/r/tree/a%2Fb/t%20u',
    'https://huggingface.co/datasets/o/r/resolve/a%2Fb/t%20u/data/x',
  ],
  ['https://github.com/o/r/tree/main/t.lance', 'https://raw.githubusercontent.com/o/r/main/t.lance/data/x'],
])('%s', async (address, expected) => {
  const { fetch, requests } = fakeFetch();
  const store = await openStore(address, { fetch });
  await store.readAll('data/x');
  expect(requests).toEqual([{ url: expected, method: 'GET' }]);
  expect(store.location).not.toContain('sig');
});

test.each([
  ['ftp://host/t', /does not open ftp/],
  ['az://box/t', /storage account/],
  ['hf://datasets/o', /OWNER\/NAME/],
  ['s3://evil.example:1/t', /no valid bucket/],
  ['http://', /not a valid address/],
  ['', /Name the dataset/],
])('refuses the address "%s"', (address, message) => expect(openStore(address, fakeFetch())).rejects.toThrow(message));

describe('paged listings', () => {
  const TOKEN = 'a+b/c=';
  const xml = (text) => new Response(text);
  test.each([
    [
      's3://bucket/t',
      ({ searchParams: query }) =>
        query.get('prefix') === 't/d/' &&
        xml(
          query.get('continuation-token') === TOKEN
            ? '<ListBucketResult><Prefix>t/d/</Prefix><CommonPrefixes><Prefix>t/d/sub/</Prefix></CommonPrefixes></ListBucketResult>'
            : `<ListBucketResult><IsTruncated>true</IsTruncated><Contents><Key>t/d/</Key></Contents><Contents><Key>t/d/a&amp;b</Key><Size>5</Size></Contents><NextContinuationToken>${TOKEN}</NextContinuationToken></ListBucketResult>`,
        ),
    ],
    [
      'gs://bucket/t',
      ({ searchParams: query }) =>
        query.get('prefix') === 't/d/' &&
        Response.json({
          kind: 'storage#objects',
          ...(query.get('pageToken') === TOKEN
            ? { prefixes: ['t/d/sub/'] }
            : { items: [{ name: 't/d/a&b', size: '5' }], nextPageToken: TOKEN }),
        }),
    ],
    [
      'https://acct.blob.core.windows.net/box/t?sig=1',
      ({ searchParams: query }) =>
        query.get('sig') === '1' &&
        query.get('comp') === 'list' &&
        xml(
          query.get('marker') === TOKEN
            ? '<EnumerationResults><Blobs><BlobPrefix><Name>t/d/sub/</Name></BlobPrefix></Blobs><NextMarker /></EnumerationResults>'
            : `<EnumerationResults><Blobs><Blob><Name>t/d/a&amp;b</Name><Properties><Content-Length>5</Content-Length></Properties></Blob></Blobs><NextMarker>${TOKEN}</NextMarker></EnumerationResults>`,
        ),
    ],
    [
      'hf://datasets/o/r/t',
      ({ href, search }) =>
        href.startsWith('https://huggingface.co/api/datasets/o/r/tree/main/t/d?') &&
        (search === '?cursor=2'
          ? Response.json([{ type: 'directory', path: 't/d/sub' }])
          : Response.json([{ type: 'file', path: 't/d/a&b', size: 5 }], {
              headers: { link: '<https://elsewhere.example/tree?cursor=2>; rel="next"' },
            })),
    ],
  ])('%s', async (address, answer) => {
    expect(await listAll(await openStore(address, fakeFetch(answer)), 'd')).toEqual([
      { name: 'a&b', isDirectory: false, size: 5 },
      { name: 'sub', isDirectory: true },
    ]);
  });

  test('a bucket that denies listing cannot list; a folder that the Hub lacks is empty', async () => {
    const bucket = await openStore(
      's3://bucket/t',
      fakeFetch(() => s3Error(403, 'AccessDenied')),
    );
    expect(await bucket.list('_versions')).toBeUndefined();
    const missing = () => new Response('', { status: 404, headers: { 'x-error-code': 'EntryNotFound' } });
    expect(await (await openStore('hf://datasets/o/r', fakeFetch(missing))).list('_refs')).toEqual({ entries: [] });
  });
});

describe('credentials', () => {
  test('S3 is signed again for the region that it names', async () => {
    const { fetch, requests } = fakeFetch((_url, { authorization }) =>
      authorization.includes('/eu-west-3/s3/')
        ? new Response('abc')
        : s3Error(400, 'AuthorizationHeaderMalformed', '<Region>eu-west-3</Region>'),
    );
    expect(await (await openStore('s3://bucket/t', { fetch, credentials: KEYS })).readAll('x')).toHaveLength(3);
    expect(requests[1].url).toBe('https://bucket.s3.eu-west-3.amazonaws.com/t/x');
    expect(JSON.stringify(requests)).not.toContain('SECRET');
  });

  test('requests that fail together share one refresh, each time that the token expires', async () => {
    let [issued, valid] = [0, 1];
    const credentials = vi.fn(async () => ({ ...KEYS, sessionToken: `t${++issued}` }));
    const { fetch } = fakeFetch((_url, headers) =>
      headers['x-amz-security-token'] === `t${valid}` ? new Response('abc') : s3Error(400, 'ExpiredToken'),
    );
    const store = await openStore('s3://bucket/t', { fetch, credentials });
    for (; valid <= 3; valid++) await Promise.all(['a', 'b', 'c'].map((path) => store.readAll(path)));
    expect(credentials.mock.calls.map(([{ refresh }]) => refresh)).toEqual([false, true, true]);
  });

  test('credentials are renewed before their expiration', async () => {
    const credentials = ({ refresh }) => ({ token: refresh ? 'new' : 'old', expiration: new Date(refresh ? 8e15 : 0) });
    const { fetch, requests } = fakeFetch();
    await (await openStore('gs://bucket/t', { fetch, credentials })).readAll('x');
    expect(requests).toMatchObject([{ authorization: 'Bearer new' }]);
  });

  test('wrong ones are not asked for without end, and no error repeats them', async () => {
    const credentials = vi.fn(() => KEYS);
    const denied = fakeFetch(() => s3Error(403, 'SignatureDoesNotMatch'));
    const store = await openStore('s3://bucket/t?sig=SECRET', { ...denied, credentials });
    const failing = { fetch: async (url) => Promise.reject(new TypeError(`cannot fetch ${url}`)) };
    const lost = await openStore('https://me:SECRET@host.example/t?sig=SECRET', failing);
    const errors = [];
    for (const each of [store, store, lost]) errors.push(await each.readAll('x').catch((error) => error));
    expect(errors[1].message).toMatch(/403 \(SignatureDoesNotMatch\).*credentials/);
    expect(credentials).toHaveBeenCalledTimes(2);
    for (const { stack, cause } of errors) expect(`${stack} ${cause} ${lost.location}`).not.toContain('SECRET');
  });
});

test('the Hub is asked once for a signed address, which gets no token and is replaced when it expires', async () => {
  let signature = 1;
  const part = () => new Response('ab', { status: 206 });
  const { fetch, requests } = fakeFetch((url, _headers, { method }) => {
    if (url.host === 'cdn.example')
      return url.search === `?s=${signature}` ? part() : new Response('', { status: 403 });
    if (method !== 'HEAD') return part();
    return Object.defineProperty(new Response(), 'url', { value: `https://cdn.example/x?s=${signature}` });
  });
  const store = await openStore('hf://datasets/o/r', { fetch, credentials: { token: 'SECRET' } });
  for (; signature <= 2; signature++) for (let read = 0; read < 4; read++) await store.read('x', 0, 2);
  const hosts = requests.map(({ url, method }) => (method === 'HEAD' ? 'HEAD' : url.includes('cdn') ? 'cdn' : 'hub'));
  expect(hosts.join(' ')).toBe('hub hub HEAD cdn cdn cdn hub hub HEAD cdn cdn');
  for (const { url, method, authorization, range } of requests) {
    expect(authorization).toBe(url.includes('cdn') ? undefined : 'Bearer SECRET');
    expect(range).toBe(method === 'HEAD' ? undefined : 'bytes=0-1');
  }
});
