// The view's settings, as the address holds them. Text that makes no sense reads as absent.
import type { DrawnTable } from '../../workers/compaction/drawn-plan.ts';
import type { BudgetUnit, PlanRequest, Strategy } from '../../workers/compaction/strategy.ts';

export const STRATEGIES: Record<Strategy, { label: string; about: string }> = {
  io: { label: 'I/O-bounded', about: 'Spends a budget where a rewritten byte removes most' },
  deletions: { label: 'Deletion-only', about: 'Only fragments with deleted rows' },
  incremental: { label: 'Incremental', about: 'Only fragments added or changed since a version' },
};
export const DEFAULT_STRATEGY = { label: 'Default', about: "Lance's own rules" };
export const BUDGET_UNITS: BudgetUnit[] = ['bytes', 'rows', 'fragments'];
export const PLAN_PARAMS = [
  ...['strategy', 'target', 'threshold', 'materialize', 'budget', 'budgetIn'],
  ...['since', 'exclude', 'defer', 'uncover'],
];

type TableSize = Pick<DrawnTable, 'ids' | 'liveRows' | 'totalBytes'>;

const DEFAULT_BUDGET_SHARE = 0.25;

const countIn = (text: string | null) => (text && /^\d{1,15}$/.test(text) ? Number(text) : undefined);
const shareIn = (text: string | null) =>
  text?.trim() && Number(text) >= 0 && Number(text) <= 1 ? Number(text) : undefined;
const flagIn = (text: string | null) => (text === '1' ? true : text === '0' ? false : undefined);

export function strategyLabel(strategies: Strategy[]): string {
  return strategies.map((name) => STRATEGIES[name].label).join(' + ') || DEFAULT_STRATEGY.label;
}

/** The budget that covers the whole table. */
export function fullBudget({ ids, liveRows, totalBytes }: TableSize, unit: BudgetUnit): number {
  return Math.max(2, { bytes: totalBytes, rows: liveRows, fragments: ids.length }[unit]);
}

export function requestIn(params: URLSearchParams, table: TableSize): PlanRequest {
  const listIn = (name: string) => params.get(name)?.split(',') ?? [];
  const budgetUnit = BUDGET_UNITS.find((unit) => unit === params.get('budgetIn')) ?? 'bytes';
  const defaultBudget = Number((fullBudget(table, budgetUnit) * DEFAULT_BUDGET_SHARE).toPrecision(2));
  return {
    strategies: (Object.keys(STRATEGIES) as Strategy[]).filter((name) => listIn('strategy').includes(name)),
    budget: countIn(params.get('budget')) || Math.max(2, Math.ceil(defaultBudget)),
    budgetUnit,
    since: countIn(params.get('since')),
    options: {
      targetRowsPerFragment: countIn(params.get('target')) || undefined,
      materializeDeletionsThreshold: shareIn(params.get('threshold')),
      materializeDeletions: flagIn(params.get('materialize')),
      excludedFragmentIds: listIn('exclude').flatMap((text) => countIn(text) ?? []),
      deferIndexRemap: flagIn(params.get('defer')),
      uncoverSearchIndices: flagIn(params.get('uncover')),
    },
  };
}
