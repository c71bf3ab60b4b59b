import { useMemo, useState } from 'react';
import type { DrawnPlan, DrawnTable } from '../../workers/compaction/drawn-plan.ts';
import type { PlanRequest } from '../../workers/compaction/strategy.ts';
import type { ViewProps } from '../shell/features.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { formatCount, plural } from '../ui/format.ts';
import { Panel, Stats } from '../ui/panel.tsx';
import { ErrorState, LoadingState, Notice } from '../ui/states.tsx';
import { NeedsWritable } from '../write/needs-writable.tsx';
import { WriteProgressBar } from '../write/write-progress.tsx';
import { FIGURES } from './comparison-panel.tsx';
import { ExportDialog } from './export-dialog.tsx';
import { PlanPicture } from './plan-picture.tsx';
import { IndexRemarks, SelectedFragment } from './plan-remarks.tsx';
import { PlanSettings } from './plan-settings.tsx';
import { type Run, startRun } from './run-state.ts';

interface PlanPanelProps extends ViewProps {
  table: DrawnTable;
  request: PlanRequest;
  state: { value?: DrawnPlan; error?: unknown; isBusy: boolean; retry(): void };
  run?: Run;
  isWritable?: boolean;
}

const statsOf = ({ totals }: DrawnPlan) =>
  FIGURES.map(({ heading, amount, text }) => ({ label: heading, value: text(amount(totals), totals) }));

/** Just the picture and its figures, for a page that embeds it. */
export function BarePlan({ table, state }: Pick<PlanPanelProps, 'table' | 'state'>) {
  const { value: plan, error, isBusy, retry } = state;
  if (error !== undefined) return <ErrorState error={error} onRetry={retry} />;
  if (!plan) return <LoadingState label="Planning" />;
  return (
    <div className="panel plan-panel stack padded" aria-busy={isBusy}>
      <PlanPicture table={table} plan={plan} />
      <Stats items={statsOf(plan)} />
    </div>
  );
}

export function PlanPanel({ dataset, table, request, state, run, isWritable }: PlanPanelProps) {
  const [dialog, setDialog] = useState<'export' | 'copy'>();
  const close = () => setDialog(undefined);
  const running = run?.status === 'running' ? run : undefined;
  const plan = running?.plan ?? state.value;
  const tasks = plan?.tasks.first.length ?? 0;
  const runnable = tasks - (plan?.refusals.reduce((sum, refusal) => sum + refusal.tasks, 0) ?? 0);
  const isReady = !state.isBusy && state.error === undefined && !running;
  const notStarted = useMemo(() => new Float32Array(tasks), [tasks]);
  const actions = (
    <>
      <Button icon="download" disabled={!isReady} onClick={() => setDialog('export')}>
        Export
      </Button>
      <Button
        variant="primary"
        icon="play"
        disabled={!isReady || runnable === 0 || isWritable === undefined}
        onClick={() => (isWritable && plan ? startRun(dataset, table, plan, request) : setDialog('copy'))}
      >
        {isWritable === false
          ? 'Run on a copy'
          : runnable > 0 && runnable < tasks
            ? `Run ${formatCount(runnable)} of ${formatCount(tasks)}`
            : 'Run'}
      </Button>
    </>
  );
  const note = plan && (
    <span role="status">{tasks > 0 ? plural(tasks, 'task') : 'Nothing to rewrite with these settings'}</span>
  );
  const { finishedTasks = 0, totalTasks = runnable } = running?.progress ?? {};
  return (
    <Panel title="Plan" note={note} actions={actions} flush className="plan-panel">
      <div className="stack padded" aria-busy={state.isBusy} data-failed={state.error !== undefined}>
        {run?.status === 'failed' && <ErrorState compact error={run.error} />}
        {run?.status === 'cancelled' && <Notice dismissible>Cancelled. The table is as it was.</Notice>}
        {state.error !== undefined && <ErrorState compact error={state.error} onRetry={state.retry} />}
        {!plan && state.isBusy && <LoadingState label="Planning" />}
        {running && (
          <WriteProgressBar
            label={
              finishedTasks < totalTasks
                ? `Compacting: ${formatCount(finishedTasks)} of ${plural(totalTasks, 'task')} done`
                : 'Committing'
            }
            progress={running.progress && { ...running.progress, totalTasks: running.progress.workers }}
            onCancel={running.cancel}
          />
        )}
        {plan && !running && <Stats items={statsOf(plan)} />}
        {plan && <PlanPicture table={table} plan={plan} shares={running && (running.progress?.shares ?? notStarted)} />}
      </div>
      <fieldset className="plan-controls" disabled={running !== undefined} aria-label="Settings">
        <PlanSettings {...{ dataset, table, request, plan }} />
        {plan && <SelectedFragment table={table} plan={plan} excluded={request.options.excludedFragmentIds ?? []} />}
        {plan && <IndexRemarks plan={plan} />}
      </fieldset>
      {dialog === 'export' && plan && <ExportDialog {...{ dataset, request, table, plan }} onClose={close} />}
      {dialog === 'copy' && (
        <Dialog title="Run on a copy" onClose={close}>
          <div className="stack">
            <NeedsWritable dataset={dataset}>{null}</NeedsWritable>
            <p className="muted">The copy opens with these settings, ready to run.</p>
          </div>
        </Dialog>
      )}
    </Panel>
  );
}
