// Gathers what planners need to know of a version. It reads no data.
import type * as proto from '../../../proto/generated/table.js';
import { flattenFields } from '../../arrow/field.ts';
import { decodeRoaring } from '../../encodings/roaring.ts';
import { invalid, isNotFound, locateError } from '../../errors.ts';
import type { StoreOptions } from '../../io/store.ts';
import { checkOut } from '../../table/commit/check-out.ts';
import { nextFragmentId } from '../../table/commit/next-manifest.ts';
import { MEM_WAL_INDEX, type OpenTable } from '../../table/commit/writable.ts';
import type { FragmentFile } from '../../table/fragment.ts';
import { hasStableRowIds } from '../../table/lineage/read-lineage.ts';
import { indicesOf } from '../../table/manifest.ts';
import { mapAhead } from '../../table/read-ahead.ts';
import { followMoves, REUSE_INDEX, readMoves } from '../../table/row-moves.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import type { FragmentSummary, IndexSummary, TableSummary } from './planner.ts';

const SIZES_AT_ONCE = 32;
/** Footer and schema, then the metadata and padding of a column with one page. */
const [FILE_BYTES, COLUMN_BYTES] = [100, 190];
/** Row ids, and the versions in which rows were created and last updated. */
const LINEAGE_FIELD_IDS = [-3, -4, -5];

export const isUserIndex = ({ name }: proto.IndexMetadata) => name !== REUSE_INDEX && name !== MEM_WAL_INDEX;

export async function listedFragments({ manifest }: Snapshot, index: proto.IndexMetadata): Promise<Set<number>> {
  try {
    return new Set(await decodeRoaring(index.fragmentBitmap));
  } catch (error) {
    throw locateError(error, { file: manifest.path });
  }
}

/** An index without a list covers what the table had when it was built; all of it, if that version is gone. */
async function fragmentsAtBuild(snapshot: Snapshot, { datasetVersion }: proto.IndexMetadata, signal?: AbortSignal) {
  const built = await checkOut(snapshot, { version: datasetVersion, signal }).catch((error) =>
    isNotFound(error) ? snapshot : Promise.reject(error),
  );
  const end = nextFragmentId(built.manifest.message);
  return new Set(snapshot.fragments.map(({ id }) => id).filter((id) => id < end));
}

async function coverageOf(snapshot: Snapshot, indices: proto.IndexMetadata[], signal?: AbortSignal) {
  const moves = (await readMoves(snapshot, signal)).flatMap(({ groups }) => groups);
  const coverage: Set<number>[] = [];
  for (const index of indices) {
    const isListed = index.fragmentBitmap.length > 0;
    const covered = await (isListed ? listedFragments(snapshot, index) : fragmentsAtBuild(snapshot, index, signal));
    followMoves(covered, moves);
    coverage.push(covered);
  }
  const shared = new Map<string, number[]>();
  return (id: number) => {
    const covering: number[] = [];
    for (let i = 0; i < coverage.length; i++) if (coverage[i].has(id)) covering.push(i);
    const key = covering.join();
    if (!shared.has(key)) shared.set(key, covering);
    return shared.get(key) ?? covering;
  };
}

/** Older manifests leave sizes out, and then the store is asked. */
async function sizesOf(snapshot: Snapshot, signal?: AbortSignal): Promise<(file: FragmentFile) => number> {
  const unsized = snapshot.fragments.flatMap(({ files }) => files.filter(({ bytes }) => bytes === 0));
  const sizes = new Map<FragmentFile, number>();
  const measure = async (file: FragmentFile) => {
    const { store, path } = await snapshot.files.locate('data', file);
    sizes.set(file, await store.size(path, { signal }));
  };
  for await (const _ of mapAhead(unsized, SIZES_AT_ONCE, measure));
  return (file) => sizes.get(file) ?? file.bytes;
}

function describeIndex({ name, indexDetails, indexVersion, fragmentBitmap }: proto.IndexMetadata): IndexSummary {
  const kind = /(\w+)IndexDetails$/.exec(indexDetails?.typeUrl ?? '')?.[1] ?? '';
  return { name, kind, formatVersion: indexVersion ?? 0, listsFragments: fragmentBitmap.length > 0 };
}

async function summarize(snapshot: Snapshot, signal?: AbortSignal): Promise<TableSummary> {
  const { manifest, version } = snapshot;
  const allIndices = indicesOf(manifest);
  const indices = allIndices.filter(isUserIndex);
  const [indicesOver, sizeOf] = await Promise.all([coverageOf(snapshot, indices, signal), sizesOf(snapshot, signal)]);
  const fields = flattenFields(snapshot.fields).filter(({ id }) => id >= 0);
  const fieldIds = new Set(fields.map(({ id }) => id));
  const fragments = snapshot.fragments.map(({ id, physicalRows, deletedRows, files }, position): FragmentSummary => {
    let [bytes, ownBytes, keepsDeadFile] = [0, 0, false];
    for (const file of files) {
      if (file.baseId === undefined) ownBytes += sizeOf(file);
      if (file.fieldIds.some((fieldId) => fieldIds.has(fieldId))) bytes += sizeOf(file);
      else keepsDeadFile ||= new Set(file.fieldIds.map((fieldId) => LINEAGE_FIELD_IDS.includes(fieldId))).size === 2;
    }
    const sizes = { bytes, ownBytes, smallestFileBytes: Math.min(bytes, ...files.map(sizeOf)) };
    return { id, position, physicalRows, deletedRows, ...sizes, indices: indicesOver(id), keepsDeadFile };
  });
  const reuseIndex = allIndices.find(({ name }) => name === REUSE_INDEX);
  const columns = fields.filter(({ children }) => children.every(({ id }) => id < 0)).length;
  return {
    version,
    fragments,
    indices: indices.map(describeIndex),
    config: { ...manifest.message.config },
    stableRowIds: hasStableRowIds(manifest),
    reuseIndexVersion: reuseIndex && (reuseIndex.indexVersion ?? 0),
    fileOverheadBytes: FILE_BYTES + columns * COLUMN_BYTES,
  };
}

/** A summary is smaller than the manifest that its snapshot holds, and goes when that does. */
const summaries = new WeakMap<Snapshot, TableSummary>();

/** The result is shared between calls, so do not change it. */
export async function summarizeTable({ snapshot }: OpenTable, { signal }: StoreOptions = {}): Promise<TableSummary> {
  if (snapshot.refusal) throw snapshot.refusal;
  if (snapshot.location.dataFile !== undefined) {
    throw invalid('A bare data file has no fragments to compact. Open its dataset instead.');
  }
  const summary = summaries.get(snapshot) ?? (await summarize(snapshot, signal));
  summaries.set(snapshot, summary);
  return summary;
}
