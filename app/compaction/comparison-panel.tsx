import type { CompactionTotals } from '../../engine/tasks/compaction/plan.ts';
import type { Strategy } from '../../workers/compaction/strategy.ts';
import type { Compared } from '../../workers/endpoints/compaction.ts';
import { Scroller } from '../storage/pictures/paged-table.tsx';
import { formatBytes, formatCount } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/panel.tsx';
import { ErrorState, LoadingState } from '../ui/states.tsx';
import { TableHead } from '../ui/table-head.tsx';
import { FLOW_COLORS } from './flow-drawing.ts';
import { strategyLabel } from './plan-params.ts';
import { estimate } from './plan-words.ts';

interface ComparisonProps {
  state: { value?: Compared[]; error?: unknown; isBusy: boolean; retry(): void };
  chosen: Strategy[];
}

interface Figure {
  heading: string;
  amount(totals: CompactionTotals): number;
  text(amount: number, totals: CompactionTotals): string;
}

export const FIGURES: Figure[] = [
  {
    heading: 'Fragments',
    amount: (totals) => totals.fragmentsAfter,
    text: (after, { fragmentsBefore }) => `${formatCount(fragmentsBefore)} → ${formatCount(after)}`,
  },
  { heading: 'Deleted rows removed', amount: (totals) => totals.deletedRowsRemoved, text: formatCount },
  { heading: 'Read', amount: (totals) => totals.bytesRead, text: formatBytes },
  { heading: 'Written', amount: (totals) => totals.bytesWritten, text: estimate },
  { heading: 'Freed by clean-up', amount: (totals) => totals.bytesFreed, text: estimate },
];

/** Which stretches of the table a strategy takes. */
function TakenStrip({ taken }: { taken: number[] }) {
  return (
    <svg className="taken-strip" viewBox={`0 0 ${taken.length} 1`} preserveAspectRatio="none" aria-hidden="true">
      {[...taken.entries()].map(([x, share]) => (
        <rect
          key={x}
          x={x}
          width={0.8}
          height={1}
          style={{ fill: `color-mix(in srgb, ${FLOW_COLORS.made} ${Math.round(share * 100)}%, ${FLOW_COLORS.kept})` }}
        />
      ))}
    </svg>
  );
}

export function Bar({ share, isFaint }: { share: number; isFaint?: boolean }) {
  return <span className="figure-bar" data-faint={isFaint} style={{ width: `${Math.max(0, share || 0) * 100}%` }} />;
}

export function ComparisonPanel({ state: { value: rows, error, isBusy, retry }, chosen }: ComparisonProps) {
  const most = ({ amount }: Figure) =>
    Math.max(...(rows ?? []).map(({ outcome }) => (outcome ? amount(outcome.totals) : 0)));
  return (
    <Panel title="Strategies side by side" note="≈ marks an estimate" flush>
      {error !== undefined && <ErrorState compact error={error} onRetry={retry} />}
      {!rows && error === undefined && <LoadingState label="Comparing" />}
      {rows && (
        <Scroller label="Strategies">
          <table className="table comparison-of-plans" aria-label="Strategies" aria-busy={isBusy}>
            <TableHead headings={['Strategy', ...FIGURES.map(({ heading }) => heading)]} />
            <tbody>
              {rows.map(({ strategies, outcome, remark }) => (
                <tr key={strategies.join()} aria-current={strategies.join() === chosen.join() || undefined}>
                  <th scope="row">
                    <Link className="plain-link" params={{ strategy: strategies.join() }}>
                      {strategyLabel(strategies)}
                      {outcome && <TakenStrip taken={outcome.taken} />}
                    </Link>
                  </th>
                  {outcome ? (
                    FIGURES.map((figure) => (
                      <td key={figure.heading} data-heading={figure.heading}>
                        {figure.text(figure.amount(outcome.totals), outcome.totals)}
                        <Bar share={figure.amount(outcome.totals) / most(figure)} />
                      </td>
                    ))
                  ) : (
                    <td className="muted" colSpan={FIGURES.length}>
                      {remark}
                    </td>
                  )}
                </tr>
              ))}
            </tbody>
          </table>
        </Scroller>
      )}
    </Panel>
  );
}
