// Works out what clean-up would remove. The order of its three looks matters: files, then markers, then manifests.
// A listed file's write has either a marker still, or has committed by the time the manifests are listed.

import { sumOf } from '../../arrow/sum.ts';
import { MS_PER_DAY } from '../../arrow/time-units.ts';
import { invalid, LanceError } from '../../errors.ts';
import type { StoreOptions } from '../../io/store.ts';
import { unlessAbsent } from '../../io/store-errors.ts';
import { checkPositive } from '../../table/commit/check-options.ts';
import { writeIdIn } from '../../table/commit/pending-write.ts';
import type { OpenTable } from '../../table/commit/writable.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { branchStore } from '../../table/versions/branch-store.ts';
import { parseManifestName, VERSIONS_FOLDER } from '../../table/versions/manifest-name.ts';
import { listBranches, listTags } from '../../table/versions/refs.ts';
import { runInParallel } from '../run-in-parallel.ts';
import { findPendingWrites, type PendingWrites } from './pending-writes.ts';
import { entriesOf, listFiles, ownerOf, REQUESTS_AT_ONCE, readManifests, referencesOf } from './references.ts';

export interface CleanupOptions extends StoreOptions {
  /** Versions made after this stay. 14 days ago by default, or now if `keepVersions` is given. */
  olderThan?: Date;
  /** So many of the newest versions stay. The newest always does. */
  keepVersions?: number;
  /** A write that may be running elsewhere counts as dead if it began before this. 7 days ago by default. */
  abandonedBefore?: Date;
  /** Also removes files that no version and no write of ours accounts for. Only safe while nobody else writes. */
  deleteUnverified?: boolean;
}

export interface CleanupFile {
  path: string;
  bytes: number;
  /** Only removed versions need it, a write that died left it, or nothing accounts for it. */
  kind: 'old' | 'leftover' | 'unverified';
}

/** Plain data. */
export interface CleanupPreview {
  /** Oldest first. One without `keptBecause` goes. */
  versions: { version: number; createdAt: string; keptBecause?: string }[];
  /** What goes, manifests included. */
  files: CleanupFile[];
  bytesFreed: number;
  /** What stays although no version needs it, since `deleteUnverified` is off. */
  unverified: CleanupFile[];
  /** The ids of the writes that died, whose markers go too. */
  abandonedWrites: string[];
}

function timeOf(name: string, date: Date | undefined, fallback: number): number {
  if (date === undefined) return fallback;
  if (date instanceof Date && !Number.isNaN(date.getTime())) return date.getTime();
  throw invalid(`"${name}" is ${date}. Give a Date.`);
}

export const deadlineOf = ({ abandonedBefore }: CleanupOptions) =>
  timeOf('abandonedBefore', abandonedBefore, Date.now() - 7 * MS_PER_DAY);

/** Detached versions included. */
export async function manifestPaths(store: Snapshot['location']['store'], signal?: AbortSignal): Promise<string[]> {
  const names = (await entriesOf(store, VERSIONS_FOLDER, signal)).map(({ name }) => name);
  return names.filter((name) => /^d?\d+\.manifest$/.test(name)).map((name) => `${VERSIONS_FOLDER}/${name}`);
}

const versionAt = (path: string) => parseManifestName(path.slice(VERSIONS_FOLDER.length + 1))?.version;

/** The versions that tags and branches hold on to, and the files that other branches borrow. */
async function readRefs({ location: { root, branch }, io }: Snapshot, signal?: AbortSignal) {
  const [tags = [], branches = []] = await Promise.all([listTags(root, { signal }), listBranches(root, { signal })]);
  const held = new Map<number, string>();
  const borrowed = new Set<string>();
  for (const { name, parentBranch, parentVersion } of branches.filter(({ name }) => name !== branch)) {
    if (parentBranch === branch) held.set(parentVersion, `the branch "${name}" starts here`);
    const store = io.queue.wrap(branchStore(root, name));
    for await (const manifest of readManifests(store, await manifestPaths(store, signal), signal)) {
      for (const owner of referencesOf(manifest).based) borrowed.add(owner);
    }
  }
  for (const tag of tags) if (tag.branch === branch) held.set(tag.version, `tagged "${tag.name}"`);
  return { held, borrowed };
}

