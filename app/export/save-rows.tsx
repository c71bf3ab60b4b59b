import { useState } from 'react';
import type { FileFormat, FileProgress } from '../../engine/query/export/write-file.ts';
import type { WriteProgress } from '../../engine/table/commit/write-progress.ts';
import type * as ExportRows from '../../workers/endpoints/export-rows.ts';
import { sourceName } from '../../workers/sources/source.ts';
import type { ViewProps } from '../shell/features.ts';
import { showDataset } from '../shell/navigation.ts';
import { Button } from '../ui/button.tsx';
import { download } from '../ui/download.ts';
import { DIRECT_BYTES, pickers, unlessDismissed } from '../ui/file-pickers.ts';
import { formatBytes, formatCount, plural } from '../ui/format.ts';
import { Field, TextInput } from '../ui/inputs.tsx';
import { ProgressBar } from '../ui/progress.tsx';
import { ErrorState, Notice } from '../ui/states.tsx';
import { useAsync, useTask } from '../ui/use-async.ts';
import { announceChange, askToPersist, workspace } from '../workspace/calls.ts';
import { WriteProgressBar } from '../write/write-progress.tsx';

type SaveProps = ViewProps & { rows: ExportRows.RowChoice };

const baseName = ({ dataset }: ViewProps) => sourceName(dataset.source).replace(/(\.lance)?(\.zip)?$/i, '') || 'rows';

/** The sizes of the chosen rows, and a sentence on what exporting them downloads. */
function useCost({ dataset, rows }: SaveProps) {
  const cost = useAsync(
    (options) => dataset.endpoint<typeof ExportRows>('export-rows', options).columnBytes(rows.columns),
    [dataset, JSON.stringify(rows.columns)],
  );
  const { bytes = 0, isRemote = false } = cost.value ?? {};
  const share = (bytes * (rows.end - rows.start)) / (dataset.rowCount || 1);
  // Scattered rows are read with their neighbours.
  const amount =
    rows.foundId === undefined
      ? `about ${formatBytes(share)}`
      : `between ${formatBytes(share)} and ${formatBytes(bytes)}`;
  const note = <span className="muted">{isRemote && share > 0 && `Reads ${amount} from the host.`}</span>;
  return { bytes: share, note, isKnown: cost.status !== 'loading' };
}

export function SaveFile({ dataset, rows, format }: SaveProps & { format: FileFormat }) {
  const task = useTask<string | undefined, FileProgress>();
  const cost = useCost({ dataset, rows });
  const [total, setTotal] = useState(0);
  const save = () =>
    task.start(async (options) => {
      setTotal(rows.end - rows.start);
      const suggestedName = `${baseName({ dataset })}.${format}`;
      const picking = cost.bytes > DIRECT_BYTES ? pickers.showSaveFilePicker?.({ suggestedName }) : undefined;
      const picked = await unlessDismissed(picking);
      if (picking && !picked) return undefined;
      const file = await dataset
        .endpoint<typeof ExportRows, FileProgress>('export-rows', options)
        .toFile(rows, format, picked);
      if (file) download(new Blob([file], { type: 'application/octet-stream' }), suggestedName);
      return `${picked?.name ?? suggestedName} is ready${file ? `: ${formatBytes(file.size)}` : ''}.`;
    });
  if (task.status === 'loading') {
    const { rows: done = 0, bytes = 0 } = task.progress ?? {};
    const detail = `${formatCount(done)} of ${plural(total, 'row')}, ${formatBytes(bytes)}`;
    return <ProgressBar label="Exporting" share={done / total} detail={detail} onCancel={task.cancel} />;
  }
  return (
    <>
      {task.value && <Notice>{task.value}</Notice>}
      {task.status === 'failed' && <ErrorState compact error={task.error} />}
      <div className="row export-actions">
        {cost.note}
        <Button variant="primary" icon="download" disabled={!cost.isKnown} onClick={save}>
          Download
        </Button>
      </div>
    </>
  );
}

export function SaveToWorkspace({ dataset, rows }: SaveProps) {
  const task = useTask<string, WriteProgress>();
  const cost = useCost({ dataset, rows });
  const base = baseName({ dataset });
  const suggested = useAsync((options) => workspace(options).suggestName(`${base}-rows`), [base]);
  const [typed, setTyped] = useState<string>();
  const name = typed ?? suggested.value ?? '';
  const save = () =>
    task.start(async (options) => {
      void askToPersist();
      const saved = await dataset
        .endpoint<typeof ExportRows, WriteProgress>('export-rows', options)
        .toWorkspace(rows, name);
      announceChange();
      return saved;
    });
  if (task.status === 'loading')
    return <WriteProgressBar label="Writing" progress={task.progress} onCancel={task.cancel} />;
  const saved = task.value;
  if (saved !== undefined) {
    const open = <Button onClick={() => showDataset({ kind: 'workspace', name: saved })}>Open it</Button>;
    return <Notice actions={open}>Saved as {saved}.</Notice>;
  }
  const error = task.error ?? suggested.error;
  return (
    <>
      <Field label="Name">
        <TextInput value={name} onChange={({ target }) => setTyped(target.value)} />
      </Field>
      {error !== undefined && <ErrorState compact error={error} />}
      <div className="row export-actions">
        {cost.note}
        <Button variant="primary" disabled={!cost.isKnown || name.trim() === ''} onClick={save}>
          Save to the workspace
        </Button>
      </div>
    </>
  );
}
