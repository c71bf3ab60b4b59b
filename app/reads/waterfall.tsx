import { Fragment } from 'react';
import type { TraceEntry } from '../../engine/io/trace.ts';
import type { ViewProps } from '../shell/features.ts';
import { setParams } from '../state/url.ts';
import { Scroller } from '../storage/pictures/paged-table.tsx';
import { formatBytes, formatCount, formatDuration } from '../ui/format.ts';
import { colorOf, fetchedBytes, isRequest, READ_COLORS, servedText, titleOf, wantedBytes } from './entries.ts';
import { RequestDetail } from './request-detail.tsx';
import { timeAxis } from './time-axis.ts';

const NUMBER_HEADINGS = ['First row', 'Merged', 'Wanted', 'Fetched', 'Time'];

const queuedAt = (entry: TraceEntry) => (entry.kind === 'decode' ? entry.startedAt : entry.queuedAt);

function figuresOf(entry: TraceEntry): string[] {
  const { priority, startedAt, endedAt } = entry;
  const time = endedAt === undefined ? '…' : formatDuration(endedAt - startedAt);
  if (entry.kind === 'decode') return [formatCount(priority), '', '', '', time];
  if (entry.kind === 'cached') return [formatCount(priority), '', formatBytes(entry.wantedBytes), 'cache', ''];
  const sizeText = (bytes: number) => (bytes > 0 ? formatBytes(bytes) : '');
  return [
    entry.partCount > 0 ? formatCount(priority) : '',
    entry.partCount > 1 ? formatCount(entry.partCount) : '',
    sizeText(wantedBytes(entry)),
    entry.outcome === 'done' ? sizeText(fetchedBytes(entry)) : entry.outcome,
    time,
  ];
}

/** A table with a bar in each line, so the picture is its own text equivalent. */
export function Waterfall({ dataset, entries, selected }: ViewProps & { entries: TraceEntry[]; selected?: number }) {
  const latest = Math.max(...entries.map((entry) => entry.endedAt ?? entry.startedAt));
  const axis = timeAxis(entries.map((entry) => ({ start: queuedAt(entry), end: entry.endedAt ?? latest })));
  const barOf = (from: number, to: number, background: string) => (
    <span style={{ left: `${axis.at(from) * 100}%`, width: `${(axis.at(to) - axis.at(from)) * 100}%`, background }} />
  );
  return (
    <Scroller label="Waterfall">
      <table className="table waterfall" aria-label="Requests">
        <thead>
          <tr>
            <th scope="col">File</th>
            <th scope="col">For</th>
            {NUMBER_HEADINGS.map((heading) => (
              <th key={heading} scope="col" className="number">
                {heading}
              </th>
            ))}
            <th scope="col">
              {formatDuration(axis.busy)}
              {axis.cuts.length > 0 && ', pauses cut out'}
            </th>
          </tr>
        </thead>
        <tbody>
          {entries.map((entry) => {
            const isOpen = entry.id === selected;
            return (
              <Fragment key={entry.id}>
                <tr
                  aria-current={isOpen || undefined}
                  data-kind={entry.kind}
                  onClick={() => setParams({ request: isOpen ? undefined : entry.id })}
                >
                  <td>
                    <button
                      type="button"
                      className={isRequest(entry) ? 'mono' : 'mono muted'}
                      aria-expanded={isOpen}
                      title={entry.kind === 'decode' ? undefined : entry.path}
                    >
                      {titleOf(entry)}
                    </button>
                  </td>
                  <td>
                    <span className="users-text" title={servedText(entry)}>
                      {servedText(entry)}
                    </span>
                  </td>
                  {figuresOf(entry).map((figure, at) => (
                    <td key={NUMBER_HEADINGS[at]} className="number">
                      {figure}
                    </td>
                  ))}
                  <td className="waterfall-track">
                    <div>
                      {axis.cuts.map((cut) => (
                        <i key={cut} style={{ left: `${cut * 100}%` }} />
                      ))}
                      {barOf(queuedAt(entry), entry.startedAt, READ_COLORS.queued)}
                      {barOf(entry.startedAt, entry.endedAt ?? latest, colorOf(entry))}
                    </div>
                  </td>
                </tr>
                {isOpen && (
                  <tr>
                    <td colSpan={NUMBER_HEADINGS.length + 3}>
                      <RequestDetail dataset={dataset} entry={entry} />
                    </td>
                  </tr>
                )}
              </Fragment>
            );
          })}
        </tbody>
      </table>
    </Scroller>
  );
}
