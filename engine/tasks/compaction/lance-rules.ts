// Lance's own way to choose and group fragments.

import { sumOf } from '../../arrow/sum.ts';
import { liveRows } from '../../table/fragment.ts';
import type { CompactionSettings } from './options.ts';
import { type FragmentSummary, type PlanContext, type PlannedTask, REASONS } from './planner.ts';

type Group = readonly FragmentSummary[];

export const toTask = (group: Group): PlannedTask => ({ fragmentIds: group.map(({ id }) => id) });

/** Lance divides and compares in 32-bit floats, which decides shares that lie on the threshold. */
export function hasManyDeletions({ physicalRows, deletedRows }: FragmentSummary, settings: CompactionSettings) {
  const share = Math.fround(Math.fround(deletedRows) / Math.fround(physicalRows));
  return settings.materializeDeletions && share > Math.fround(settings.materializeDeletionsThreshold);
}

export function isWorthItAlone(fragment: FragmentSummary, settings: CompactionSettings): boolean {
  return fragment.keepsDeadFile || hasManyDeletions(fragment, settings);
}

function reasonToTake(fragment: FragmentSummary, settings: CompactionSettings): string | undefined {
  if (fragment.keepsDeadFile) return REASONS.deadFile;
  if (hasManyDeletions(fragment, settings)) return REASONS.deletions;
  const isFull = fragment.smallestFileBytes >= settings.minBytesPerFile && fragment.deletedRows === 0;
  return fragment.physicalRows < settings.targetRowsPerFragment && !isFull ? REASONS.small : undefined;
}

/** Stretches of neighbours that are all worth rewriting and that the same indices cover. */
export function findRuns(fragments: Group, { settings, explain }: PlanContext): Group[] {
  const runs: FragmentSummary[][] = [];
  const touches = (before?: FragmentSummary, after?: FragmentSummary) =>
    before !== undefined && before.position + 1 === after?.position;
  for (const fragment of fragments) {
    const reason = reasonToTake(fragment, settings);
    explain(fragment, reason ?? REASONS.large);
    if (reason === undefined) continue;
    const run = runs.at(-1);
    if (run && touches(run.at(-1), fragment) && run[0].indices === fragment.indices) run.push(fragment);
    else runs.push([fragment]);
  }
  return runs.filter(([first, second], i) => {
    if (second || isWorthItAlone(first, settings)) return true;
    const hasSmallNeighbour = touches(runs[i - 1]?.at(-1), first) || touches(first, runs[i + 1]?.[0]);
    explain(first, hasSmallNeighbour ? REASONS.coverage : REASONS.lone);
    return false;
  });
}

/** Cuts where the live rows reach the target, as long as those that remain reach it too. */
export function splitRun(run: Group, targetRows: number): Group[] {
  const groups: Group[] = [];
  let remaining = sumOf(run, liveRows);
  let start = 0;
  for (let end = 1, rows = 0; end <= run.length; end++) {
    rows += liveRows(run[end - 1]);
    if (rows < targetRows || remaining - rows < targetRows) continue;
    groups.push(run.slice(start, end));
    remaining -= rows;
    [start, rows] = [end, 0];
  }
  groups.push(run.slice(start));
  return groups;
}

/** What is left of the three `maxSource` limits. */
export class Budget {
  private fragments: number;
  private rows: number;
  private bytes: number;

  constructor({ maxSourceFragments, maxSourceRows, maxSourceBytes }: CompactionSettings) {
    this.fragments = maxSourceFragments ?? Number.POSITIVE_INFINITY;
    this.rows = maxSourceRows ?? Number.POSITIVE_INFINITY;
    this.bytes = maxSourceBytes ?? Number.POSITIVE_INFINITY;
  }

  /** False, with nothing spent, if the group does not fit. */
  spend(group: Group): boolean {
    const rows = sumOf(group, liveRows);
    const bytes = sumOf(group, (fragment) => fragment.bytes);
    if (group.length > this.fragments || rows > this.rows || bytes > this.bytes) return false;
    this.fragments -= group.length;
    this.rows -= rows;
    this.bytes -= bytes;
    return true;
  }
}

export function planByLanceRules(fragments: Group, context: PlanContext): PlannedTask[] {
  const { settings, explain } = context;
  const groups = findRuns(fragments, context).flatMap((run) => splitRun(run, settings.targetRowsPerFragment));
  const budget = new Budget(settings);
  const firstOver = groups.findIndex((group) => !budget.spend(group));
  const kept = firstOver < 0 ? groups.length : Math.max(firstOver, settings.sourceBudgetMode === 'soft' ? 1 : 0);
  for (const fragment of groups.slice(kept).flat()) explain(fragment, REASONS.overBudget);
  return groups.slice(0, kept).map(toTask);
}
