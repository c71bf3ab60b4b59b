import { useRef } from 'react';
import type { WorkspaceListing } from '../../workers/endpoints/workspace.ts';
import { useStore } from '../state/hooks.ts';
import { Button } from '../ui/button.tsx';
import { formatBytes } from '../ui/format.ts';
import { ErrorState, errorMessage, LoadingState, Notice } from '../ui/states.tsx';
import { useAsync, useTask } from '../ui/use-async.ts';
import { announceChange, askToPersist, workspace, workspaceChanges } from './calls.ts';
import { DatasetItem } from './dataset-item.tsx';
import './workspace.css';

export function LocalDatasets({ onOpen }: { onOpen?(): void }) {
  const listing = useAsync((options) => workspace(options).list(), [useStore(workspaceChanges)]);
  // The last list stays while the next loads, so that a change does not flash.
  const shown = useRef<WorkspaceListing>(undefined);
  shown.current = listing.value ?? shown.current;
  if (listing.status === 'failed') return <Notice tone="warning">{errorMessage(listing.error)}</Notice>;
  if (!shown.current) return <LoadingState />;
  const { datasets, leftoverBytes } = shown.current;
  return (
    <div className="stack">
      {datasets.length === 0 ? (
        <p className="muted">
          None yet. Drop a CSV, TSV, JSON, Parquet or Arrow file anywhere, and watch it become a Lance dataset in this
          browser.
        </p>
      ) : (
        <ul className="local-list">
          {datasets.map((dataset) => (
            <DatasetItem key={dataset.id} dataset={dataset} onOpen={onOpen} />
          ))}
        </ul>
      )}
      {(datasets.length > 0 || leftoverBytes > 0) && <Quota {...shown.current} />}
    </div>
  );
}

function Quota({ usage, quota, leftoverBytes }: WorkspaceListing) {
  const persisted = useAsync(() => navigator.storage.persisted(), []);
  const asking = useTask<boolean>();
  const reclaiming = useTask<void>();
  const isKept = persisted.value || asking.value;
  return (
    <div className="local-quota">
      <div className="local-meter" aria-hidden="true">
        <div style={{ width: `${Math.min(100, (100 * usage) / (quota || 1))}%` }} />
      </div>
      <div className="row">
        <span className="muted">
          {formatBytes(usage)} of {formatBytes(quota)} used.{' '}
          {isKept
            ? 'Kept until you delete it.'
            : asking.value === false
              ? 'The browser declined to keep it for good, so export what matters.'
              : 'The browser may clear it when the disk runs low.'}
        </span>
        {!isKept && asking.status === 'idle' && (
          <Button onClick={() => asking.start(askToPersist)}>Ask to keep it</Button>
        )}
        {leftoverBytes > 0 && (
          <Button
            title="Removes the files of writes that never finished, and zips made for a download"
            disabled={reclaiming.status === 'loading'}
            onClick={() => reclaiming.start(() => workspace().reclaim().finally(announceChange))}
          >
            Reclaim {formatBytes(leftoverBytes)}
          </Button>
        )}
      </div>
      {reclaiming.status === 'failed' && <ErrorState compact error={reclaiming.error} />}
    </div>
  );
}