async function sortVersions(snapshot: Snapshot, writes: PendingWrites, options: CleanupOptions) {
  const { keepVersions, olderThan, signal } = options;
  const { store } = snapshot.location;
  const cutoff = timeOf('olderThan', olderThan, keepVersions ? Number.POSITIVE_INFINITY : Date.now() - 14 * MS_PER_DAY);
  const paths = await manifestPaths(store, signal);
  const numbers = paths.flatMap((path) => versionAt(path) ?? []).sort((a, b) => b - a);
  const { held, borrowed: needed } = await readRefs(snapshot, signal);
  const reasonToKeep = (version: number, time: number) => {
    if (version === numbers[0]) return 'the newest version';
    if (held.has(version)) return held.get(version);
    if (writes.versions.has(version)) return 'a write in progress needs it';
    if (keepVersions && version > (numbers[keepVersions] ?? -1)) return `among the newest ${keepVersions}`;
    return time > cutoff ? 'too recent' : undefined;
  };
  const versions: CleanupPreview['versions'] = [];
  const manifests: CleanupFile[] = [];
  const released = new Set<string>();
  for await (const manifest of readManifests(store, paths, signal)) {
    const { path, bytes, message } = manifest;
    const version = versionAt(path);
    const created = new Date((message.timestamp?.seconds ?? 0) * 1000 + (message.timestamp?.nanos ?? 0) / 1e6);
    const keptBecause = version === undefined ? 'detached' : reasonToKeep(version, created.getTime());
    if (version !== undefined) versions.push({ version, createdAt: created.toJSON() ?? '', keptBecause });
    const { own, based } = referencesOf(manifest);
    if (keptBecause === undefined) manifests.push({ path, bytes: bytes.length, kind: 'old' });
    for (const owner of own) (keptBecause === undefined ? released : needed).add(owner);
    // A base path may lead back to this very table.
    if (keptBecause !== undefined) for (const owner of based) needed.add(owner);
  }
  return { versions: versions.sort((a, b) => a.version - b.version), manifests, needed, released };
}

/** Says what `cleanupOldVersions` would remove with the same options. It changes nothing. */
export async function previewCleanup({ snapshot }: OpenTable, options: CleanupOptions = {}): Promise<CleanupPreview> {
  const { keepVersions, deleteUnverified, signal } = options;
  const { store, dataFile } = snapshot.location;
  if (dataFile !== undefined) throw invalid('A bare data file has no versions. Open its dataset.');
  checkPositive({ keepVersions });
  const stored = await listFiles(store, signal);
  const writes = await findPendingWrites(store, deadlineOf(options), signal);
  const { versions, manifests, needed, released } = await sortVersions(snapshot, writes, options);
  if (versions.length === 0)
    throw new LanceError('not-found', `${store.location} has no versions any more. Open it again.`);
  const spare = stored.filter(({ path }) => !needed.has(ownerOf(path)) && !writes.live.has(writeIdIn(path) ?? ''));
  const sized = await runInParallel(spare, { concurrency: REQUESTS_AT_ONCE, signal }, async ({ path, size }) => {
    const isLeftover = writes.dead.has(writeIdIn(path) ?? '');
    const kind = released.has(ownerOf(path)) ? 'old' : isLeftover ? 'leftover' : 'unverified';
    return { path, bytes: size ?? (await unlessAbsent(store.size(path, { signal }))) ?? 0, kind } as const;
  });
  const stays = ({ kind }: CleanupFile) => kind === 'unverified' && !deleteUnverified;
  const files = [...manifests, ...sized.filter((file) => !stays(file))];
  const bytesFreed = sumOf(files, ({ bytes }) => bytes);
  return { versions, files, bytesFreed, unverified: sized.filter(stays), abandonedWrites: [...writes.dead] };
}
