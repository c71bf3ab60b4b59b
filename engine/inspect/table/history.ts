// The versions of a table. Listing them reads no manifest; each summary reads one.
import type { Transaction } from '../../../proto/generated/transaction.js';
import { invalid, LanceError } from '../../errors.ts';
import { readTransaction } from '../../table/commit/read-transaction.ts';
import { type Manifest, parseManifest } from '../../table/manifest.ts';
import { snapshotOf } from '../../table/open-snapshot.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { findManifest } from '../../table/versions/find-manifest.ts';
import { listVersions } from '../../table/versions/list-versions.ts';
import { type Branch, listBranches, listTags, type Tag } from '../../table/versions/refs.ts';
import type { InspectOptions } from '../file/stored-file.ts';

const SUMMARY_BYTES = 600;
const MAX_DETAIL_LENGTH = 200;

export interface History {
  /** Of the open branch, oldest first. None for a bare data file. */
  versions: number[];
  /** False if the host cannot list, so that some may be missing. */
  complete: boolean;
  /** Absent if the host cannot list. */
  tags?: Tag[];
  branches?: Branch[];
}

export interface VersionSummary {
  version: number;
  /** Milliseconds since 1970. */
  time?: number;
  /** Such as "append" or "createIndex"; absent where no transaction can be read. */
  operation?: string;
  /** What the operation was about: a predicate, an index's name, a restored version. */
  detail?: string;
  writer?: string;
  rows: number;
  fragments: number;
  columns: number;
  bytes?: number;
  manifestBytes: number;
}

export async function inspectHistory({ location }: Snapshot, options: InspectOptions = {}): Promise<History> {
  if (!location.manifest) return { versions: [], complete: true, tags: [], branches: [] };
  const [{ versions, complete }, tags, branches] = await Promise.all([
    listVersions(location.store, options),
    listTags(location.root, options),
    listBranches(location.root, options),
  ]);
  return { versions: versions.map(({ version }) => version), complete, tags, branches };
}

export async function manifestAt(snapshot: Snapshot, version: number, { signal }: InspectOptions): Promise<Manifest> {
  const { store, manifest } = snapshot.location;
  if (!manifest) throw invalid('A bare data file has no versions. Open its dataset.');
  if (version === snapshot.version) return snapshot.manifest;
  const { bytes, path } = await findManifest(store, { version, signal });
  return parseManifest(bytes, path);
}

/** Another version of the same branch, on the same caches. */
export async function snapshotAt(snapshot: Snapshot, version: number, { signal }: InspectOptions): Promise<Snapshot> {
  const manifest = await manifestAt(snapshot, version, { signal });
  if (manifest === snapshot.manifest) return snapshot;
  return snapshotOf(snapshot.io, snapshot.location, manifest, { signal, decode: snapshot.decode });
}

function detailOf({ delete: deletion, createIndex, restore, rewrite, clone, tag }: Transaction): string | undefined {
  if (deletion) return deletion.predicate;
  if (restore) return `version ${restore.version}`;
  if (clone) return `from version ${clone.refVersion}`;
  if (createIndex) {
    const [added, removed] = [createIndex.newIndices, createIndex.removedIndices].map((indices) =>
      [...new Set(indices.map(({ name }) => name))].join(', '),
    );
    return added || `dropped ${removed}`;
  }
  if (!rewrite) return tag;
  const count = (side: 'oldFragments' | 'newFragments') =>
    [rewrite, ...rewrite.groups].reduce((sum, group) => sum + group[side].length, 0);
  return `${count('oldFragments')} fragments into ${count('newFragments')}`;
}

async function summarize(open: Snapshot, version: number, signal: AbortSignal): Promise<VersionSummary> {
  const { manifest, rowCount, fragments, fields, dataBytes } = await snapshotAt(open, version, { signal });
  const { timestamp, writerVersion: writer } = manifest.message;
  // A version stands without its transaction; the transaction's own view reports the damage.
  const transaction = await readTransaction(open.location.store, manifest, { signal }).catch((error) => {
    if (!(error instanceof LanceError && error.code === 'corrupt')) throw error;
  });
  return {
    version,
    time: timestamp ? timestamp.seconds * 1000 + Math.floor(timestamp.nanos / 1e6) : undefined,
    operation: transaction?.operation,
    detail: (transaction && detailOf(transaction)?.slice(0, MAX_DETAIL_LENGTH)) || undefined,
    writer: writer
      ? `${writer.library} ${writer.version}${writer.prerelease ? `-${writer.prerelease}` : ''}`
      : undefined,
    rows: rowCount,
    fragments: fragments.length,
    columns: fields.length,
    bytes: dataBytes,
    manifestBytes: manifest.bytes.length,
  };
}

export async function inspectVersion(
  snapshot: Snapshot,
  version: number,
  { signal }: InspectOptions = {},
): Promise<VersionSummary> {
  const summary = await snapshot.io.objects.get(`version ${snapshot.location.store.location} ${version}`, signal, {
    load: (shared) => summarize(snapshot, version, shared),
    bytesOf: () => SUMMARY_BYTES,
  });
  return { ...summary };
}
