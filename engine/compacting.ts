// The public face of compaction and clean-up.
import { Dataset } from './dataset.ts';
import type { OpenTable } from './table/commit/writable.ts';
import { type CompactionOutcome, type CompactOptions, compactTable } from './tasks/compaction/compact.ts';

export { cleanupOldVersions } from './tasks/cleanup/cleanup.ts';
export { type CleanupFile, type CleanupOptions, type CleanupPreview, previewCleanup } from './tasks/cleanup/preview.ts';
export { type ExportedPlan, exportCompactionPlan } from './tasks/compaction/export-plan.ts';
export type { CompactionOptions } from './tasks/compaction/options.ts';
export {
  type CompactionPlan,
  type CompactionTask,
  type CompactionTotals,
  planCompaction,
} from './tasks/compaction/plan.ts';
export type { CompactionPlanner, FragmentSummary, PlanContext, PlannedTask } from './tasks/compaction/planner.ts';
export {
  combinePlanners,
  defaultPlanner,
  deletionOnlyPlanner,
  incrementalPlanner,
  ioBoundedPlanner,
} from './tasks/compaction/planners.ts';
export type { CompactionProgress } from './tasks/compaction/progress.ts';
export type { CompactOptions };

export interface CompactionResult extends CompactionOutcome {
  /** The new version, or the open one if there was nothing to do. */
  dataset: Dataset;
}

/** Plans a compaction and runs it as one commit. Rewritten rows move to the end of the table, as in Lance. */
export async function compactFiles(dataset: OpenTable, options?: CompactOptions): Promise<CompactionResult> {
  const { snapshot, ...outcome } = await compactTable(dataset, options);
  return { ...outcome, dataset: new Dataset(snapshot) };
}
