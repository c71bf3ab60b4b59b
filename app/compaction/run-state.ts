// The compaction that is running or has just run. It goes on while another view is on show, and its outcome
// outlives the reopening of the dataset.
import type { OpenDataset } from '../../workers/client.ts';
import type { DrawnPlan, DrawnTable } from '../../workers/compaction/drawn-plan.ts';
import type { PlanRequest } from '../../workers/compaction/strategy.ts';
import type * as Compaction from '../../workers/endpoints/compaction.ts';
import { useStore } from '../state/hooks.ts';
import { session } from '../state/session.ts';
import { createStore } from '../state/store.ts';
import { formatCount, plural } from '../ui/format.ts';
import { announceChange } from '../workspace/calls.ts';
import { showCommitted } from '../write/committed.ts';

export type Run = { dataset: OpenDataset; table: DrawnTable; plan: DrawnPlan } & (
  | { status: 'running'; progress?: Compaction.RunProgress; cancel(): void }
  | { status: 'done'; outcome: Compaction.RunOutcome }
  | { status: 'failed'; error: unknown }
  | { status: 'cancelled' }
);

const current = createStore<Run | undefined>(undefined);

export const dismissRun = () => current.set(undefined);

export function useRun(dataset: OpenDataset): Run | undefined {
  const run = useStore(current);
  if (run?.status !== 'done') return run?.dataset === dataset ? run : undefined;
  const isSameTable = JSON.stringify(run.dataset.source) === JSON.stringify(dataset.source);
  return isSameTable && run.outcome.version === dataset.version ? run : undefined;
}

export async function startRun(dataset: OpenDataset, table: DrawnTable, plan: DrawnPlan, request: PlanRequest) {
  const controller = new AbortController();
  const { signal } = controller;
  const subject = { dataset, table, plan };
  const onProgress = (progress?: Compaction.RunProgress) =>
    current.set({ ...subject, status: 'running', progress, cancel: () => controller.abort() });
  const warn = (event: Event) => event.preventDefault();
  addEventListener('beforeunload', warn);
  onProgress();
  try {
    const calls = dataset.endpoint<typeof Compaction, Compaction.RunProgress>('compaction', { signal, onProgress });
    const outcome = await calls.run(request);
    const { fragmentsBefore, fragmentsAfter } = outcome.actual.totals;
    const open = session.get();
    current.set({ ...subject, status: 'done', outcome });
    if (open.status !== 'open' || open.dataset !== dataset) return announceChange();
    showCommitted(
      outcome.version,
      `Compacted ${plural(fragmentsBefore, 'fragment')} into ${formatCount(fragmentsAfter)}.`,
    );
  } catch (error) {
    current.set(signal.aborted ? { ...subject, status: 'cancelled' } : { ...subject, status: 'failed', error });
  } finally {
    removeEventListener('beforeunload', warn);
  }
}
