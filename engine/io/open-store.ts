import { LanceError } from '../errors.ts';
import { type Address, isLocal, isWeb, parseAddress } from './address.ts';
import { openWebStore } from './http/web-store.ts';
import type { Store } from './store.ts';
import type { StoreAccess } from './store-access.ts';

export const isStore = (source: unknown): source is Store =>
  typeof source === 'object' && source !== null && 'readAll' in source;

export const hasLocalFiles = (): boolean => typeof globalThis.process?.getBuiltinModule === 'function';

/** The store for a folder: a URL, a cloud address or, in Node, a path. It makes no request. */
export async function openStore(source: string | URL | Store, access: StoreAccess = {}): Promise<Store> {
  return isStore(source) ? source : openAddress(addressOf(source), access);
}

/** As `fetch` does, a browser takes a path to be relative to the page. */
export function addressOf(source: string | URL): Address {
  if (!(source instanceof URL) && (typeof source !== 'string' || source.trim() === '')) {
    throw new LanceError('invalid-input', 'Name the dataset by a URL, a path or a Store.');
  }
  const address = parseAddress(source);
  if (!isLocal(address) || hasLocalFiles() || !URL.canParse(source, globalThis.location?.href)) return address;
  return parseAddress(new URL(source, globalThis.location?.href));
}

export async function openAddress(address: Address, access: StoreAccess): Promise<Store> {
  if (isLocal(address)) {
    if (hasLocalFiles()) return new (await import('./node/node-store.ts')).NodeStore(address.path);
    throw new LanceError(
      'invalid-input',
      'A browser cannot open a path on your disk. Drop or pick the folder instead.',
    );
  }
  if (isWeb(address)) return openWebStore(address, access);
  throw new LanceError('unsupported', `Lancelet does not open ${address.scheme}:// addresses. Use https://.`);
}
