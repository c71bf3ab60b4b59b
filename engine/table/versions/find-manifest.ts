import { invalid, isNotFound, LanceError } from '../../errors.ts';
import { listAll } from '../../io/listing.ts';
import type { Listing, Store, StoreOptions } from '../../io/store.ts';
import { RefusedError, unlessAbsent } from '../../io/store-errors.ts';
import { LIMITS } from '../../limits.ts';
import { readJson } from './json-file.ts';
import { checkManifestBytes } from './manifest-damage.ts';
import {
  HINT_PATH,
  isVersion,
  LATEST_COPY_PATH,
  type ManifestName,
  manifestPath,
  manifestsAmong,
  NAMINGS,
  VERSIONS_FOLDER,
} from './manifest-name.ts';
import { VersionProbe } from './probe-versions.ts';

export interface FoundManifest extends ManifestName {
  path: string;
  bytes: Uint8Array;
  /** The host has no listing and no hint, so a newer version may lie beyond a gap. */
  guessed: boolean;
  notices: string[];
}

/** There is no manifest to be seen. `locateDataset` goes on to find out what is there instead. */
export class NoDatasetError extends LanceError {
  constructor({ location }: Store, wasProbed: boolean) {
    const cure = wasProbed
      ? 'Check the address. The host does not list its files, so if old versions were cleaned up, enter a version.'
      : 'Open the folder that has _versions in it.';
    super('not-found', `There is no Lance dataset at ${location}. ${cure}`);
  }
}

/** Reads the manifest of a version, by default the newest. `onProbing` tells that the quick ways have failed. */
export async function findManifest(
  store: Store,
  { version, signal, onProbing }: StoreOptions & { version?: number; onProbing?(): void } = {},
): Promise<FoundManifest> {
  if (version !== undefined && !isVersion(version)) {
    throw invalid(`${version} is not a version. Give a whole number or the name of a tag.`);
  }
  const found =
    version === undefined ? await findLatest(store, signal, onProbing) : await readVersion(store, version, signal);
  if (!found) throw await missingVersion(store, version ?? 0, signal);
  checkManifestBytes(found.bytes, found.path, found.version);
  return found;
}

async function findLatest(store: Store, signal?: AbortSignal, onProbing?: () => void): Promise<FoundManifest> {
  const hinted = store.remote ? readHint(store, signal) : undefined;
  // A listing makes the hint needless, and then its failure does not matter.
  hinted?.catch(() => undefined);
  const listing = await store.list?.(VERSIONS_FOLDER, { signal }).catch(async (error) => {
    if (!(error instanceof LanceError) || (await hinted) === undefined) throw error;
  });
  if (listing) {
    const found = (await fromListing(store, listing, signal)) ?? (await readLatestCopy(store, signal));
    if (found) return found;
    throw new NoDatasetError(store, false);
  }
  const hint = await (hinted ?? readHint(store, signal));
  const found = hint === undefined ? undefined : await readOnwards(store, hint, NAMINGS, signal);
  if (found) return found;
  onProbing?.();
  return guess(store, hint, signal);
}

async function readHint(store: Store, signal?: AbortSignal): Promise<number | undefined> {
  const version = (await readJson(store, HINT_PATH, { signal }))?.version;
  return isVersion(version) ? version : undefined;
}

async function fromListing(store: Store, first: Listing, signal?: AbortSignal): Promise<FoundManifest | undefined> {
  const head = manifestsAmong(first.entries).at(-1);
  const isSorted = first.entries.every(({ name }, index, all) => index === 0 || all[index - 1].name < name);
  // In a sorted listing the newest `v2` name comes first, which saves reading the other pages.
  if (first.nextPageToken !== undefined && head?.naming === 'v2' && isSorted) {
    return (await readOnwards(store, head.version, ['v2'], signal)) ?? readManifest(store, head, signal);
  }
  const newest = manifestsAmong((await listAll(store, VERSIONS_FOLDER, { signal, first })) ?? []).at(-1);
  return newest && readManifest(store, newest, signal);
}

/** Reads a version and asks for the next in the same round trip. */
async function readOnwards(
  store: Store,
  version: number,
  namings: typeof NAMINGS,
  signal?: AbortSignal,
): Promise<FoundManifest | undefined> {
  const [current, next] = await Promise.all([0, 1].map((step) => readVersion(store, version + step, signal, namings)));
  if (!next) return current;
  const newest = await new VersionProbe(store, signal).climb(next);
  return newest.version === next.version ? next : readManifest(store, newest, signal);
}

async function guess(store: Store, hint: number | undefined, signal?: AbortSignal): Promise<FoundManifest> {
  const probe = new VersionProbe(store, signal);
  const copy = await readLatestCopy(store, signal);
  const start = copy ?? (await probe.findAny(hint));
  if (!start) throw (await refusalOf(store, signal)) ?? new NoDatasetError(store, true);
  const newest = await probe.climbOverGaps(start);
  const found = newest.version === copy?.version ? copy : await readManifest(store, newest, signal);
  const notice = `Version ${found.version} is a guess: the host does not list its files and has no usable version hint, so a newer one may exist.`;
  return { ...found, guessed: true, notices: [notice] };
}

async function readManifest(store: Store, name: ManifestName, signal?: AbortSignal): Promise<FoundManifest> {
  const { version, naming } = name;
  const path = manifestPath(name);
  const bytes = await store.readAll(path, { signal, maxBytes: LIMITS.metadataBytes.max });
  return { version, naming, path, bytes, guessed: false, notices: [] };
}

async function readVersion(store: Store, version: number, signal?: AbortSignal, namings = NAMINGS) {
  const reads = namings.map((naming) => unlessAbsent(readManifest(store, { version, naming }, signal)));
  return (await Promise.all(reads)).find((found) => found !== undefined);
}

async function readLatestCopy(store: Store, signal?: AbortSignal): Promise<FoundManifest | undefined> {
  const bytes = await unlessAbsent(store.readAll(LATEST_COPY_PATH, { signal, maxBytes: LIMITS.metadataBytes.max }));
  const version = bytes && (await import('./manifest-version.ts')).versionIn(bytes);
  if (!bytes || version === undefined) return undefined;
  return { version, naming: 'v1', path: LATEST_COPY_PATH, bytes, guessed: false, notices: [] };
}

/** When no file at all can be read, the way in which the host refuses one is the cause. */
export async function refusalOf(store: Store, signal?: AbortSignal): Promise<RefusedError | undefined> {
  if ((await readHint(store, signal)) !== undefined) return undefined;
  try {
    await store.size(manifestPath({ version: 1, naming: 'v1' }), { signal });
  } catch (error) {
    if (error instanceof RefusedError) return error;
    if (!isNotFound(error)) throw error;
  }
  return undefined;
}

async function missingVersion(store: Store, version: number, signal?: AbortSignal): Promise<LanceError> {
  const listed = await listAll(store, VERSIONS_FOLDER, { signal });
  const known = manifestsAmong(listed ?? []);
  if (listed && known.length === 0) return new NoDatasetError(store, false);
  const refusal = !listed && (await refusalOf(store, signal));
  if (refusal) return refusal;
  const cure = listed
    ? `The oldest is ${known[0].version} and the newest is ${known.at(-1)?.version}.`
    : 'Try another.';
  const message = `${store.location} has no version ${version}: it was cleaned up or never written. ${cure}`;
  return new LanceError('not-found', message, { file: manifestPath({ version, naming: known[0]?.naming ?? 'v1' }) });
}
