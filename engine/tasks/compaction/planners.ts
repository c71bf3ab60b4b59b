// The four strategies that ship, and how they combine.
import { checkPositive } from '../../table/commit/check-options.ts';
import { planBestFirst } from './best-first.ts';
import { hasManyDeletions, planByLanceRules } from './lance-rules.ts';
import { type CompactionOptions, mergeOptions } from './options.ts';
import { type CompactionPlanner, type FragmentSummary, type PlanContext, REASONS } from './planner.ts';

/** Keeps the fragments that `reasonToLeave` has nothing against. */
export function sift(
  fragments: readonly FragmentSummary[],
  { explain }: PlanContext,
  reasonToLeave: (fragment: FragmentSummary) => string | undefined,
): FragmentSummary[] {
  return fragments.filter((fragment) => {
    const reason = reasonToLeave(fragment);
    if (reason !== undefined) explain(fragment, reason);
    return reason === undefined;
  });
}

/** Exactly Lance's rules. Options win over the table's config. */
export function defaultPlanner(options: CompactionOptions = {}): CompactionPlanner {
  return { options, plan: planByLanceRules };
}

/** What a compaction may read. Any that are given all hold. */
export interface IoBudget {
  maxBytes?: number;
  /** Live rows. */
  maxRows?: number;
  maxFragments?: number;
}

/** Stays within a budget, and spends it where a rewritten byte removes the most fragments and deleted rows. */
export function ioBoundedPlanner({
  maxBytes,
  maxRows,
  maxFragments,
  ...options
}: IoBudget & CompactionOptions): CompactionPlanner {
  checkPositive({ maxBytes, maxRows, maxFragments });
  const budget = { maxSourceBytes: maxBytes, maxSourceRows: maxRows, maxSourceFragments: maxFragments };
  return { options: mergeOptions(options, budget), plan: planBestFirst };
}

/** Only fragments with deleted rows: by default every one of them, however small its share. */
export function deletionOnlyPlanner(options: CompactionOptions = {}): CompactionPlanner {
  return {
    options: mergeOptions({ materializeDeletions: true, materializeDeletionsThreshold: 0 }, options),
    filterFragments: (fragments, context) =>
      sift(fragments, context, (fragment) => {
        if (fragment.deletedRows === 0) return REASONS.noDeletions;
        return hasManyDeletions(fragment, context.settings) ? undefined : REASONS.fewDeletions;
      }),
    plan: planByLanceRules,
  };
}

/** Only fragments that were added or changed after `sinceVersion`; by default after the last compaction. */
export function incrementalPlanner({
  sinceVersion,
  ...options
}: { sinceVersion?: number } & CompactionOptions = {}): CompactionPlanner {
  return {
    options,
    async getFragments(context) {
      const changed = await context.changedSince(sinceVersion);
      return sift(context.table.fragments, context, ({ id }) => (changed.has(id) ? undefined : REASONS.unchanged));
    },
    plan: planByLanceRules,
  };
}

/**
 * Considers the fragments that all the planners get and keep. Later options win.
 * The last planner with a `plan` of its own groups them; without one, Lance's rules do.
 */
export function combinePlanners(...planners: CompactionPlanner[]): CompactionPlanner {
  const grouper = planners.findLast(({ plan }) => plan && plan !== planByLanceRules);
  return {
    options: mergeOptions(...planners.map(({ options }) => options)),
    async getFragments(context) {
      let shared: readonly FragmentSummary[] = context.table.fragments;
      for (const planner of planners.filter(({ getFragments }) => getFragments)) {
        const ids = new Set((await planner.getFragments?.(context))?.map(({ id }) => id));
        shared = shared.filter(({ id }) => ids.has(id));
      }
      return shared;
    },
    async filterFragments(fragments, context) {
      let kept = fragments;
      for (const planner of planners) kept = (await planner.filterFragments?.(kept, context)) ?? kept;
      return kept;
    },
    plan: grouper?.plan?.bind(grouper) ?? planByLanceRules,
  };
}
