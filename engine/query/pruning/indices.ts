// Which of a table's indices can answer a condition, and for which fragments.
import type * as proto from '../../../proto/generated/table.js';
import type { RowRange } from '../../arrow/array-data.ts';
import { decodeRoaring } from '../../encodings/roaring.ts';
import { LanceError } from '../../errors.ts';
import type { Pacer } from '../../io/pacer.ts';
import type { FragmentReader } from '../../table/fragment-reader.ts';
import { hasStableRowIds } from '../../table/lineage/read-lineage.ts';
import { indicesOf } from '../../table/manifest.ts';
import { followMoves, REUSE_INDEX, readMoves } from '../../table/row-moves.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { type Account, addNote } from './account.ts';
import { searchBitmaps } from './bitmap.ts';
import { searchBtree } from './btree.ts';
import { type Condition, Declined } from './condition.ts';
import type { Lookup } from './index-file.ts';
import { subtract, unite } from './range-sets.ts';
import { followAddresses, rowsAtAddresses, rowsWithIds } from './row-ids.ts';
import { searchZones } from './zone-map.ts';

/** From the one that tells most. */
const KINDS = ['bitmap', 'btree', 'zonemap'] as const;
/** From this version on, a B-tree or bitmap index holds addresses even where the table has stable row ids. */
const ADDRESS_VERSION = 1;
const NEWEST_VERSION = 1;

export interface IndexAnswer {
  kind: (typeof KINDS)[number];
  index: string;
  rows: RowRange[];
  /** Whether all of the rows pass, or only no others. */
  isExact: boolean;
}

/** Undefined for a fragment that the segment does not cover. */
type Answering = (reader: FragmentReader) => Promise<IndexAnswer | undefined>;

function kindOf({ indexDetails }: proto.IndexMetadata) {
  const name = /(\w+)IndexDetails$/.exec(indexDetails?.typeUrl ?? '')?.[1].toLowerCase();
  return KINDS.find((kind) => kind === name);
}

async function movesOf(snapshot: Snapshot, signal?: AbortSignal) {
  const reuse = indicesOf(snapshot.manifest).find(({ name }) => name === REUSE_INDEX);
  if (reuse && (!reuse.indexDetails || (reuse.indexVersion ?? 0) > 0 || hasStableRowIds(snapshot.manifest)))
    throw new Declined('a compaction has moved its rows in a way that Lancelet cannot follow');
  return readMoves(snapshot, signal);
}

async function search(lookup: Lookup): Promise<Answering> {
  const { snapshot, segment, pacer } = lookup;
  const kind = kindOf(segment);
  const version = segment.indexVersion ?? 0;
  if (!kind) throw new Declined('Lancelet reads only those that are marked as B-tree, bitmap or zone map');
  if (version > NEWEST_VERSION) throw new Declined(`it has the newer format ${version}`);
  if (segment.fragmentBitmap.length === 0) throw new Declined('it does not say which fragments it covers');
  const covered = new Set(await decodeRoaring(segment.fragmentBitmap));
  const answering =
    (isExact: boolean, rowsOf: (reader: FragmentReader) => RowRange[] | Promise<RowRange[]>): Answering =>
    async (reader) =>
      covered.has(reader.fragment.id) ? { kind, index: segment.name, isExact, rows: await rowsOf(reader) } : undefined;
  if (kind === 'zonemap') {
    const ruledOut = await searchZones(lookup);
    return answering(false, ({ fragment: { id, physicalRows } }) =>
      subtract([{ start: 0, end: physicalRows }], unite(ruledOut.get(id) ?? [])),
    );
  }
  const moves = await movesOf(snapshot, pacer.signal);
  let ids = (await (kind === 'btree' ? searchBtree(lookup) : searchBitmaps(lookup))).sort();
  // An updated row keeps its stable id, which the index may still list under the old value.
  if (hasStableRowIds(snapshot.manifest) && version < ADDRESS_VERSION)
    return answering(false, (reader) => rowsWithIds(ids, reader, pacer));
  for (const { groups } of moves) {
    followMoves(covered, groups);
    ids = await followAddresses(ids, groups);
    await pacer.rest();
  }
  return answering(true, ({ fragment }) => rowsAtAddresses(ids, fragment.id));
}

/** Looks a condition up once in each index on its column, when a fragment first needs it. */
export class IndexSearch {
  private readonly segments: { lookup: Lookup; searching?: Promise<Answering | undefined> }[];

  constructor(
    snapshot: Snapshot,
    condition: Condition,
    pacer: Pacer,
    private readonly account: Account,
  ) {
    const rank = (segment: proto.IndexMetadata) => KINDS.indexOf(kindOf(segment) ?? 'zonemap');
    this.segments = indicesOf(snapshot.manifest)
      .filter(({ fields }) => fields[0] === condition.column.field.id)
      .sort((a, b) => rank(a) - rank(b))
      .map((segment) => ({ lookup: { snapshot, segment, condition, pacer } }));
  }

  get exists(): boolean {
    return this.segments.length > 0;
  }

  async answer(reader: FragmentReader): Promise<IndexAnswer | undefined> {
    let passedOver: string | undefined;
    for (const entry of this.segments) {
      entry.searching ??= this.start(entry.lookup);
      const answering = await entry.searching;
      const answer = await answering?.(reader);
      if (answer) return answer;
      if (answering) passedOver = entry.lookup.segment.name;
    }
    if (passedOver !== undefined)
      addNote(
        this.account,
        `The index "${passedOver}" does not cover the rows added or changed since it was built. They were scanned.`,
      );
    return undefined;
  }

  private async start(lookup: Lookup): Promise<Answering | undefined> {
    try {
      return await search(lookup);
    } catch (error) {
      const isUnreadable = error instanceof LanceError && error.code !== 'network';
      if (!isUnreadable && !(error instanceof Declined)) throw error;
      const why = isUnreadable ? `it could not be read. ${error.message}` : `${error.message}.`;
      addNote(this.account, `The index "${lookup.segment.name}" was not used: ${why}`);
      return undefined;
    }
  }
}
