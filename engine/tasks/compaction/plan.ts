// Runs a planner, checks its tasks, and works out what they would cost and leave.
import { sumOf } from '../../arrow/sum.ts';
import { invalid } from '../../errors.ts';
import type { StoreOptions } from '../../io/store.ts';
import type { OpenTable } from '../../table/commit/writable.ts';
import { liveRows as liveRowsOf } from '../../table/fragment.ts';
import { changedSince } from './changed-since.ts';
import { type IndexUpkeep, refusalFor, upkeepOf } from './index-upkeep.ts';
import { planByLanceRules } from './lance-rules.ts';
import { type CompactionSettings, settingsOf } from './options.ts';
import type { CompactionPlanner, FragmentSummary, PlanContext, PlannedTask, TableSummary } from './planner.ts';
import { REASONS } from './planner.ts';
import { sift } from './planners.ts';
import { summarizeTable } from './summarize.ts';

export interface CompactionTask extends PlannedTask {
  liveRows: number;
  deletedRows: number;
  /** The size of the source files. A run skips long stretches of deleted rows, and so may read less. */
  bytesRead: number;
  /** Of `bytesRead`, what belongs to this table, and the files of dropped columns. */
  bytesReplaced: number;
  /** The fragments that result. Their bytes are estimates. */
  outputs: { rows: number; bytes: number }[];
  /** Why Lancelet will not run the task. It names the index in the way. */
  refusal?: string;
}

export interface CompactionTotals {
  fragmentsBefore: number;
  fragmentsAfter: number;
  rowsRewritten: number;
  deletedRowsRemoved: number;
  bytesRead: number;
  /** An estimate in a plan, as is `bytesFreed`. */
  bytesWritten: number;
  /** How much smaller the data is once the old versions are cleaned up. It can be negative. */
  bytesFreed: number;
}

/** Plain data: it survives `structuredClone` and JSON. */
export interface CompactionPlan {
  readVersion: number;
  settings: CompactionSettings;
  tasks: CompactionTask[];
  /** Every fragment of the table in order, with the index of its task if it has one. */
  fragments: { id: number; reason: string; task?: number }[];
  /** The indices over rewritten fragments, and what becomes of each. */
  indices: { name: string; upkeep: IndexUpkeep }[];
  totals: CompactionTotals;
}

export interface PlanOptions extends StoreOptions {
  /** `defaultPlanner()` if left out. */
  planner?: CompactionPlanner;
}

/** Lance's sizes: as many files as the target fits whole, the first ones taking the spare rows. */
function outputRows(rows: number, targetRows: number): number[] {
  const count = rows === 0 ? 0 : Math.max(1, Math.floor(rows / targetRows));
  return Array.from({ length: count }, (_, i) => Math.floor(rows / count) + (i < rows % count ? 1 : 0));
}

export function describeTask(group: FragmentSummary[], table: TableSummary, settings: CompactionSettings) {
  const { fileOverheadBytes } = table;
  const liveRows = sumOf(group, liveRowsOf);
  const liveBytes = sumOf(group, (fragment) => {
    const payload = Math.max(fragment.bytes - fileOverheadBytes, fragment.bytes / 10);
    return (payload * liveRowsOf(fragment)) / Math.max(1, fragment.physicalRows);
  });
  const task: CompactionTask = {
    fragmentIds: group.map(({ id }) => id),
    liveRows,
    deletedRows: sumOf(group, ({ deletedRows }) => deletedRows),
    bytesRead: sumOf(group, ({ bytes }) => bytes),
    bytesReplaced: sumOf(group, ({ ownBytes }) => ownBytes),
    outputs: outputRows(liveRows, settings.targetRowsPerFragment).map((rows) => ({
      rows,
      bytes: Math.round(fileOverheadBytes + (liveBytes * rows) / liveRows),
    })),
  };
  const refusal = refusalFor(group[0].indices, table, settings);
  return refusal === undefined ? task : { ...task, refusal };
}

