import { LanceError } from '../../errors.ts';
import type { Store } from '../../io/store.ts';
import { unlessAbsent } from '../../io/store-errors.ts';
import { type ManifestName, type ManifestNaming, manifestPath, NAMINGS } from './manifest-name.ts';

/** Browsers open six connections to a host. */
const FAN_OUT = 6;
/** Clean-up spares tagged versions, so a missing one may be a gap. This many in a row count as the end. */
const GAP = 24;
const MAX_PROBES = 600;
const PROBE_BYTES = 16 * 1024;

const run = (first: number, count: number) => Array.from({ length: count }, (_, index) => first + index);

/** Past the first 64, versions a quarter apart find a dataset that has kept the last fifth of its history. */
const FAR_VERSIONS = run(1, 33).map((step) => Math.round(64 * 1.25 ** step));

/** Looks for manifests by name, on a host that cannot list them. */
export class VersionProbe {
  readonly #store: Store;
  readonly #signal?: AbortSignal;
  readonly #seen = new Map<string, boolean>();

  constructor(store: Store, signal?: AbortSignal) {
    this.#store = store;
    this.#signal = signal;
  }

  /** Some manifest, trying the versions after a stale hint first. */
  async findAny(hint?: number): Promise<ManifestName | undefined> {
    const waves = [...(hint === undefined ? [] : [run(hint + 2, GAP)]), [1], run(2, 15), run(17, 48), FAR_VERSIONS];
    for (const versions of waves) {
      const found = await Promise.all(NAMINGS.map((naming) => this.#highest(versions, naming)));
      const best = found.filter((name) => name !== undefined).sort((a, b) => b.version - a.version)[0];
      if (best) return best;
    }
    return undefined;
  }

  /** The end of the unbroken run of versions that starts at one that exists. */
  async climb(from: ManifestName): Promise<ManifestName> {
    let top = from;
    let missing: number | undefined;
    for (let reach = 1; missing !== top.version + 1; reach *= FAN_OUT) {
      const step = missing === undefined ? reach : Math.ceil((missing - top.version) / (FAN_OUT + 1));
      const versions = run(1, FAN_OUT)
        .map((index) => top.version + index * step)
        .filter((version) => missing === undefined || version < missing);
      if (!versions.every(Number.isSafeInteger)) throw endless(this.#store);
      top = (await this.#highest(versions, top.naming)) ?? top;
      missing = versions.find((version) => version > top.version) ?? missing;
    }
    return top;
  }

  /** As `climb`, but it looks beyond gaps too. */
  async climbOverGaps(from: ManifestName): Promise<ManifestName> {
    for (let start = from; ; ) {
      const top = await this.climb(start);
      const beyond = await this.#highest(run(top.version + 2, GAP), top.naming);
      if (!beyond) return top;
      start = beyond;
    }
  }

  /** The start of the unbroken run of versions that ends at one that exists. */
  async descend({ version, naming }: ManifestName): Promise<number> {
    let [missing, oldest] = [0, version];
    while (oldest - missing > 1) {
      const step = Math.ceil((oldest - missing) / (FAN_OUT + 1));
      const versions = run(0, FAN_OUT + 1)
        .map((index) => missing + 1 + index * step)
        .filter((candidate) => candidate < oldest);
      const exists = await this.exist(versions, naming);
      missing = versions[exists.lastIndexOf(false)] ?? missing;
      oldest = versions[exists.lastIndexOf(false) + 1] ?? oldest;
    }
    return oldest;
  }

  exist(versions: number[], naming: ManifestNaming): Promise<boolean[]> {
    return Promise.all(versions.map((version) => this.#exists(manifestPath({ version, naming }))));
  }

  async #highest(versions: number[], naming: ManifestNaming): Promise<ManifestName | undefined> {
    const index = (await this.exist(versions, naming)).lastIndexOf(true);
    return index < 0 ? undefined : { version: versions[index], naming };
  }

  async #exists(path: string): Promise<boolean> {
    const known = this.#seen.get(path);
    if (known !== undefined) return known;
    if (this.#seen.size >= MAX_PROBES) throw endless(this.#store);
    const exists = await hasManifest(this.#store, path, this.#signal);
    this.#seen.set(path, exists);
    return exists;
  }
}

/** It asks for no range, which is the request that hosts get wrong least. A large file is not read to its end. */
async function hasManifest(store: Store, path: string, signal?: AbortSignal): Promise<boolean> {
  try {
    return (await unlessAbsent(store.readAll(path, { signal, maxBytes: PROBE_BYTES }))) !== undefined;
  } catch (error) {
    if (error instanceof LanceError && error.code === 'limit') return true;
    throw error;
  }
}

function endless({ location }: Store): LanceError {
  return new LanceError('limit', `The search for the newest version of ${location} found no end. Enter a version.`);
}
