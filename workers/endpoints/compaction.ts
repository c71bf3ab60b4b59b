import { isAbort, LanceError } from '../../engine/errors.ts';
import type { ExportedPlan } from '../../engine/tasks/compaction/export-plan.ts';
import { type CompactionTotals, totalsOf } from '../../engine/tasks/compaction/plan.ts';
import type { CompactionProgress } from '../../engine/tasks/compaction/progress.ts';
import { summarizeTable } from '../../engine/tasks/compaction/summarize.ts';
import type { Call } from '../call.ts';
import { type DrawnPlan, type DrawnTable, drawPlan, drawTable, takenShares } from '../compaction/drawn-plan.ts';
import { isSearchCostly, type PlanRequest, planFor, type Strategy } from '../compaction/strategy.ts';
import { throttled } from '../throttle.ts';

export interface Compared {
  strategies: Strategy[];
  outcome?: { totals: CompactionTotals; tasks: number; taken: number[] };
  /** Why there is no outcome. */
  remark?: string;
}

export interface RunProgress extends CompactionProgress {
  /** How far each task of the plan is, from 0 to 1. */
  shares: Float32Array;
  /** How many tasks can run at once. */
  workers: number;
}

export interface RunOutcome {
  version: number;
  seconds: number;
  /** For the tasks that ran. */
  predicted: CompactionTotals;
  actual: DrawnPlan;
}

const STRETCHES_COMPARED = 48;
/** Each task holds about 24 MiB of rows, so memory bounds their number before the cores do. */
const [MIN_TASKS_AT_ONCE, MAX_TASKS_AT_ONCE] = [2, 4];

export async function table({ dataset, signal }: Call): Promise<DrawnTable> {
  return drawTable(await summarizeTable(dataset, { signal }));
}

export async function plan(call: Call, request: PlanRequest): Promise<DrawnPlan> {
  const { plan, sinceVersion } = await planFor(call, request);
  return { ...drawPlan(await summarizeTable(call.dataset), plan), sinceVersion };
}

/** Each strategy alone with the same settings, and then the request's own combination. */
export async function compare(call: Call, request: PlanRequest): Promise<Compared[]> {
  const choices: Strategy[][] = [[], ['io'], ['deletions'], ['incremental']];
  if (request.strategies.length > 1) choices.push(request.strategies);
  const compared: Compared[] = [];
  for (const strategies of choices) {
    // Lets a cancellation in, so that a slider never waits behind a comparison.
    await new Promise((resolve) => setTimeout(resolve));
    call.signal.throwIfAborted();
    if (strategies.includes('incremental') && request.since === undefined && isSearchCostly(call.dataset.snapshot)) {
      compared.push({ strategies, remark: 'Choose it to search the long history for the last compaction.' });
      continue;
    }
    try {
      const { plan } = await planFor(call, { ...request, strategies });
      const outcome = { totals: plan.totals, tasks: plan.tasks.length, taken: takenShares(plan, STRETCHES_COMPARED) };
      compared.push({ strategies, outcome });
    } catch (error) {
      if (isAbort(error) || !(error instanceof LanceError)) throw error;
      compared.push({ strategies, remark: error.message });
    }
  }
  return compared;
}

export async function exportPlan(
  call: Call,
  request: PlanRequest,
): Promise<{ json: Blob; script: ExportedPlan['script'] }> {
  const { exportCompactionPlan } = await import('../../engine/tasks/compaction/export-plan.ts');
  const { json, script } = exportCompactionPlan(call.dataset, (await planFor(call, request)).plan);
  return { json: new Blob([json], { type: 'application/json' }), script };
}

/** Runs the tasks that are not refused, as one commit. */
export async function run(call: Call<RunProgress>, request: PlanRequest): Promise<RunOutcome> {
  const [{ compactTable }, { onPool }, { plan }] = await Promise.all([
    import('../../engine/tasks/compaction/compact.ts'),
    import('../workspace/on-pool.ts'),
    planFor(call, request),
  ]);
  const shares = new Float32Array(plan.tasks.length);
  const workers = Math.max(MIN_TASKS_AT_ONCE, Math.min(MAX_TASKS_AT_ONCE, onPool.concurrency));
  const send = throttled(call.progress);
  const { snapshot, tasks, totals, elapsedSeconds } = await compactTable(call.dataset, {
    plan,
    skipRefused: true,
    signal: call.signal,
    encode: onPool.encode,
    concurrency: workers,
    onProgress({ task, ...progress }) {
      if (task) shares[task.index] = task.done ? 1 : task.outputRows / Math.max(1, plan.tasks[task.index].liveRows);
      send({ ...progress, shares, workers });
    },
  });
  const planned = tasks.map(({ index }) => plan.tasks[index]);
  return {
    version: snapshot.version,
    seconds: elapsedSeconds,
    predicted: totalsOf(planned, plan.fragments.length),
    actual: { ...drawPlan(await summarizeTable(call.dataset), plan, tasks), totals },
  };
}
