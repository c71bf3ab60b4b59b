import type { DrawnTable } from '../../workers/compaction/drawn-plan.ts';
import type * as Compaction from '../../workers/endpoints/compaction.ts';
import type * as Copy from '../../workers/endpoints/copy.ts';
import type { ViewProps } from '../shell/features.ts';
import { Part } from '../shell/part.tsx';
import { useParam, useStore } from '../state/hooks.ts';
import { urlParams } from '../state/url.ts';
import { EmptyState, Loaded } from '../ui/states.tsx';
import { useAsync } from '../ui/use-async.ts';
import CleanupPanel from './cleanup-panel.tsx';
import { ComparisonPanel } from './comparison-panel.tsx';
import { BarePlan, PlanPanel } from './plan-panel.tsx';
import { requestIn } from './plan-params.ts';
import { ReasonsPanel } from './reasons-panel.tsx';
import { AgainstPrediction, OutcomePanel } from './run-outcome.tsx';
import { type Run, useRun } from './run-state.ts';
import { useLatest } from './use-latest.ts';
import './compaction.css';

export default function CompactionView({ dataset }: ViewProps) {
  const table = useAsync((call) => dataset.endpoint<typeof Compaction>('compaction', call).table(), [dataset]);
  const run = useRun(dataset);
  return (
    <div className="page compaction">
      {run?.status === 'done' ? (
        <>
          <OutcomePanel table={run.table} outcome={run.outcome} />
          <div className="beside">
            <AgainstPrediction outcome={run.outcome} />
            <CleanupPanel dataset={dataset} />
          </div>
          <ReasonsPanel table={run.table} plan={run.outcome.actual} madeVersion={run.outcome.version} />
        </>
      ) : (
        <Loaded state={table} label="Reading the fragments">
          {(found) =>
            found.ids.length > 0 ? (
              <Planning dataset={dataset} table={found} run={run} />
            ) : (
              <EmptyState title="Nothing to compact">This version has no fragments.</EmptyState>
            )
          }
        </Loaded>
      )}
    </div>
  );
}

function Planning({ dataset, table, run }: ViewProps & { table: DrawnTable; run?: Run }) {
  const request = requestIn(useStore(urlParams), table);
  const only = useParam('only');
  const key = JSON.stringify(request);
  const calls = (signal: AbortSignal) => dataset.endpoint<typeof Compaction>('compaction', { signal });
  const planned = useLatest((signal) => calls(signal).plan(request), key);
  // The picture comes first: the comparison is four more plans on the same worker.
  const compared = useLatest(
    (signal) => calls(signal).compare(request),
    planned.isBusy || (only ?? 'comparison') !== 'comparison' ? undefined : key,
  );
  const access = useAsync((call) => dataset.endpoint<typeof Copy>('copy', call).writability(), [dataset]);
  const isWritable = access.status === 'loading' ? undefined : access.value?.status === 'writable';
  const plan = run?.status === 'running' ? run.plan : planned.value;
  return (
    <>
      <Part name="plan">
        <PlanPanel {...{ dataset, table, request, run, isWritable }} state={planned} />
      </Part>
      <Part name="picture">{only === 'picture' && <BarePlan table={table} state={planned} />}</Part>
      <div className="beside plan-details">
        <Part name="comparison">
          <ComparisonPanel state={compared} chosen={request.strategies} />
        </Part>
        <Part name="reasons">{plan && <ReasonsPanel table={table} plan={plan} />}</Part>
      </div>
      <Part>{isWritable && run?.status !== 'running' && <CleanupPanel dataset={dataset} />}</Part>
    </>
  );
}
