// The contract between `planCompaction` and a strategy. All that a planner sees is plain data from manifests.
import type { CompactionOptions, CompactionSettings } from './options.ts';

export interface FragmentSummary {
  id: number;
  /** Its index in the table. Neighbours differ by 1. */
  position: number;
  /** Deleted rows included. */
  physicalRows: number;
  deletedRows: number;
  /** The data files that a rewrite reads: those with a column that is still in the schema. */
  bytes: number;
  smallestFileBytes: number;
  /** The data files that clean-up could remove after a rewrite, which leaves out those of other tables. */
  ownBytes: number;
  /** Positions in `TableSummary.indices`. Fragments with the same coverage share one array. */
  indices: readonly number[];
  /** It keeps a file of dropped columns only for the row ids in it. */
  keepsDeadFile: boolean;
}

/** One segment of an index. Segments of one index share its name. */
export interface IndexSummary {
  name: string;
  /** Such as `BTree`, `Inverted` or `Vector`; empty if the manifest does not say. */
  kind: string;
  /** The version of the index's format. */
  formatVersion: number;
  /** False for an old index that does not list its fragments. */
  listsFragments: boolean;
}

export interface TableSummary {
  version: number;
  fragments: FragmentSummary[];
  indices: IndexSummary[];
  config: Record<string, string>;
  stableRowIds: boolean;
  /** The format version of the fragment reuse index, where the table has one. */
  reuseIndexVersion?: number;
  /** Roughly what a data file of this schema takes before its first row. */
  fileOverheadBytes: number;
}

export interface PlanContext {
  table: TableSummary;
  /** Lance's defaults, under the table's config, under the planner's `options`. */
  settings: CompactionSettings;
  /** Says why a fragment is taken or left. The last word on it counts. */
  explain(fragment: FragmentSummary, reason: string): void;
  /** The ids of the fragments that were added or changed after a version; by default after the last compaction. */
  changedSince(version?: number): Promise<ReadonlySet<number>>;
}

export interface PlannedTask {
  /** Rewritten together. The same indices must cover all of them. */
  fragmentIds: number[];
}

type Fragments = readonly FragmentSummary[];

/** Three steps, each of which may be left out. */
export interface CompactionPlanner {
  options?: CompactionOptions;
  /** The fragments to consider. All of them by default. */
  getFragments?(context: PlanContext): Fragments | Promise<Fragments>;
  filterFragments?(fragments: Fragments, context: PlanContext): Fragments | Promise<Fragments>;
  /** Groups the fragments into tasks. By Lance's rules by default. */
  plan?(fragments: Fragments, context: PlanContext): PlannedTask[] | Promise<PlannedTask[]>;
}

/** What the built-in planners say of a fragment. */
export const REASONS = {
  small: 'small, with neighbours to join',
  deletions: 'deleted share is over the threshold',
  deadFile: 'keeps a file of dropped columns',
  chosen: 'chosen by the planner',
  large: 'large enough already',
  lone: 'lone small fragment',
  coverage: "index coverage differs from its neighbour's",
  excluded: 'excluded by id',
  overBudget: 'outside the budget',
  noDeletions: 'no deleted rows',
  fewDeletions: 'deleted share is within the threshold',
  unchanged: 'unchanged since the starting version',
  passedOver: 'left by the planner',
} as const;
