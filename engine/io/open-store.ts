import { invalid, LanceError } from '../errors.ts';
import { type Address, isLocal, isWeb, parseAddress, splitAddress } from './address.ts';
import { vendorAddress } from './cloud/vendor-address.ts';
import { openWebStore } from './http/web-store.ts';
import { decodePath, trimSlashes } from './paths.ts';
import type { Store } from './store.ts';
import type { StoreAccess } from './store-access.ts';
import { unlessAbsent } from './store-errors.ts';

const IN_ARCHIVE = /^(.*?\.zip)(\/.*|)$/is;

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
    throw invalid('Name the dataset by a URL, a path or a Store.');
  }
  const address = parseAddress(source);
  if (!isLocal(address) || hasLocalFiles() || !URL.canParse(source, globalThis.location?.href)) return address;
  return parseAddress(new URL(source, globalThis.location?.href));
}

export async function openAddress(place: Address, access: StoreAccess): Promise<Store> {
  const [, archivePath, inner] = IN_ARCHIVE.exec(place.path) ?? [];
  if (archivePath === undefined) return openFolder(place, access);
  const { parent, name } = splitAddress({ ...place, path: archivePath });
  const outer = await openFolder(parent, access);
  const isFolder = isLocal(place) && (await unlessAbsent(outer.size(name))) === undefined;
  if (isFolder) return openFolder(place, access);
  const { ZipStore } = await import('./zip/zip-store.ts');
  return new ZipStore(outer, name, trimSlashes(isWeb(place) ? decodePath(inner) : inner));
}

async function openFolder(place: Address, given: StoreAccess): Promise<Store> {
  if (isLocal(place)) {
    if (hasLocalFiles()) return new (await import('./node/node-store.ts')).NodeStore(place.path);
    throw invalid('A browser cannot open a path on your disk. Drop or pick the folder instead.');
  }
  const { address, region = given.region } = vendorAddress(place);
  const access = { ...given, region };
  switch (address.scheme) {
    case 'http':
    case 'https':
      return openWebStore(address, access);
    case 's3':
    case 's3a':
      return (await import('./cloud/s3-store.ts')).openS3Store(address, access);
    case 'gs':
    case 'gcs':
      return (await import('./cloud/gcs-store.ts')).openGcsStore(address, access);
    case 'az':
    case 'abfs':
    case 'abfss':
      return (await import('./cloud/azure-store.ts')).openAzureStore(address, access);
    case 'hf':
      return (await import('./cloud/hugging-face-store.ts')).openHuggingFaceStore(address, access);
  }
  const cure = 'Use https://, s3://, gs://, az:// or hf://.';
  throw new LanceError('unsupported', `Lancelet does not open ${address.scheme}:// addresses. ${cure}`);
}
