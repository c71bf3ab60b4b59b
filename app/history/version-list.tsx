import { useState } from 'react';
import type { VersionReport } from '../../workers/endpoints/history.ts';
import type { ViewProps } from '../shell/features.ts';
import { formatCount, plural } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Pager } from '../ui/pager.tsx';
import { Panel } from '../ui/panel.tsx';
import { isSummary, operationOf, timeText, useHistory } from './versions.ts';

const PAGE_VERSIONS = 15;

interface VersionListProps extends ViewProps {
  versions: number[];
  refs: Map<number, string[]>;
  selected: number;
}

export function signed(change: number, format: (size: number) => string = formatCount): string {
  return `${change < 0 ? '−' : '+'}${format(Math.abs(change))}`;
}

/** Newest first. Only the manifests of the page on show are read. */
export function VersionList({ dataset, versions, refs, selected }: VersionListProps) {
  const [turned, setTurned] = useState<{ page: number; selected: number }>();
  const selectedPage = Math.floor((versions.length - 1 - Math.max(0, versions.indexOf(selected))) / PAGE_VERSIONS);
  const page = turned?.selected === selected ? turned.page : selectedPage;
  const end = versions.length - page * PAGE_VERSIONS;
  // One more, to tell what the oldest on show changed.
  const wanted = versions.slice(Math.max(0, end - PAGE_VERSIONS - 1), end).reverse();
  const state = useHistory<VersionReport[], VersionReport[]>(dataset, (history) => history.summaries(wanted), [
    versions,
    page,
  ]);
  const reports = state.value ?? state.progress ?? [];
  return (
    <Panel
      title="Versions"
      flush
      actions={
        <Pager
          label="versions"
          page={page}
          pageCount={Math.ceil(versions.length / PAGE_VERSIONS)}
          onChange={(next) => setTurned({ page: next, selected })}
        />
      }
    >
      <ol className="versions" aria-busy={state.status === 'loading'}>
        {wanted.slice(0, PAGE_VERSIONS).map((version, at) => {
          const [report, before] = [reports[at], reports[at + 1]];
          const summary = isSummary(report) ? report : undefined;
          const operation = summary && operationOf(summary);
          const change = summary && isSummary(before) ? summary.rows - before.rows : 0;
          return (
            <li key={version} style={{ '--tint': operation?.color } as object}>
              <Link params={{ commit: version }} aria-current={version === selected}>
                <span className="row">
                  <strong>v{version}</strong>
                  {operation?.label}
                  {version === dataset.version && <span className="badge">open</span>}
                  {refs.get(version)?.map((name) => (
                    <span key={name} className="badge ref">
                      {name}
                    </span>
                  ))}
                  <code className="muted truncate">{summary?.detail}</code>
                </span>
                <span className="number">{summary && plural(summary.rows, 'row')}</span>
                <span className="muted truncate">
                  {isSummary(report)
                    ? [timeText(report), report.writer].filter(Boolean).join(' · ')
                    : (report?.failure ?? '…')}
                </span>
                <span className="muted number">{change !== 0 && signed(change)}</span>
              </Link>
            </li>
          );
        })}
      </ol>
    </Panel>
  );
}
