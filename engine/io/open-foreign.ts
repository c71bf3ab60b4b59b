import { LanceError } from '../errors.ts';
import { type Address, isLocal, isWeb, originOf, parseAddress, splitAddress } from './address.ts';
import { vendorAddress } from './cloud/vendor-address.ts';
import { hasLocalFiles, openAddress } from './open-store.ts';
import type { Store } from './store.ts';
import type { StoreAccess } from './store-access.ts';

/** `locateDataset` gives one. `home` is the address that the user gave, with its query string. */
export type ForeignAccess = StoreAccess & { home?: Address };

const ABSOLUTE_PATH = /^([a-z]:)?[/\\]/i;
const answers = new WeakMap<StoreAccess, Map<string, Promise<boolean>>>();

/** The store for a folder that a dataset names by an absolute path or URI. */
export async function openForeign(from: Store, uri: string, access: ForeignAccess = {}): Promise<Store> {
  return follow(from, parseAddress(uri), access);
}

/** As `openForeign`, for one file. */
export async function openForeignFile(
  from: Store,
  uri: string,
  access: ForeignAccess = {},
): Promise<{ store: Store; path: string }> {
  const { parent, name } = splitAddress(parseAddress(uri));
  return { store: await follow(from, parent, access), path: name };
}

async function follow(from: Store, target: Address, access: ForeignAccess): Promise<Store> {
  const home = access.home ?? parseAddress(from.location);
  if (isLocal(target)) {
    const isOnThisMachine = hasLocalFiles() && !from.remote && isLocal(home) && ABSOLUTE_PATH.test(from.location);
    if (isOnThisMachine && ABSOLUTE_PATH.test(target.path)) return openAddress(target, {});
    const message = `The dataset refers to ${target.path} on the machine that wrote it, which cannot be read from here.`;
    throw new LanceError('not-found', `${message} Put those files beside the dataset, or make a full copy of it.`);
  }
  // An https address on a vendor's host stands for a bucket, and each bucket counts as an origin.
  const { address, region = access.region } = vendorAddress(target);
  const origin = originOf(address);
  const own = isLocal(home) ? undefined : vendorAddress(home).address;
  if (own && origin === originOf(own)) {
    const withSecrets = { ...address, user: address.user ?? own.user, query: address.query || own.query };
    return openAddress(withSecrets, { ...access, region });
  }
  // Another bucket of an S3-compatible service is on the same server as the first.
  const endpoint = !isWeb(target) && target.scheme === home.scheme ? access.endpoint : undefined;
  const { confirmOrigin, confirmDownload, stallTimeoutMs, fetch } = access;
  if (await isAllowed(origin, access)) return openAddress(target, { endpoint, confirmDownload, stallTimeoutMs, fetch });
  const cure = confirmOrigin ? 'Open it again and allow that.' : 'Pass confirmOrigin to allow that.';
  throw new LanceError(
    'network',
    `The dataset refers to files at another origin, ${origin}, and they were not fetched. ${cure}`,
  );
}

function isAllowed(origin: string, access: StoreAccess): Promise<boolean> {
  const known = answers.get(access) ?? new Map<string, Promise<boolean>>();
  const answer = known.get(origin) ?? Promise.resolve(access.confirmOrigin?.({ origin }) ?? false);
  answers.set(access, known.set(origin, answer));
  answer.catch(() => known.delete(origin));
  return answer;
}
