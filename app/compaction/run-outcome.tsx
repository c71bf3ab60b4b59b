import type { CompactionTotals } from '../../engine/tasks/compaction/plan.ts';
import type { DrawnTable } from '../../workers/compaction/drawn-plan.ts';
import type { RunOutcome } from '../../workers/endpoints/compaction.ts';
import { Scroller } from '../storage/pictures/paged-table.tsx';
import { Button } from '../ui/button.tsx';
import { formatBytes, formatCount, formatDuration, formatPercent, plural } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/panel.tsx';
import { TableHead } from '../ui/table-head.tsx';
import { Bar } from './comparison-panel.tsx';
import { PlanPicture } from './plan-picture.tsx';
import { IndexRemarks } from './plan-remarks.tsx';
import { estimate } from './plan-words.ts';
import { dismissRun } from './run-state.ts';

const LINES: [
  heading: string,
  key: keyof CompactionTotals,
  actual: (amount: number) => string,
  predicted?: typeof estimate,
][] = [
  ['Fragments after', 'fragmentsAfter', formatCount],
  ['Rows rewritten', 'rowsRewritten', formatCount],
  ['Deleted rows removed', 'deletedRowsRemoved', formatCount],
  ['Read', 'bytesRead', formatBytes],
  ['Written', 'bytesWritten', formatBytes, estimate],
  ['Freed by clean-up', 'bytesFreed', formatBytes, estimate],
];

function difference(actual: number, predicted: number): string {
  if (actual === predicted) return 'none';
  const size =
    predicted > 0 ? formatPercent(Math.abs(actual / predicted - 1)) : formatBytes(Math.abs(actual - predicted));
  return `${actual > predicted ? '+' : '−'}${size}`;
}

export function OutcomePanel({ table, outcome }: { table: DrawnTable; outcome: RunOutcome }) {
  const { version, seconds, actual } = outcome;
  const actions = (
    <>
      <Link params={{ view: undefined }}>See the rows</Link>
      <Button onClick={dismissRun}>Plan again</Button>
    </>
  );
  return (
    <Panel
      title={`Compacted into version ${version}`}
      note={`${plural(actual.tasks.first.length, 'task')} in ${formatDuration(seconds * 1000)}, one commit`}
      actions={actions}
    >
      <div className="stack">
        <PlanPicture table={table} plan={actual} madeVersion={version} />
        <IndexRemarks plan={actual} />
      </div>
    </Panel>
  );
}

export function AgainstPrediction({ outcome: { predicted, actual } }: { outcome: RunOutcome }) {
  return (
    <Panel title="Actual against predicted" flush>
      <Scroller label="Actual against predicted">
        <table className="table against-prediction" aria-label="Actual against predicted">
          <TableHead headings={['Figure', 'Predicted', 'Actual', 'Difference']} />
          <tbody>
            {LINES.map(([heading, key, format, formatPredicted = format]) => {
              const [expected, found] = [predicted[key], actual.totals[key]];
              const most = Math.max(expected, found, 1);
              return (
                <tr key={key}>
                  <th scope="row">{heading}</th>
                  <td>
                    {formatPredicted(expected)}
                    <Bar share={expected / most} isFaint />
                  </td>
                  <td>
                    {format(found)}
                    <Bar share={found / most} />
                  </td>
                  <td className="muted">{difference(found, expected)}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </Scroller>
    </Panel>
  );
}
