import type { Credentials } from '../../engine/io/store-access.ts';

export interface SourceAccess {
  credentials?: Credentials;
  endpoint?: string;
  region?: string;
}

/** A new kind adds itself here with `declare module`, and its opener as `kinds/<kind>.ts`. */
export interface SourceKinds {
  url: { url: string; access?: SourceAccess };
  /** A dropped or picked folder, data file or zip. `table` is the path of one table of a database. */
  files: { name: string; files: [path: string, file: Blob][]; table?: string };
  workspace: { name: string };
}

/** Where a dataset is, as plain data that the page can send to the worker. */
export type DatasetSource = { [Kind in keyof SourceKinds]: { kind: Kind } & SourceKinds[Kind] }[keyof SourceKinds];

export type SourceOf<Kind extends keyof SourceKinds> = Extract<DatasetSource, { kind: Kind }>;

/** Query parameters that are known to hold no secret. */
const HARMLESS_QUERY = /^\?((v|ref|raw|dl|download)=[\w.-]*(&|$))*$/;

/** The address without what may be a credential: a password, or a query string such as a SAS. */
export function publicUrl(url: string): string {
  const [, place = '', query = ''] = /^([^?#]*)(\?[^#]*)?/.exec(url) ?? [];
  return place.replace(/^(?!abfs)([a-z\d]+:\/\/)[^/]*@/i, '$1') + (HARMLESS_QUERY.test(query) ? query : '');
}

/** A short title. It never holds a credential. */
export function sourceName(source: DatasetSource): string {
  if (source.kind !== 'url') return (source.kind === 'files' && source.table) || source.name;
  const name = publicUrl(source.url).replace(/\?.*/, '').split('/').findLast(Boolean) ?? 'Dataset';
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** One table of the database that a source names. */
export function tableSource(database: DatasetSource, path: string): DatasetSource {
  if (database.kind === 'files') return { ...database, table: database.table ? `${database.table}/${path}` : path };
  if (database.kind !== 'url') return database;
  const [, place = '', query = ''] = /^([^?#]*)(\?[^#]*)?/.exec(database.url) ?? [];
  // The page of a Hugging Face repository has no path to add to.
  const folder = place
    .replace(/\/$/, '')
    .replace(/^https:\/\/(huggingface|hf)\.co\/datasets\/[^/]+\/[^/]+$/, '$&/tree/main');
  return { ...database, url: `${folder}/${path.split('/').map(encodeURIComponent).join('/')}${query}` };
}
