import { corrupt } from '../errors.ts';
import { type DecodeRunner, runDecodeJob } from '../file/decode-job.ts';
import { DatasetIo } from '../io/dataset-io.ts';
import type { Store } from '../io/store.ts';
import { checkLimit } from '../limits.ts';
import { describeBareFile } from './bare-file.ts';
import { checkReaderFlags } from './feature-flags.ts';
import { type Fragment, parseFragment } from './fragment.ts';
import { indicesOf, type Manifest, parseManifest } from './manifest.ts';
import { mapAhead } from './read-ahead.ts';
import { Snapshot } from './snapshot.ts';
import { TableFiles } from './table-files.ts';
import { type Located, type LocateOptions, locateDataset } from './versions/locate.ts';

export interface OpenOptions extends LocateOptions {
  /** The most that the dataset keeps of what it has read. 96 MiB by default. */
  cacheBytes?: number;
  /** Runs the decoding somewhere else, such as in a pool of workers. */
  decode?: DecodeRunner;
}

const FRAGMENTS_AT_ONCE = 32;
const MEM_WAL_NOTICE =
  'This table takes writes through a MemWAL. Recent rows may still be waiting there, and are not shown until they are merged.';

function hasMemWal(manifest: Manifest): boolean {
  try {
    return indicesOf(manifest).some(({ name }) => name === '__lance_mem_wal');
  } catch {
    // The rows do not depend on the list of indices.
    return false;
  }
}

/** Early writers left the counts out, or counted only live rows; then the files know better. */
async function recount(fragment: Fragment, files: TableFiles, signal?: AbortSignal): Promise<void> {
  const {
    deletions,
    files: [first],
  } = fragment;
  const needsRows = first && (fragment.physicalRows === 0 || !files.manifest.message.writerVersion);
  const [reader, deleted] = await Promise.all([
    needsRows ? files.openData(first, 0, signal) : undefined,
    deletions && fragment.deletedRows === 0 ? files.readDeletions(deletions, signal) : undefined,
  ]);
  fragment.physicalRows = reader?.rows ?? fragment.physicalRows;
  fragment.deletedRows = deleted?.length ?? fragment.deletedRows;
}

async function fragmentsOf(files: TableFiles, signal?: AbortSignal): Promise<Fragment[]> {
  const { message, path } = files.manifest;
  const fragments = message.fragments.map(parseFragment);
  const uncounted = fragments.filter(
    ({ physicalRows, deletions, deletedRows }) =>
      !message.writerVersion || physicalRows === 0 || (deletions && deletedRows === 0),
  );
  for await (const _ of mapAhead(uncounted, FRAGMENTS_AT_ONCE, (fragment) => recount(fragment, files, signal)));
  for (const { id, physicalRows, deletedRows } of fragments) {
    if (deletedRows > checkLimit('fragmentRows', physicalRows))
      throw corrupt(`fragment ${id} has more deletions than rows`, { file: path });
  }
  return fragments;
}

/** The version that a manifest describes, on the queue and caches of a dataset that is already open. */
export async function snapshotOf(
  io: DatasetIo,
  location: Located,
  manifest: Manifest,
  { signal, decode = runDecodeJob }: Pick<OpenOptions, 'signal' | 'decode'> = {},
): Promise<Snapshot> {
  checkReaderFlags(manifest.message.readerFeatureFlags, manifest.path);
  const files = new TableFiles(io, location, manifest);
  files.fragments = await fragmentsOf(files, signal);
  const notices = [...(location.manifest?.notices ?? []), ...(hasMemWal(manifest) ? [MEM_WAL_NOTICE] : [])];
  return new Snapshot(files, files.fragments, notices, decode);
}

export async function openSnapshot(source: string | URL | Store, options: OpenOptions = {}): Promise<Snapshot> {
  const { cacheBytes, decode = runDecodeJob, ...locating } = options;
  const { signal } = options;
  signal?.throwIfAborted();
  const io = new DatasetIo(cacheBytes);
  const location = await locateDataset(source, locating, (store) => io.queue.wrap(store));
  if (location.manifest) {
    return snapshotOf(io, location, parseManifest(location.manifest.bytes, location.manifest.path), { signal, decode });
  }
  const { manifest, fragments } = await describeBareFile(io, location.store, location.dataFile, signal);
  return new Snapshot(new TableFiles(io, location, manifest), fragments, [], decode);
}
