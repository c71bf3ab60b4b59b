import type { RemoteAddress } from '../address.ts';
import { decodePath, joinPath } from '../paths.ts';

const S3_HOST = /^(?:(.+)\.)?s3(?:[.-]([a-z]{2}(?:-[a-z]+)+-\d+))?\.amazonaws\.com$/;
const HUB_PAGE =
  /^((?:datasets\/|spaces\/)?[^/]+\/[^/]+)(?:\/(?:tree|blob|resolve|raw)\/(refs\/\w+\/[^/]+|[^/]+)(?:\/(.*))?|\/viewer\b.*)?$/;
const GITHUB_PAGE = /^([^/]+\/[^/]+)\/(?:tree|blob|raw)\/(.+)$/;

/** What a pasted address on a vendor's own host stands for. Going through the vendor's API gives us a listing. */
export function vendorAddress(address: RemoteAddress): { address: RemoteAddress; region?: string } {
  const { scheme, authority: host, path, query, user } = address;
  if (scheme !== 'https' || user) return { address };
  const [first, ...rest] = decodePath(path).split('/');
  const inBucket = { authority: first, path: rest.join('/'), query };

  const hub = /^(www\.)?(huggingface|hf)\.co$/.test(host) && HUB_PAGE.exec(path);
  if (hub) {
    const revision = hub[2] && hub[2] !== 'main' ? `@${hub[2].replaceAll('/', '%2F')}` : '';
    const [authority, ...inner] = joinPath(hub[1] + revision, decodePath(hub[3] ?? '')).split('/');
    return { address: { scheme: 'hf', authority, path: inner.join('/'), query } };
  }
  const github = host === 'github.com' && GITHUB_PAGE.exec(path);
  if (github) {
    return {
      address: { scheme, authority: 'raw.githubusercontent.com', path: joinPath(github[1], github[2]), query: '' },
    };
  }
  if (first && /\.(blob|dfs)\.core\.(windows\.net|chinacloudapi\.cn|usgovcloudapi\.net)$/.test(host)) {
    return { address: { ...inBucket, scheme: 'abfss', user: first, authority: host } };
  }
  // A signature in the query holds for this very address.
  if (query !== '') return { address };
  if (first && /^storage\.(googleapis|cloud\.google)\.com$/.test(host))
    return { address: { scheme: 'gs', ...inBucket } };
  const [s3, bucket, region] = S3_HOST.exec(host) ?? [];
  if (bucket) return { address: { scheme: 's3', authority: bucket, path: decodePath(path), query }, region };
  return s3 && first ? { address: { scheme: 's3', ...inBucket }, region } : { address };
}
