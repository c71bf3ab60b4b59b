import type { ViewProps } from '../shell/features.ts';
import { formatCount, formatPercent, plural } from '../ui/format.ts';
import { Panel } from '../ui/panel.tsx';
import { useQuery } from './find-params.ts';
import { useFinding } from './finding.ts';
import './find.css';
import { sumOf } from '../ui/sum.ts';

const SOURCES = {
  btree: 'B-tree index',
  bitmap: 'Bitmap index',
  zonemap: 'Zone map',
  constant: 'Constant pages',
  dictionary: 'Dictionaries',
  missing: 'Absent column',
};

/** What the filter in the address did not have to read, and why. */
export default function SkippedPanel({ dataset }: ViewProps) {
  const query = useQuery();
  const finding = useFinding(dataset, query);
  if (!finding?.account) return null;
  const { rowsRead, savings, notes } = finding.account;
  const parts = [
    ...savings.map(({ kind, column, index, skippedRows, acceptedRows, why }) => ({
      title: `${SOURCES[kind]} on ${column}${index ? ` (${index})` : ''}`,
      rows: skippedRows + acceptedRows,
      detail: `${formatCount(skippedRows)} ruled out${acceptedRows > 0 ? `, ${formatCount(acceptedRows)} known to match` : ''}. ${why}`,
      isRead: false,
    })),
    {
      title: 'Read and tested',
      rows: rowsRead,
      detail: "Only the filter's own columns were read for these.",
      isRead: true,
    },
  ];
  // Indices and pages also hold deleted rows.
  const total = Math.max(
    1,
    dataset.rowCount,
    sumOf(parts, ({ rows }) => rows),
  );
  return (
    <Panel
      title="What the filter skipped"
      note={`${plural(finding.rowCount, 'match', 'matches')}${finding.status === 'done' ? '' : ' so far'}`}
    >
      <div className="stack">
        <code className="truncate">
          {[query?.filter, query?.search && `search: ${query.search}`].filter(Boolean).join(' · ')}
        </code>
        {parts.map(({ title, rows, detail, isRead }) => (
          <div key={title + detail} className="find-saving" data-read={isRead || undefined}>
            <strong className="truncate">{title}</strong>
            <span className="number">
              {plural(rows, 'row')}, {formatPercent(rows / total)}
            </span>
            <span className="find-share" style={{ backgroundSize: `${(100 * rows) / total}% 100%` }} />
            <p className="muted">{detail}</p>
          </div>
        ))}
        {savings.length === 0 && (
          <p className="muted">No index, zone map, dictionary or constant page could rule rows out.</p>
        )}
        {total > dataset.rowCount && dataset.rowCount > 0 && (
          <p className="muted">These counts include deleted rows.</p>
        )}
        {notes.map((note) => (
          <p key={note} className="muted">
            {note}
          </p>
        ))}
      </div>
    </Panel>
  );
}
