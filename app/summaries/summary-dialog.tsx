import type { Bar, Summary } from '../../engine/query/summaries/summary.ts';
import type * as Summaries from '../../workers/endpoints/summaries.ts';
import { narrowFilter } from '../find/find-params.ts';
import type { ColumnProps, ViewProps } from '../shell/features.ts';
import { useParam } from '../state/hooks.ts';
import { setParams } from '../state/url.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { formatBytes, formatCount, plural } from '../ui/format.ts';
import { ProgressBar } from '../ui/progress.tsx';
import { ErrorState, LoadingState } from '../ui/states.tsx';
import { typeLabel } from '../ui/type-label.ts';
import { useAsync, useTask } from '../ui/use-async.ts';
import { basisText, shareText } from './summary-words.ts';
import { keepSummary, useSummary } from './use-summary.ts';
import './summaries.css';

const TITLES = {
  top: 'Most common values',
  value: 'Values',
  bytes: 'Length in bytes',
  items: 'Number of items',
  norm: 'Euclidean norm',
  nothing: 'Nulls',
};

const close = () => setParams({ summary: undefined });

export default function SummaryDialog({ dataset }: ViewProps) {
  const column = useParam('summary');
  const field = dataset.fields.find(({ name }) => name === column);
  return (
    field && (
      <Dialog title={field.name} onClose={close}>
        <Details key={`${dataset.id} ${field.name}`} dataset={dataset} field={field} />
      </Dialog>
    )
  );
}

function Details({ dataset, field }: ColumnProps) {
  const { summary, error } = useSummary(dataset, field.name);
  if (!summary) return error ? <ErrorState compact error={error} /> : <LoadingState label="Sampling" />;
  const { rows, exact, min, max, distinct, notFinite, untracked, nulls, shows } = summary;
  const facts = [
    ['Type', typeLabel(field)],
    ['Least', shows === 'value' && min],
    ['Greatest', shows === 'value' && max],
    ['Distinct', distinct !== undefined && `${exact && !untracked ? '' : 'at least '}${formatCount(distinct)}`],
    ['Nulls', rows > 0 && (nulls.count > 0 ? shareText(nulls, summary) : exact ? 'none' : 'none seen')],
    ['NaN or infinite', notFinite > 0 && shareText({ count: notFinite }, summary)],
  ].filter(([, value]) => value);
  return (
    <div className="stack">
      {exact ? (
        <p className="muted">{basisText(summary)} of the table.</p>
      ) : (
        <CountAll dataset={dataset} field={field} summary={summary} />
      )}
      <dl className="summary-facts">
        {facts.map(([label, value]) => (
          <div key={String(label)}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <Bars summary={summary} />
      {untracked > 0 && (
        <p className="muted">
          {plural(untracked, 'value')} were too long or too varied to tell apart, so a common one may be missing here.
        </p>
      )}
    </div>
  );
}

function CountAll({ dataset, field, summary }: ColumnProps & { summary: Summary }) {
  const counting = useTask<void, { share: number }>();
  const download = useAsync(
    (options) => dataset.endpoint<typeof Summaries>('summaries', options).downloadBytes([field.name]),
    [dataset, field],
  );
  const count = () =>
    counting.start(async (options) => {
      const worker = dataset.endpoint<typeof Summaries, { share: number }>('summaries', options);
      keepSummary(dataset, field.name, await worker.exact(field.name));
    });
  if (counting.status === 'loading') {
    return <ProgressBar label="Counting all rows" share={counting.progress?.share} onCancel={counting.cancel} />;
  }
  return (
    <>
      <div className="summary-basis">
        <p className="muted">
          {summary.rows > 0
            ? `${basisText(summary)} of ${formatCount(dataset.rowCount)}.`
            : 'These values are too large to sample.'}
          {download.value ? ` Counting all downloads about ${formatBytes(download.value)}.` : ''}
        </p>
        <Button disabled={download.status === 'loading'} onClick={count}>
          Count all rows
        </Button>
      </div>
      {counting.status === 'failed' && <ErrorState compact error={counting.error} />}
    </>
  );
}

function Bars({ summary }: { summary: Summary }) {
  const bars = summary.nulls.count > 0 ? [...summary.bars, summary.nulls] : summary.bars;
  const longest = Math.max(...bars.map(({ count }) => count));
  const filterTo = ({ filter = '' }: Bar) => {
    close();
    narrowFilter(filter);
  };
  if (bars.length === 0) return null;
  return (
    <section aria-label={TITLES[summary.shows]}>
      <h3 className="field-label">{TITLES[summary.shows]}</h3>
      <div className="summary-list">
        {bars.map((bar) => {
          const cells = (
            <>
              <bdi className="truncate" title={bar.label}>
                {bar.label}
              </bdi>
              <span className="summary-length" data-null={bar === summary.nulls || undefined}>
                {bar.count > 0 && (
                  <span className="summary-fill" style={{ width: `${(100 * bar.count) / longest}%` }} />
                )}
              </span>{' '}
              <span className="number muted">{summary.exact ? formatCount(bar.count) : shareText(bar, summary)}</span>
            </>
          );
          const key = bar.filter ?? bar.label;
          if (!bar.filter) return <div key={key}>{cells}</div>;
          return (
            <button key={key} type="button" title="Filter to these rows" onClick={() => filterTo(bar)}>
              {cells}
            </button>
          );
        })}
      </div>
    </section>
  );
}
