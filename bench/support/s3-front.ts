// lancedb has no plain HTTP store, so to count its requests the table host also answers the one S3 listing it needs.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { loadLancedb } from '../../e2e/interop/lancedb.ts';
import { tablesFolder } from '../../e2e/interop/large-tables.ts';

const BUCKET = 'tables';

export function s3Intercept(request, response) {
  if (!request.url.startsWith(`/${BUCKET}`)) return false;
  const prefix = new URL(request.url, 'http://localhost').searchParams.get('prefix');
  request.url = request.url.slice(BUCKET.length + 1);
  if (prefix === null) return false;
  const folder = join(tablesFolder, prefix);
  const entries = (existsSync(folder) ? readdirSync(folder) : []).map((name) => {
    const { size, mtime } = statSync(join(folder, name));
    const facts = `<Size>${size}</Size><LastModified>${mtime.toISOString()}</LastModified>`;
    return `<Contents><Key>${prefix}${name}</Key>${facts}</Contents>`;
  });
  response.end(`<ListBucketResult>${entries.join('')}</ListBucketResult>`);
  return true;
}

/** With keys and a region given, lancedb asks no other host for them. */
export async function openOverS3(host, name) {
  const storageOptions = {
    aws_endpoint: host.url,
    aws_region: 'us-east-1',
    aws_access_key_id: 'unused',
    aws_secret_access_key: 'unused',
    allow_http: 'true',
  };
  process.env.AWS_EC2_METADATA_DISABLED = 'true';
  return (await loadLancedb().connect(`s3://${BUCKET}`, { storageOptions })).openTable(name);
}
