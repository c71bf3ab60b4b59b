// A table and its plan in typed arrays. An object for each of 100,000 fragments would stall the page on arrival.
import { type IndexUpkeep, refusalFor } from '../../engine/tasks/compaction/index-upkeep.ts';
import type { CompactionSettings } from '../../engine/tasks/compaction/options.ts';
import type { CompactionPlan, CompactionTask, CompactionTotals } from '../../engine/tasks/compaction/plan.ts';
import type { TableSummary } from '../../engine/tasks/compaction/planner.ts';

/** The arrays have an entry for each fragment, in table order. */
export interface DrawnTable {
  version: number;
  ids: Float64Array;
  /** Deleted rows included. */
  rows: Float64Array;
  deletedRows: Float64Array;
  bytes: Float64Array;
  /** The segments of an index count as one. */
  indices: { name: string; covers: Uint8Array }[];
  stableRowIds: boolean;
  liveRows: number;
  totalBytes: number;
}

export type Remedy = 'deferIndexRemap' | 'uncoverSearchIndices';

export interface DrawnPlan {
  settings: CompactionSettings;
  sinceVersion?: number;
  totals: CompactionTotals;
  /** For each fragment: its task or -1, and its place in `reasons`. */
  taskOf: Int32Array;
  reasonOf: Uint8Array;
  reasons: { text: string; isTaken: boolean; fragments: number; first: number }[];
  /** Each task takes the neighbours from `first` up to `end`. `refusal` is a place in `refusals`, or -1. */
  tasks: { first: Int32Array; end: Int32Array; liveRows: Float64Array; bytesRead: Float64Array; refusal: Int32Array };
  /** Those of task `i` lie from `starts[i]` up to `starts[i + 1]`. */
  outputs: { starts: Int32Array; rows: Float64Array; bytes: Float64Array };
  refusals: { message: string; tasks: number; remedies: Remedy[] }[];
  indices: { name: string; upkeep: IndexUpkeep }[];
}

const REFUSED = 'its task was refused';

export function drawTable({ version, fragments, indices, stableRowIds }: TableSummary): DrawnTable {
  const column = (name: 'id' | 'physicalRows' | 'deletedRows' | 'bytes') =>
    Float64Array.from(fragments, (fragment) => fragment[name]);
  const coverage = new Map(indices.map(({ name }) => [name, new Uint8Array(fragments.length)]));
  let [liveRows, totalBytes] = [0, 0];
  for (const fragment of fragments) {
    liveRows += fragment.physicalRows - fragment.deletedRows;
    totalBytes += fragment.bytes;
    for (const i of fragment.indices) (coverage.get(indices[i].name) as Uint8Array)[fragment.position] = 1;
  }
  return {
    ...{ version, stableRowIds, liveRows, totalBytes },
    ...{ ids: column('id'), rows: column('physicalRows'), deletedRows: column('deletedRows'), bytes: column('bytes') },
    indices: [...coverage].map(([name, covers]) => ({ name, covers })),
  };
}

function remediesFor(covering: readonly number[], table: TableSummary, settings: CompactionSettings): Remedy[] {
  const options: Remedy[] = table.stableRowIds ? [] : ['deferIndexRemap', 'uncoverSearchIndices'];
  return options.filter((option) => !refusalFor(covering, table, { ...settings, [option]: true }));
}

/** `ran` are the tasks of the plan that were run, with what they made. */
export function drawPlan(
  table: TableSummary,
  plan: CompactionPlan,
  ran?: (CompactionTask & { index: number })[],
): DrawnPlan {
  const { settings, totals, indices, fragments } = plan;
  const tasks = ran ?? plan.tasks;
  const renumbered = ran && new Map(ran.map(({ index }, i) => [index, i]));
  const [taskOf, reasonOf] = [new Int32Array(fragments.length), new Uint8Array(fragments.length)];
  const [first, end] = [new Int32Array(tasks.length).fill(-1), new Int32Array(tasks.length)];
  const reasons: DrawnPlan['reasons'] = [];
  fragments.forEach(({ reason, task: planned }, position) => {
    const task = planned === undefined ? -1 : renumbered ? (renumbered.get(planned) ?? -1) : planned;
    const [text, isTaken] = [planned !== undefined && task < 0 ? REFUSED : reason, task >= 0];
    let at = reasons.findIndex((known) => known.text === text && known.isTaken === isTaken);
    if (at < 0) at = reasons.push({ text, isTaken, fragments: 0, first: position }) - 1;
    reasons[at].fragments++;
    reasonOf[position] = at;
    taskOf[position] = task;
    if (isTaken && first[task] < 0) first[task] = position;
    if (isTaken) end[task] = position + 1;
  });

  const refusals: DrawnPlan['refusals'] = [];
  const refusal = Int32Array.from(tasks, ({ refusal: message }, task) => {
    if (message === undefined) return -1;
    let at = refusals.findIndex((known) => known.message === message);
    if (at < 0) {
      const remedies = remediesFor(table.fragments[first[task]].indices, table, settings);
      at = refusals.push({ message, tasks: 0, remedies }) - 1;
    }
    refusals[at].tasks++;
    return at;
  });

  const made = tasks.flatMap(({ outputs }) => outputs);
  const starts = new Int32Array(tasks.length + 1);
  for (const [i, { outputs }] of tasks.entries()) starts[i + 1] = starts[i] + outputs.length;
  const liveRows = Float64Array.from(tasks, (task) => task.liveRows);
  const bytesRead = Float64Array.from(tasks, (task) => task.bytesRead);
  return {
    ...{ settings, totals, indices, taskOf, reasonOf, reasons, refusals },
    tasks: { first, end, liveRows, bytesRead, refusal },
    outputs: {
      starts,
      rows: Float64Array.from(made, ({ rows }) => rows),
      bytes: Float64Array.from(made, ({ bytes }) => bytes),
    },
  };
}

/** The share that a plan takes of each of up to `count` stretches of fragments. */
export function takenShares({ fragments }: CompactionPlan, count: number): number[] {
  const stretches = Math.min(count, fragments.length);
  return Array.from({ length: stretches }, (_, i) => {
    const [start, end] = [i, i + 1].map((at) => Math.floor((at * fragments.length) / stretches));
    let taken = 0;
    for (let position = start; position < end; position++) if (fragments[position].task !== undefined) taken++;
    return taken / (end - start);
  });
}
