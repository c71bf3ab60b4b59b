import type * as Change from '../../workers/endpoints/change.ts';
import type { ViewProps } from '../shell/features.ts';
import { Slot } from '../shell/slot.tsx';
import { useStore } from '../state/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Link } from '../ui/link.tsx';
import { ErrorState, Notice } from '../ui/states.tsx';
import { useAsync } from '../ui/use-async.ts';
import { workspaceChanges } from '../workspace/calls.ts';
import { AddRows } from './add-rows.tsx';
import { lastChange, showCommitted } from './committed.ts';
import { DeleteRows } from './delete-rows.tsx';
import { ExportPanel } from './export-panel.tsx';
import { NeedsWritable } from './needs-writable.tsx';
import { VersionsPanel } from './versions-panel.tsx';
import './write.css';

export default function ChangeView({ dataset }: ViewProps) {
  return (
    <div className="page change">
      <NeedsWritable dataset={dataset}>
        {dataset.source.kind === 'workspace' && <Sections dataset={dataset} name={dataset.source.name} />}
      </NeedsWritable>
    </div>
  );
}

function Sections({ dataset, name }: ViewProps & { name: string }) {
  const changes = useStore(workspaceChanges);
  const revisions = useAsync(
    (options) => dataset.endpoint<typeof Change>('change', options).revisions(),
    [dataset, changes],
  );
  const last = useStore(lastChange);
  const newest = revisions.value?.versions[0] ?? dataset.version;
  return (
    <>
      {last?.dataset === name && last.version === dataset.version && (
        <Notice actions={<Link params={{ view: undefined }}>See the rows</Link>}>
          {last.message} This is version {last.version}.
        </Notice>
      )}
      {newest > dataset.version && (
        <Notice
          tone="warning"
          actions={<Button onClick={() => showCommitted(newest, 'You are up to date.')}>Open it</Button>}
        >
          You are looking at version {dataset.version}. Changes build on the newest, version {newest}.
        </Notice>
      )}
      {revisions.status === 'failed' && <ErrorState compact error={revisions.error} onRetry={revisions.retry} />}
      <div className="change-sections">
        <ExportPanel dataset={dataset} name={name} />
        <AddRows name={name} />
        <DeleteRows dataset={dataset} />
        <VersionsPanel dataset={dataset} revisions={revisions.value} />
        <Slot name="changeSections" props={{ dataset }} />
      </div>
    </>
  );
}
