// What becomes of an index when the rows that it covers move. We rewrite no index files.
import type { CompactionSettings } from './options.ts';
import type { IndexSummary, TableSummary } from './planner.ts';

/**
 * - `follows`: it holds stable row ids, so it covers the new fragments as it did the old.
 * - `deferred`: Lance translates its addresses through the fragment reuse index.
 * - `uncovered`: Lance scans the new fragments, as it does appended ones, until it next updates the index.
 * - `refused`: queries might give other rows.
 */
export type IndexUpkeep = 'follows' | 'deferred' | 'uncovered' | 'refused';

/** The last format version of each that holds row ids. Later ones hold addresses, even with stable ids. */
const HOLDS_ROW_IDS = new Map([
  ['BTree', 0],
  ['Bitmap', 0],
  ['LabelList', 1],
  ['NGram', 0],
  ['Inverted', 3],
  ['Vector', 2],
]);
const HOLDS_ADDRESSES = ['BTree', 'Bitmap', 'LabelList', 'NGram', 'ZoneMap', 'BloomFilter', 'FM'];
/** These only speed a filter up, so a scan gives the same rows. A search ranks by its index. */
const FILTERS = [...HOLDS_ADDRESSES, 'Json', 'RTree'];

export function upkeepOf(index: IndexSummary, table: TableSummary, settings: CompactionSettings): IndexUpkeep {
  const { kind, formatVersion, listsFragments } = index;
  if (!listsFragments) return 'refused';
  if (table.stableRowIds) {
    if (formatVersion <= (HOLDS_ROW_IDS.get(kind) ?? -1)) return 'follows';
    return HOLDS_ADDRESSES.includes(kind) ? 'uncovered' : 'refused';
  }
  if (settings.deferIndexRemap) return HOLDS_ROW_IDS.has(kind) ? 'deferred' : 'refused';
  return FILTERS.includes(kind) || settings.uncoverSearchIndices ? 'uncovered' : 'refused';
}

const IN_LANCE = 'Export the plan and run it with Lance';

/** Why fragments under these indices cannot be rewritten here; undefined if they can. */
export function refusalFor(covering: readonly number[], table: TableSummary, settings: CompactionSettings) {
  const { reuseIndexVersion, stableRowIds } = table;
  if (reuseIndexVersion !== undefined && (reuseIndexVersion > 0 || stableRowIds)) {
    return `The index "__lance_frag_reuse" has a form that Lancelet cannot add to. ${IN_LANCE}.`;
  }
  const index = covering.map((i) => table.indices[i]).find((one) => upkeepOf(one, table, settings) === 'refused');
  if (!index) return undefined;
  const problem = `Queries that use the index "${index.name}" might give other rows once these have moved.`;
  if (stableRowIds || !index.listsFragments) return `${problem} ${IN_LANCE}.`;
  if (settings.deferIndexRemap) return `${problem} ${IN_LANCE}, or turn "deferIndexRemap" off.`;
  return `${problem} ${IN_LANCE}, or set "deferIndexRemap" or "uncoverSearchIndices".`;
}
