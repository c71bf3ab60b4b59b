// Runs a plan's tasks side by side, and commits them all as one version.

import { sumOf } from '../../arrow/sum.ts';
import { LanceError } from '../../errors.ts';
import type { EncodeRunner } from '../../file/write/encode-job.ts';
import { checkPositive } from '../../table/commit/check-options.ts';
import { checkOut } from '../../table/commit/check-out.ts';
import { commit } from '../../table/commit/commit.ts';
import { withPendingWrite } from '../../table/commit/pending-write.ts';
import { checkWritable, type OpenTable } from '../../table/commit/writable.ts';
import { conflict } from '../../table/commit/write-errors.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { runInParallel } from '../run-in-parallel.ts';
import { settingsOf } from './options.ts';
import {
  type CompactionPlan,
  type CompactionTask,
  type CompactionTotals,
  describeTask,
  groupsOf,
  type PlanOptions,
  planCompaction,
  totalsOf,
} from './plan.ts';
import { CompactionMeter, type CompactionProgress } from './progress.ts';
import { rewrite } from './rewrite.ts';
import { checkSourcesUnchanged, rewriteOn } from './rewrite-draft.ts';
import { summarizeTable } from './summarize.ts';

/** Each holds up to about 24 MiB of rows read ahead, and its writer's buffers. */
const DEFAULT_CONCURRENCY = 2;

export interface CompactOptions extends PlanOptions {
  /** A plan of the open version, to run in place of the planner's. */
  plan?: CompactionPlan;
  /** Runs the other tasks where some are refused, which is otherwise an error. */
  skipRefused?: boolean;
  /** How many tasks run at once. 2 by default. */
  concurrency?: number;
  /** Runs the encoding somewhere else. Decoding runs where the dataset's does. */
  encode?: EncodeRunner;
  onProgress?(progress: CompactionProgress): void;
}

export interface CompactionOutcome {
  /** What was predicted. */
  plan: CompactionPlan;
  /** What each task that ran has made. `index` is its place in the plan. */
  tasks: (CompactionTask & { index: number })[];
  /** As measured. */
  totals: CompactionTotals;
  elapsedSeconds: number;
}

/** A plan may come from anywhere, so its settings are checked and its figures worked out again. */
async function jobsOf(base: Snapshot, plan: CompactionPlan, { skipRefused, signal }: CompactOptions) {
  if (plan.readVersion !== base.version) {
    throw conflict(`The plan is for version ${plan.readVersion}, but ${base.version} is open.`, 'Plan again.');
  }
  const table = await summarizeTable({ snapshot: base }, { signal });
  const settings = settingsOf(table, plan.settings);
  const jobs = groupsOf(plan.tasks, table).map((group, index) => ({
    ...describeTask(group, table, settings),
    index,
    positions: group.map(({ position }) => position),
  }));
  const refused = jobs.find(({ refusal }) => refusal);
  if (!refused || skipRefused) return jobs.filter(({ refusal }) => !refusal);
  const message = `The task that starts at fragment ${refused.fragmentIds[0]} is refused. ${refused.refusal} Nothing was changed.`;
  throw new LanceError('unsupported', message);
}

type Job = Awaited<ReturnType<typeof jobsOf>>[number];

async function runJobs(
  base: Snapshot,
  jobs: Job[],
  plan: CompactionPlan,
  options: CompactOptions,
  meter: CompactionMeter,
) {
  const { concurrency = DEFAULT_CONCURRENCY, encode, signal } = options;
  const { maxBytesPerFile } = plan.settings;
  const sourcesOf = ({ positions }: Job) => positions.map((position) => base.fragments[position]);
  const sources = jobs.flatMap(sourcesOf);
  checkSourcesUnchanged(base, await checkOut(base, { signal }), sources);
  return withPendingWrite(checkWritable(base).store, async (write) => {
    const bytesBefore = base.queue.totals.bytes;
    const rewritten = await runInParallel(jobs, { concurrency, signal }, async (job, _, signal) => ({
      from: sourcesOf(job),
      to: await meter.track(job.index, (onStep) =>
        rewrite(write, base, job, { maxBytesPerFile, encode, signal, onStep }),
      ),
    }));
    const bytesRead = base.queue.totals.bytes - bytesBefore;
    const draftOn = (newest: Snapshot) => {
      checkSourcesUnchanged(base, newest, sources);
      return rewriteOn(newest, rewritten, plan.settings, signal);
    };
    return { snapshot: await commit(write, base, draftOn, { signal }), rewritten, bytesRead };
  });
}

/** Resolves with the new version, or with the open one if there is nothing to do. */
export async function compactTable(
  dataset: OpenTable,
  options: CompactOptions = {},
): Promise<CompactionOutcome & { snapshot: Snapshot }> {
  const base = dataset.snapshot;
  const meter = new CompactionMeter(options.onProgress);
  try {
    checkWritable(base);
    checkPositive({ concurrency: options.concurrency });
    const plan = options.plan ?? (await planCompaction(dataset, options));
    const jobs = await jobsOf(base, plan, options);
    meter.totals.totalTasks = jobs.length;
    meter.totals.totalRows = sumOf(jobs, ({ liveRows }) => liveRows);
    const { snapshot, rewritten, bytesRead } =
      jobs.length > 0
        ? await runJobs(base, jobs, plan, options, meter)
        : { snapshot: base, rewritten: [], bytesRead: 0 };
    const tasks = jobs.map(({ positions: _, ...job }, i) => ({
      ...job,
      outputs: rewritten[i].to.map(({ physicalRows: rows, files }) => ({ rows, bytes: files[0].fileSizeBytes })),
    }));
    const totals = { ...totalsOf(tasks, base.fragments.length), bytesRead };
    return { snapshot, plan, tasks, totals, elapsedSeconds: meter.elapsedSeconds };
  } finally {
    meter.finish();
  }
}
