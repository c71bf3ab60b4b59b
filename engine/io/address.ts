import { invalid } from '../errors.ts';
import { decodePath } from './paths.ts';

/** A place on the network, taken apart without re-encoding its query. */
export interface RemoteAddress {
  scheme: string;
  /** The host and port, or the bucket. */
  authority: string;
  /** What stood before an `@`: a user and password, or an Azure container. */
  user?: string;
  /** Decoded for a bucket; still percent-encoded for http(s). It has no slash at either end. */
  path: string;
  /** Without the `?`. It may hold a credential. */
  query: string;
}

export type Address = RemoteAddress | { scheme: 'file'; path: string };

const URI = /^([a-z][a-z\d+.-]+):\/\/(?:([^/?#]*)@)?([^/?#]*)([^?#]*)(?:\?([^#]*))?/i;

export const isLocal = (address: Address): address is Exclude<Address, RemoteAddress> => address.scheme === 'file';
export const isWeb = ({ scheme }: Address): boolean => scheme === 'http' || scheme === 'https';

/** Anything without a scheme is a path on this machine. */
export function parseAddress(source: string | URL): Address {
  const text = String(source);
  const match = URI.exec(text.trim());
  if (!match) return { scheme: 'file', path: text };
  const [whole, schemeText, user, authority, path, query = ''] = match;
  const scheme = schemeText.toLowerCase();
  if (scheme === 'file' || scheme === 'file-object-store') {
    return { scheme: 'file', path: decodePath(path).replace(/^\/(?=[a-z]:)/i, '') };
  }
  const inner = (slashed: string) => slashed.replace(/^\//, '').replace(/(?<!\/)\/+$/, '');
  if (scheme !== 'http' && scheme !== 'https') return { scheme, authority, user, path: inner(decodePath(path)), query };
  if (!URL.canParse(whole)) throw invalid('That is not a valid address. Check it for typos.');
  const url = new URL(whole);
  return { scheme, authority: url.host, user, path: inner(url.pathname), query };
}

export function originOf({ scheme, authority }: RemoteAddress): string {
  return scheme === 'hf' ? 'hf://' : `${scheme}://${authority}`;
}

/** The folder that holds a file, and the file's name. */
export function splitAddress<T extends Address>(address: T): { parent: T; name: string } {
  const match = (isLocal(address) ? /^(.*[/\\])?([^/\\]*)$/s : /^(?:(.*)\/)?([^/]*)$/s).exec(address.path);
  const [, folder = isLocal(address) ? '.' : '', name = ''] = match ?? [];
  return { parent: { ...address, path: folder }, name: isWeb(address) ? decodePath(name) : name };
}
