import { useState } from 'react';
import type { ExportProgress } from '../../engine/tasks/export/copy-files.ts';
import type { CallOptions } from '../../workers/client.ts';
import type * as Export from '../../workers/endpoints/export-dataset.ts';
import type { ViewProps } from '../shell/features.ts';
import { endpoint } from '../state/worker.ts';
import { Button } from '../ui/button.tsx';
import { download } from '../ui/download.ts';
import { DIRECT_BYTES, pickers, unlessDismissed } from '../ui/file-pickers.ts';
import { formatBytes } from '../ui/format.ts';
import { Segmented } from '../ui/inputs.tsx';
import { Panel } from '../ui/panel.tsx';
import { ProgressBar } from '../ui/progress.tsx';
import { ErrorState, Notice } from '../ui/states.tsx';
import { useAsync, useTask } from '../ui/use-async.ts';

const SCOPES = [
  { value: 'whole', label: 'Whole dataset' },
  { value: 'new', label: 'Only new files' },
] as const;

const exports = (options: CallOptions<ExportProgress>) =>
  endpoint<typeof Export, ExportProgress>('export-dataset', options);

export function ExportPanel({ dataset, name }: ViewProps & { name: string }) {
  const { source, bytes = 0 } = useAsync(({ signal }) => exports({ signal }).describe(name), [name]).value ?? {};
  const [scope, setScope] = useState<Export.ExportScope>('whole');
  const task = useTask<string | undefined, ExportProgress>();
  const zip = () =>
    task.start(async (options) => {
      const suggestedName = `${name.replace(/\.lance$/, '')}${scope === 'new' ? '-new-files' : ''}.lance.zip`;
      const isDirect =
        pickers.showSaveFilePicker && Math.max(bytes, (scope === 'whole' && dataset.dataBytes) || 0) > DIRECT_BYTES;
      const picked = isDirect ? await unlessDismissed(pickers.showSaveFilePicker?.({ suggestedName })) : undefined;
      if (isDirect && !picked) return undefined;
      const file = await exports(options).zip(name, scope, picked);
      if (file) download(new Blob([file], { type: 'application/zip' }), suggestedName);
      return `${picked?.name ?? suggestedName} is ready.`;
    });
  const saveToFolder = () =>
    task.start(async (options) => {
      const picked = await unlessDismissed(pickers.showDirectoryPicker?.({ mode: 'readwrite' }));
      return picked && `Saved as ${await exports(options).saveToFolder(name, scope, picked)} in ${picked.name}.`;
    });
  const { progress } = task;
  return (
    <Panel title="Export" note={bytes > 0 && `${formatBytes(bytes)} in this browser`}>
      <div className="stack">
        {source && (
          <div>
            <Segmented<Export.ExportScope> label="What to export" value={scope} options={SCOPES} onChange={setScope} />
          </div>
        )}
        <p className="muted">
          {scope === 'new'
            ? `What this copy added. Unpacked over ${source?.name}, it brings that up to date, provided that it is still at version ${source?.version}.`
            : `A folder with every version, which pylance and LanceDB open as it is.${source ? ` The unchanged files are read from ${source.name}.` : ''}`}
        </p>
        {task.status === 'loading' ? (
          <ProgressBar
            label="Exporting"
            share={progress && progress.bytes / progress.totalBytes}
            detail={progress && `${formatBytes(progress.bytes)} of ${formatBytes(progress.totalBytes)}`}
            onCancel={task.cancel}
          />
        ) : (
          <div className="row">
            <Button variant="primary" icon="download" onClick={zip}>
              Download a zip
            </Button>
            {pickers.showDirectoryPicker && (
              <Button icon="folder" onClick={saveToFolder}>
                Save to a folder
              </Button>
            )}
          </div>
        )}
        {task.value && <Notice>{task.value}</Notice>}
        {task.status === 'failed' && <ErrorState compact error={task.error} />}
      </div>
    </Panel>
  );
}
