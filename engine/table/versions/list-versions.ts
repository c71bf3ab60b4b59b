import { listAll } from '../../io/listing.ts';
import type { Store, StoreOptions } from '../../io/store.ts';
import { findManifest } from './find-manifest.ts';
import { type ManifestName, manifestPath, manifestsAmong, VERSIONS_FOLDER } from './manifest-name.ts';
import { VersionProbe } from './probe-versions.ts';
import { readPublishedIndex } from './published-index.ts';

/** The most versions that are named on the word of an index file or of probes. */
const MAX_VERSIONS = 1_000_000;
/** How many of the first versions are looked for one by one, since clean-up spares those with tags. */
const EARLY_VERSIONS = 32;

export interface VersionList {
  /** Oldest first. */
  versions: (ManifestName & { path: string })[];
  /** False if they were found by probing: some may be left out, and some may be gone. */
  complete: boolean;
}

export async function listVersions(store: Store, options: StoreOptions = {}): Promise<VersionList> {
  const withPath = (name: ManifestName) => ({ ...name, path: manifestPath(name) });
  const entries = await listAll(store, VERSIONS_FOLDER, options);
  if (entries) return { versions: manifestsAmong(entries).map(withPath), complete: true };

  const [newest, index] = await Promise.all([findManifest(store, options), readPublishedIndex(store, options)]);
  const published = index?.versions.at(-1)?.[1];
  const runs: [number, number][] =
    index && published !== undefined
      ? [...index.versions, [published + 1, newest.version]]
      : await probeRuns(new VersionProbe(store, options.signal), newest);
  const numbers: number[] = [];
  for (const [first, last] of runs.reverse()) {
    const below = Math.min(last, (numbers.at(-1) ?? newest.version + 1) - 1);
    for (let version = below; version >= first && numbers.length < MAX_VERSIONS; version--) numbers.push(version);
  }
  return {
    versions: numbers.reverse().map((version) => withPath({ version, naming: newest.naming })),
    complete: published !== undefined && numbers.length < MAX_VERSIONS,
  };
}

async function probeRuns(probe: VersionProbe, newest: ManifestName): Promise<[number, number][]> {
  const oldest = await probe.descend(newest);
  const early = Array.from({ length: Math.min(oldest - 1, EARLY_VERSIONS) }, (_, index) => index + 1);
  const exists = await probe.exist(early, newest.naming);
  const spared = early.filter((_, index) => exists[index]).map((version): [number, number] => [version, version]);
  return [...spared, [oldest, newest.version]];
}
