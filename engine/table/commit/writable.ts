// Whether a table may be changed at all, and in which file format.
import { invalid, LanceError } from '../../errors.ts';
import type { WritableFormat } from '../../file/write/settings.ts';
import { isWritable, type Store, type WritableStore } from '../../io/store.ts';
import { type Feature, flagOf, hasFeature, unknownFlags } from '../feature-flags.ts';
import { indicesOf, type Manifest } from '../manifest.ts';
import type { Snapshot } from '../snapshot.ts';

/** An open table. A `Dataset` is one. */
export interface OpenTable {
  readonly snapshot: Snapshot;
}

export const WRITE_FORMATS = ['2.0', '2.1', '2.2'];

export const MEM_WAL_INDEX = '__lance_mem_wal';

/** Each asks for upkeep in every commit that we do not do. */
const REFUSED_FEATURES: Feature[] = ['data overlays', 'fragment tree', 'clustering and object metadata'];

/** Tables from before the manifest named a format have a flag for 2.0, and are legacy without it. */
export function formatOf({ message }: Manifest): string {
  return message.dataFormat?.version ?? (hasFeature(message.writerFeatureFlags, 'format 2 marker') ? '2.0' : '0.1');
}

function readOnly({ location }: Store): LanceError {
  const cure = 'Work on a copy, or open it from a local folder or a writable store.';
  return invalid(`${location} is read-only. ${cure}`);
}

export function asWritable(store: Store): WritableStore {
  if (isWritable(store)) return store;
  throw readOnly(store);
}

/** Why a writer must leave a version alone, wherever it is stored. */
export function featureRefusal(manifest: Manifest): LanceError | undefined {
  const flags = manifest.message.writerFeatureFlags | manifest.message.readerFeatureFlags;
  const [obstacle] = [
    ...unknownFlags(flags).map((flag) => `the unknown writer feature flag ${flag}`),
    ...REFUSED_FEATURES.filter((feature) => hasFeature(flags, feature)).map(
      (feature) => `"${feature}" (writer feature flag ${flagOf(feature)})`,
    ),
    ...(indicesOf(manifest).some(({ name }) => name === MEM_WAL_INDEX) ? ['a write-ahead log (MemWAL)'] : []),
  ];
  if (obstacle === undefined) return undefined;
  const message = `Lancelet does not change tables that use ${obstacle}. Change it with Lance, or write its rows to a new dataset.`;
  return new LanceError('unsupported', message, { file: manifest.path });
}

function formatRefusal(manifest: Manifest): LanceError | undefined {
  const format = formatOf(manifest);
  if (WRITE_FORMATS.includes(format)) return undefined;
  const name = format === '0.1' ? 'the legacy file format' : `file format ${format}`;
  const message = `This table is in ${name}, which Lancelet does not write. Convert a copy: write its rows to a new dataset, and change that.`;
  return new LanceError('unsupported', message, { file: manifest.path });
}

/** The store of a table that has versions, for changes that write no data file. */
export function versionedStore({ location }: Snapshot): WritableStore {
  if (location.dataFile === undefined) return asWritable(location.store);
  throw bareFile(location.dataFile);
}

function bareFile(file: string): LanceError {
  const message = 'A bare data file has no versions to add to. Write its rows to a new dataset, and change that.';
  return invalid(message, { file });
}

/** Why the table cannot be changed; undefined if it can. */
export function writeRefusal({ location, manifest }: Snapshot): LanceError | undefined {
  if (location.dataFile !== undefined) return bareFile(location.dataFile);
  const refusal = formatRefusal(manifest) ?? featureRefusal(manifest);
  return refusal ?? (isWritable(location.store) ? undefined : readOnly(location.store));
}

export function checkWritable(snapshot: Snapshot): { store: WritableStore; format: WritableFormat } {
  const refusal = writeRefusal(snapshot);
  if (refusal) throw refusal;
  return { store: asWritable(snapshot.location.store), format: formatOf(snapshot.manifest) as WritableFormat };
}
