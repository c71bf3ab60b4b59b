// What the page asks a plan for, and the planner that answers it.
import type { Snapshot } from '../../engine/table/snapshot.ts';
import { lastCompaction } from '../../engine/tasks/compaction/changed-since.ts';
import type { CompactionOptions } from '../../engine/tasks/compaction/options.ts';
import { planCompaction } from '../../engine/tasks/compaction/plan.ts';
import {
  combinePlanners,
  defaultPlanner,
  deletionOnlyPlanner,
  incrementalPlanner,
  ioBoundedPlanner,
} from '../../engine/tasks/compaction/planners.ts';
import type { Call } from '../call.ts';

export type Strategy = 'io' | 'deletions' | 'incremental';
export type BudgetUnit = 'bytes' | 'rows' | 'fragments';

export interface PlanRequest {
  /** Combined. With none, Lance's rules alone apply. */
  strategies: Strategy[];
  options: CompactionOptions;
  budget: number;
  budgetUnit: BudgetUnit;
  /** The last compaction if left out. */
  since?: number;
}

const BUDGET_OPTIONS = { bytes: 'maxBytes', rows: 'maxRows', fragments: 'maxFragments' } as const;
/** Looking for the last compaction may read every manifest. Beyond this it waits to be asked. */
const UNASKED_SEARCH_BYTES = 16 * 2 ** 20;
const UNASKED_SEARCH_VERSIONS = 200;

const lastCompactions = new WeakMap<Snapshot, number>();

export function isSearchCostly(snapshot: Snapshot): boolean {
  const { version, manifest } = snapshot;
  const isLong = version > UNASKED_SEARCH_VERSIONS || version * manifest.bytes.length > UNASKED_SEARCH_BYTES;
  return isLong && !lastCompactions.has(snapshot);
}

async function findLastCompaction({ dataset: { snapshot }, signal }: Call<never>): Promise<number> {
  const version = lastCompactions.get(snapshot) ?? (await lastCompaction(snapshot, signal)) ?? 0;
  lastCompactions.set(snapshot, version);
  return version;
}

export async function planFor(call: Call<never>, { strategies, options, budget, budgetUnit, since }: PlanRequest) {
  const sinceVersion = strategies.includes('incremental') ? (since ?? (await findLastCompaction(call))) : undefined;
  const planners = {
    io: () => ioBoundedPlanner({ [BUDGET_OPTIONS[budgetUnit]]: budget }),
    deletions: () => deletionOnlyPlanner(),
    incremental: () => incrementalPlanner({ sinceVersion }),
  };
  const planner = combinePlanners(...strategies.map((name) => planners[name]()), defaultPlanner(options));
  return { plan: await planCompaction(call.dataset, { planner, signal: call.signal }), sinceVersion };
}