export function totalsOf(tasks: readonly CompactionTask[], fragmentsBefore: number): CompactionTotals {
  const bytesWritten = sumOf(tasks, ({ outputs }) => sumOf(outputs, ({ bytes }) => bytes));
  return {
    fragmentsBefore,
    fragmentsAfter: fragmentsBefore + sumOf(tasks, ({ outputs, fragmentIds }) => outputs.length - fragmentIds.length),
    rowsRewritten: sumOf(tasks, ({ liveRows }) => liveRows),
    deletedRowsRemoved: sumOf(tasks, ({ deletedRows }) => deletedRows),
    bytesRead: sumOf(tasks, ({ bytesRead }) => bytesRead),
    bytesWritten,
    bytesFreed: sumOf(tasks, ({ bytesReplaced }) => bytesReplaced) - bytesWritten,
  };
}

/** The fragments of each task, in table order. A planner is the user's code, so nothing is taken on trust. */
export function groupsOf(tasks: readonly PlannedTask[], table: TableSummary): FragmentSummary[][] {
  const fault = (problem: string) => invalid(`The plan ${problem}. Correct the planner.`);
  if (!Array.isArray(tasks)) throw fault('is not an array of tasks');
  const unused = new Map<number, FragmentSummary>();
  for (const fragment of table.fragments) unused.set(fragment.id, fragment);
  return tasks.map(({ fragmentIds }: PlannedTask) => {
    if (!Array.isArray(fragmentIds) || fragmentIds.length === 0) throw fault('has a task without "fragmentIds"');
    const group = fragmentIds.map((id) => {
      const fragment = unused.get(id);
      if (!fragment) throw fault(`names fragment ${id} twice, or the table does not have it`);
      unused.delete(id);
      return fragment;
    });
    const [first] = group;
    const odd = group.find(({ indices }) => indices !== first.indices);
    if (!odd) return group.sort((a, b) => a.position - b.position);
    const index = table.indices.find((_, i) => first.indices.includes(i) !== odd.indices.includes(i));
    throw fault(`joins fragments ${first.id} and ${odd.id}, but the index "${index?.name}" covers only one of them`);
  });
}

function upkeepsOf(groups: FragmentSummary[][], table: TableSummary, settings: CompactionSettings) {
  const touched = new Set(groups.flatMap(([first]) => first.indices));
  const entries = table.indices
    .filter((_, i) => touched.has(i))
    .map((index) => ({ name: index.name, upkeep: upkeepOf(index, table, settings) }));
  return [...new Map(entries.map((entry) => [`${entry.upkeep} ${entry.name}`, entry])).values()];
}

/** Planning on a summary alone, without a dataset. */
export async function planTable(
  table: TableSummary,
  planner: CompactionPlanner,
  changes: PlanContext['changedSince'],
): Promise<CompactionPlan> {
  const settings = settingsOf(table, planner.options);
  const reasons = new Array<string | undefined>(table.fragments.length).fill(undefined);
  const explain = ({ position }: FragmentSummary, reason: string) => {
    reasons[position] = reason;
  };
  const context = { table, settings, explain, changedSince: changes };
  const excluded = new Set(settings.excludedFragmentIds);
  const found = (await planner.getFragments?.(context)) ?? table.fragments;
  const allowed = sift(found, context, ({ id }) => (excluded.has(id) ? REASONS.excluded : undefined));
  const kept = (await planner.filterFragments?.(allowed, context)) ?? allowed;
  const groups = groupsOf(planner.plan ? await planner.plan(kept, context) : planByLanceRules(kept, context), table);
  const taskAt = new Int32Array(table.fragments.length).fill(-1);
  for (const [task, group] of groups.entries()) for (const { position } of group) taskAt[position] = task;
  const tasks = groups.map((group) => describeTask(group, table, settings));
  return {
    readVersion: table.version,
    settings,
    tasks,
    fragments: table.fragments.map(({ id }, i) =>
      taskAt[i] < 0
        ? { id, reason: reasons[i] ?? REASONS.passedOver }
        : { id, reason: reasons[i] ?? REASONS.chosen, task: taskAt[i] },
    ),
    indices: upkeepsOf(groups, table, settings),
    totals: totalsOf(tasks, table.fragments.length),
  };
}

/** Says what a compaction would do. It reads metadata only and changes nothing, so any dataset will do. */
export async function planCompaction(dataset: OpenTable, options: PlanOptions = {}): Promise<CompactionPlan> {
  const { planner = {}, signal } = options;
  signal?.throwIfAborted();
  const table = await summarizeTable(dataset, { signal });
  return planTable(table, planner, (version) => changedSince(dataset.snapshot, version, signal));
}
