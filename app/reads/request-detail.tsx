import type { TracedRequest, TraceEntry } from '../../engine/io/trace.ts';
import type * as Reads from '../../workers/endpoints/reads.ts';
import type { ViewProps } from '../shell/features.ts';
import { rangeText } from '../storage/file/regions.ts';
import { bytesPlace, rowPlace } from '../storage/places.ts';
import { formatCount, formatDuration, formatPercent, plural } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { useAsync } from '../ui/use-async.ts';
import { servedText } from './entries.ts';

function RangeDetail({ dataset, entry }: ViewProps & { entry: TracedRequest }) {
  const { path, start, end, parts, partCount, wantedBytes, queuedAt, startedAt, attempts, priority } = entry;
  const { value: file } = useAsync(
    (options) => dataset.endpoint<typeof Reads>('reads', options).dataFileAt(path),
    [dataset, path],
  );
  const percentOf = (bytes: number) => `${(100 * bytes) / (end - start)}%`;
  const facts = [
    end > start && `bytes ${rangeText(entry)}`,
    wantedBytes < end - start && `${formatPercent(1 - wantedBytes / (end - start))} is gaps, fetched to save requests`,
    startedAt > queuedAt && `queued for ${formatDuration(startedAt - queuedAt)}`,
    parts.length > 0 && `for ${servedText(entry)}`,
    attempts > 1 && `${attempts} attempts`,
  ];
  return (
    <>
      <code>{path}</code>
      <p className="muted">{facts.filter(Boolean).join(' · ')}</p>
      {partCount > 1 && (
        <>
          <div className="merged-parts">
            {parts.map((part) => (
              <span
                key={`${part.start} ${part.end}`}
                style={{ left: percentOf(part.start - start), width: percentOf(part.end - part.start) }}
              />
            ))}
          </div>
          <ul aria-label="Merged reads">
            {parts.map((part) => (
              <li key={`${part.start} ${part.end}`}>
                {part.label} <span className="muted">{rangeText(part)}</span>
              </li>
            ))}
            {partCount > parts.length && <li className="muted">and {formatCount(partCount - parts.length)} more</li>}
          </ul>
        </>
      )}
      {file !== undefined && (
        <div className="row links">
          <Link params={bytesPlace(file, entry)}>Show on the file map</Link>
          {priority < dataset.rowCount && <Link params={rowPlace(priority)}>Show row {formatCount(priority)}</Link>}
        </div>
      )}
    </>
  );
}

export function RequestDetail({ dataset, entry }: ViewProps & { entry: TraceEntry }) {
  return (
    <section className="selection request-detail" aria-label="Selected request">
      {entry.kind === 'decode' ? (
        `Decoded ${plural(entry.rows, 'row')} of ${entry.label}.`
      ) : (
        <RangeDetail dataset={dataset} entry={entry} />
      )}
    </section>
  );
}
