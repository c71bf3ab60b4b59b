// What the picture shows, in words: for its tooltip, its tables and screen readers.
import type { IndexUpkeep } from '../../engine/tasks/compaction/index-upkeep.ts';
import type { REASONS } from '../../engine/tasks/compaction/planner.ts';
import { formatBytes, formatCount, formatPercent, plural } from '../ui/format.ts';
import { sumOver } from '../ui/sum.ts';
import type { PlanDrawing } from './plan-scene.ts';

type Subject = Pick<PlanDrawing, 'table' | 'plan' | 'madeVersion'>;

export const UPKEEP: Record<IndexUpkeep, string> = {
  follows: 'holds stable row ids, so it covers the new fragments.',
  deferred: 'stays whole: the table records where its rows moved.',
  uncovered: 'will not cover the new fragments. Lance scans those until it next updates the index.',
  refused: 'cannot be kept right here.',
};

type Reason = (typeof REASONS)[keyof typeof REASONS];

const SHORT_REASONS: Partial<Record<Reason, string>> = {
  'large enough already': 'large enough',
  'lone small fragment': 'lone and small',
  "index coverage differs from its neighbour's": 'index differs',
  'excluded by id': 'excluded',
  'outside the budget': 'over budget',
  'no deleted rows': 'no deletions',
  'deleted share is within the threshold': 'few deletions',
  'unchanged since the starting version': 'unchanged',
};

/** A reason in full, and then for a narrow place. */
export const wordingsOf = (reason: string) => [reason, SHORT_REASONS[reason as Reason] ?? reason];

/** Marks a size as an estimate. */
export const estimate = (bytes: number) => (bytes === 0 ? formatBytes(0) : `≈ ${formatBytes(bytes)}`);

export function fateOf({ plan }: Subject, position: number): string {
  const task = plan.taskOf[position];
  return task < 0 ? 'Left' : `Task ${formatCount(task + 1)}${plan.tasks.refusal[task] < 0 ? '' : ' (refused)'}`;
}

export const reasonOf = ({ plan }: Subject, position: number) => plan.reasons[plan.reasonOf[position]].text;

export function indicesOver({ table }: Subject, position: number): string {
  return table.indices.flatMap(({ name, covers }) => (covers[position] ? name : [])).join(', ');
}

export function taskFigures({ table, plan, madeVersion }: Subject, task: number) {
  const { tasks, outputs } = plan;
  const [first, end] = [tasks.first[task], tasks.end[task]];
  const written = sumOver(outputs.bytes, outputs.starts[task], outputs.starts[task + 1]);
  return {
    sources: end > first + 1 ? `${table.ids[first]} to ${table.ids[end - 1]}` : String(table.ids[first]),
    taken: end - first,
    made: outputs.starts[task + 1] - outputs.starts[task],
    rows: tasks.liveRows[task],
    read: formatBytes(tasks.bytesRead[task]),
    written: madeVersion === undefined ? estimate(written) : formatBytes(written),
  };
}

export function describeFragment(subject: Subject, position: number): string[] {
  const { table, plan } = subject;
  const [rows, deleted, task] = [table.rows[position], table.deletedRows[position], plan.taskOf[position]];
  const lines = [`Fragment ${table.ids[position]}`, `${plural(rows, 'row')} · ${formatBytes(table.bytes[position])}`];
  if (deleted > 0) lines.push(`${formatCount(deleted)} deleted (${formatPercent(deleted / rows)})`);
  const covering = indicesOver(subject, position);
  if (table.indices.length > 0) lines.push(covering ? `Indexed by ${covering}` : 'In no index');
  lines.push(`${task < 0 ? 'Left' : 'Taken'}: ${reasonOf(subject, position)}`);
  if (task < 0) return lines;
  const { taken, made, read, written } = taskFigures(subject, task);
  const flow = `${plural(taken, 'fragment')} (${read}) into ${formatCount(made)} (${written})`;
  return [...lines, `${fateOf(subject, position)}: ${flow}`];
}
