import { invalid } from '../../errors.ts';
import type { HttpClient } from '../http/http-client.ts';
import { HttpStore } from '../http/http-store.ts';
import { unescapeMarkup } from '../http/markup.ts';
import { readListing } from '../http/read-listing.ts';
import { checkPath, joinPath } from '../paths.ts';
import type { ListEntry, Store } from '../store.ts';

export interface KeyPage {
  /** Whole keys. A folder's ends in a slash. */
  keys: { key: string; size?: number }[];
  nextPageToken?: string;
}

export interface BucketApi {
  objectUrl(key: string): string;
  listUrl(prefix: string, pageToken: string | undefined): string;
  /** Undefined if the answer is no listing. */
  parseList(body: string, headers: Headers): KeyPage | undefined;
}

/** The keys under `root` in a service that lists by prefix. */
export function bucketStore(client: HttpClient, root: string, api: BucketApi): Store {
  return new HttpStore(client, {
    urlOf: (path) => api.objectUrl(joinPath(root, checkPath(path))),
    async list(directory, { signal, pageToken }) {
      const prefix = joinPath(root, checkPath(directory)).replace(/.$/s, '$&/');
      const answer = await readListing(client, api.listUrl(prefix, pageToken), { file: directory, signal });
      if (answer === 'empty') return { entries: [] };
      const page = answer && api.parseList(answer.body, answer.headers);
      if (!page) return undefined;
      const entries = page.keys.flatMap(({ key, size }): ListEntry[] => {
        const child = key.startsWith(prefix) && /^([^/]+)(\/?)$/.exec(key.slice(prefix.length));
        if (!child) return [];
        return [child[2] ? { name: child[1], isDirectory: true } : { name: child[1], isDirectory: false, size }];
      });
      return { entries, nextPageToken: page.nextPageToken || undefined };
    },
  });
}

/** Spaces become %20, as signatures want, and what has no value is left out. */
export function queryOf(parameters: Record<string, string | undefined>): string {
  const pairs = Object.entries(parameters).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return new URLSearchParams(pairs).toString().replaceAll('+', '%20');
}

/** The content of each element of this name. */
export function elementsOf(xml: string, name: string): string[] {
  return xml
    .split(`<${name}>`)
    .slice(1)
    .map((rest) => rest.split(`</${name}>`, 1)[0]);
}

export function textOf(xml: string, name: string): string {
  return unescapeMarkup(elementsOf(xml, name)[0] ?? '');
}

/** Without a slash at its end. */
export function checkEndpoint(endpoint: string): string {
  const text = endpoint.includes('://') ? endpoint : `https://${endpoint}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return `${url.origin}${url.pathname.replace(/\/$/, '')}`;
  throw invalid('The endpoint is not a valid address. Write it as https://host or https://host:port.');
}

/** A bucket's name becomes part of a host's name, so it must not be able to change the host. */
export function checkName(name: string, what: string): string {
  if (/^[\w$][\w.-]*$/.test(name)) return name;
  throw invalid(`The address names no valid ${what}. Check it for typos.`);
}
