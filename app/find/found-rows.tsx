import { useMemo } from 'react';
import type * as Find from '../../workers/endpoints/find.ts';
import { DISTANCE_FIELD, type Query } from '../../workers/find/query.ts';
import type { RowSource } from '../grid/row-source.ts';
import type { SlotProps } from '../shell/features.ts';
import { Button } from '../ui/button.tsx';
import { formatBytes } from '../ui/format.ts';
import { EmptyState, ErrorState, LoadingState } from '../ui/states.tsx';
import { changeQuery, NO_QUERY, useQuery } from './find-params.ts';
import { FindStatus } from './find-status.tsx';
import { type Finding, startFinding, useFinding } from './finding.ts';
import './find.css';

export default function FoundRows({ dataset, children }: SlotProps['gridRows']) {
  const query = useQuery();
  const finding = useFinding(dataset, query);
  if (!query || !finding) return <LoadingState />;
  const showAll = <Button onClick={() => changeQuery(NO_QUERY)}>Show all rows</Button>;
  if (finding.needsConsent) {
    const bytes = finding.downloadBytes ?? 0;
    const start = (
      <Button variant="primary" icon="download" onClick={() => startFinding(dataset, query, bytes)}>
        Download and {query.similar ? 'compare' : query.sort ? 'sort' : query.filter ? 'filter' : 'search'}
      </Button>
    );
    return (
      <EmptyState
        icon="download"
        title={`This downloads up to ${formatBytes(bytes)}`}
        actions={
          <>
            {start}
            {showAll}
          </>
        }
      >
        Only the columns that it needs are read, and you can stop at any time.
      </EmptyState>
    );
  }
  if (finding.status === 'failed' && finding.rowCount === 0) {
    const isMistake = (finding.error as { code?: string }).code === 'invalid-input';
    const retry = isMistake ? undefined : () => startFinding(dataset, query);
    return (
      <ErrorState title="These rows cannot be shown" error={finding.error} onRetry={retry}>
        {showAll}
      </ErrorState>
    );
  }
  return (
    <>
      <FindStatus finding={finding} query={query} />
      <Rows finding={finding} query={query} render={children} />
    </>
  );
}

function Rows({
  finding,
  query,
  render,
}: {
  finding: Finding;
  query: Query;
  render: SlotProps['gridRows']['children'];
}) {
  const { dataset, id, revision, rowCount, status } = finding;
  const fixed = useMemo((): Omit<RowSource, 'rowCount' | 'key'> => {
    const worker = (signal: AbortSignal) => dataset.endpoint<typeof Find>('find', { signal });
    const texts = (start: number, end: number, signal: AbortSignal) => worker(signal).distances(id, start, end);
    return {
      tableOffsets: (start, end, signal) => worker(signal).offsets(id, start, end),
      extraColumns: query.similar && [{ field: DISTANCE_FIELD, texts }],
      sortedBy: query.sort,
    };
  }, [dataset, id, query]);
  const rows = useMemo((): RowSource => {
    const whyNone =
      status === 'stopped' ? <EmptyState icon="search" title="Stopped before any row was found" /> : undefined;
    return { ...fixed, key: `found ${id} ${revision}`, rowCount, growing: status === 'running', whyNone };
  }, [fixed, id, revision, rowCount, status]);
  return render(rows);
}
