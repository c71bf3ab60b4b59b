import { useState } from 'react';
import type { CleanupPreview } from '../../engine/tasks/cleanup/preview.ts';
import type * as Cleanup from '../../workers/endpoints/cleanup.ts';
import type { ViewProps } from '../shell/features.ts';
import { useStore } from '../state/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { formatBytes, plural } from '../ui/format.ts';
import { Field, Select } from '../ui/inputs.tsx';
import { Panel } from '../ui/panel.tsx';
import { ProgressBar } from '../ui/progress.tsx';
import { ErrorState, LoadingState, Notice } from '../ui/states.tsx';
import { useTask } from '../ui/use-async.ts';
import { announceChange, workspaceChanges } from '../workspace/calls.ts';
import { showCommitted } from '../write/committed.ts';
import { Preview } from './cleanup-preview.tsx';
import { useLatest } from './use-latest.ts';
import './compaction.css';

const DAY = 24 * 60 * 60 * 1000;
const RULES: { label: string; keepVersions?: number; days?: number }[] = [
  { label: 'Only the newest version', keepVersions: 1 },
  ...[2, 5, 10, 50].map((keepVersions) => ({ label: `The newest ${keepVersions} versions`, keepVersions })),
  ...[1, 7, 14, 30].map((days) => ({ label: `Versions of the last ${days > 1 ? `${days} days` : 'day'}`, days })),
];

const goingIn = (versions: CleanupPreview['versions']) =>
  versions.flatMap(({ version, keptBecause }) => (keptBecause ? [] : version));
const wordsFor = ({ versions, files, bytesFreed }: CleanupPreview) =>
  `${plural(goingIn(versions).length, 'version')} and ${plural(files.length, 'file')}, ${formatBytes(bytesFreed)}`;

export default function CleanupPanel({ dataset }: ViewProps) {
  const [rule, setRule] = useState(0);
  const [isAsking, setAsking] = useState(false);
  const changes = useStore(workspaceChanges);
  const preview = useLatest(async (signal) => {
    const { keepVersions, days } = RULES[rule];
    const request = { keepVersions, olderThan: days ? new Date(Date.now() - days * DAY) : undefined };
    return { request, ...(await dataset.endpoint<typeof Cleanup>('cleanup', { signal }).preview(request)) };
  }, `${rule} ${changes}`);
  const task = useTask<CleanupPreview>();
  const shown = preview.value;
  function cleanUp({ request, versions }: NonNullable<typeof shown>) {
    setAsking(false);
    void task.start(async (call) => {
      const calls = dataset.endpoint<typeof Cleanup>('cleanup', call);
      const removed = await calls.run(request, goingIn(versions)).finally(announceChange);
      const newest = removed.versions[removed.versions.length - 1].version;
      if (goingIn(removed.versions).includes(dataset.version)) showCommitted(newest, `Removed ${wordsFor(removed)}.`);
      return removed;
    });
  }
  const isReady = !preview.isBusy && preview.error === undefined && task.status !== 'loading';
  return (
    <Panel title="Clean up old versions">
      <div className="stack">
        <p className="muted">
          Replaced files take space until the versions that need them go. Tagged versions and what branches need always
          stay. A copy never removes the files of its source.
        </p>
        <div className="write-fields">
          <Field label="Keep">
            <Select value={rule} onChange={({ target }) => setRule(Number(target.value))}>
              {RULES.map(({ label: text }, i) => (
                <option key={text} value={i}>
                  {text}
                </option>
              ))}
            </Select>
          </Field>
          <Button
            variant="danger"
            icon="trash"
            disabled={!isReady || !shown?.files.length}
            onClick={() => setAsking(true)}
          >
            Clean up
          </Button>
        </div>
        {task.status === 'loading' && <ProgressBar label="Removing files" />}
        {task.status === 'failed' && <ErrorState compact error={task.error} />}
        {task.value && <Notice>Removed {wordsFor(task.value)}.</Notice>}
        {preview.error !== undefined && <ErrorState compact error={preview.error} onRetry={preview.retry} />}
        {!shown && preview.isBusy && <LoadingState label="Looking at the versions" />}
        {shown && (
          <p role="status">{shown.files.length > 0 ? `Would remove ${wordsFor(shown)}.` : 'Nothing to remove.'}</p>
        )}
        {shown && <Preview preview={shown} />}
      </div>
      {isAsking && shown && (
        <Dialog
          title="Remove old versions for good?"
          onClose={() => setAsking(false)}
          actions={
            <>
              <Button onClick={() => setAsking(false)}>Keep them</Button>
              <Button variant="danger" onClick={() => cleanUp(shown)}>
                Remove
              </Button>
            </>
          }
        >
          <p>This removes {wordsFor(shown)}. Those versions cannot be opened or restored afterwards.</p>
        </Dialog>
      )}
    </Panel>
  );
}
