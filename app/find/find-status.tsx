import type { ReactNode } from 'react';
import type { Query } from '../../workers/find/query.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { formatBytes, formatCount, formatPercent, plural } from '../ui/format.ts';
import { Segmented, Select } from '../ui/inputs.tsx';
import { ErrorState, Notice } from '../ui/states.tsx';
import { changeQuery, NO_ORDER, NO_QUERY } from './find-params.ts';
import { type Finding, startFinding, stopFinding } from './finding.ts';

const METRICS = [
  { value: 'l2', label: 'L2' },
  { value: 'cosine', label: 'Cosine' },
  { value: 'dot', label: 'Dot' },
];
const COUNTS = [10, 100, 1000, 10_000];
const DISTANCES: Record<string, string> = {
  l2: 'The squared Euclidean distance',
  cosine: 'One minus the cosine similarity',
  dot: 'One minus the dot product',
};

function countText({ dataset, rowCount, sortedOf, status }: Finding, { filter, search, similar, sort }: Query): string {
  if (sort && status !== 'done') return status === 'running' ? 'Sorting' : 'Not sorted';
  if (similar) return `${plural(rowCount, 'nearest row')}${status === 'done' ? '' : ' so far'}`;
  if (status !== 'done') return `${plural(rowCount, 'match', 'matches')} so far`;
  if (!filter && !search) return plural(dataset.rowCount, 'row');
  return `${formatCount(sortedOf ?? rowCount)} of ${plural(dataset.rowCount, 'row')}`;
}

/** What the grid shows instead of the table, how far finding it has come, and the way back. */
export function FindStatus({ finding, query }: { finding: Finding; query: Query }) {
  const { dataset, status, share = 0, downloadBytes, rowCount, sortedOf = 0, sortLimit } = finding;
  const { sort, similar } = query;
  const again = () => startFinding(dataset, query);
  const limit = sortLimit && `A sort orders up to ${plural(sortLimit, 'row')} in full, and of more gives the first.`;
  return (
    <>
      <div className="find-status">
        <span className="find-count" role="status" aria-live={status === 'running' ? 'off' : 'polite'}>
          {countText(finding, query)}
        </span>
        {sort && (
          <Chip label="Remove the sort" title={limit || undefined}>
            by <bdi>{sort.column}</bdi>, {sort.descending ? 'descending' : 'ascending'}
          </Chip>
        )}
        {similar && <SimilarControls {...similar} />}
        <span className="find-actions">
          {status === 'running' && (
            <span className="muted">
              {formatPercent(Math.floor(share * 100) / 100)}
              {downloadBytes ? ` of up to ${formatBytes(downloadBytes)}` : ''}
            </span>
          )}
          {status === 'stopped' && <span className="muted">Stopped at {formatPercent(share)}</span>}
          {status === 'running' && <Button onClick={stopFinding}>Stop</Button>}
          {status === 'stopped' && <Button onClick={again}>Start again</Button>}
          <Button variant="quiet" onClick={() => changeQuery(NO_QUERY)}>
            Reset
          </Button>
        </span>
        {status === 'running' && (
          <div
            className="find-progress"
            role="progressbar"
            aria-label="Looking through the rows"
            aria-valuenow={Math.round(100 * share)}
            style={{ width: `${100 * share}%` }}
          />
        )}
      </div>
      {sortedOf > rowCount && (
        <Notice tone="warning">
          These are the first {formatCount(rowCount)} of {plural(sortedOf, 'row')} in this order. A sort holds up to{' '}
          {plural(sortLimit ?? 0, 'row')}, fewer with long keys. Filter, or reverse the order, to see others.
        </Notice>
      )}
      {status === 'failed' && <ErrorState compact error={finding.error} onRetry={again} />}
    </>
  );
}

function SimilarControls({ column, to, metric, count }: NonNullable<Query['similar']>) {
  return (
    <>
      <Chip label="Stop showing similar rows">
        to {/^\d+$/.test(to) ? `row ${formatCount(BigInt(to))}` : 'a vector'} by <bdi>{column}</bdi>
      </Chip>
      <span title={DISTANCES[metric]}>
        <Segmented label="Metric" value={metric} options={METRICS} onChange={(next) => changeQuery({ metric: next })} />
      </span>
      <Select
        aria-label="How many rows"
        value={count}
        onChange={({ target }) => changeQuery({ nearest: target.value })}
      >
        {[...new Set([...COUNTS, count])]
          .sort((a, b) => a - b)
          .map((choice) => (
            <option key={choice} value={choice}>
              Top {formatCount(choice)}
            </option>
          ))}
      </Select>
    </>
  );
}

function Chip({ label, title, children }: { label: string; title?: string; children: ReactNode }) {
  return (
    <span className="find-chip" title={title}>
      <span className="truncate">{children}</span>
      <IconButton icon="close" label={label} onClick={() => changeQuery(NO_ORDER)} />
    </span>
  );
}
