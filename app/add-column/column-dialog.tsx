import { type ReactNode, useEffect } from 'react';
import type { ImportOptions } from '../../engine/tasks/import/options.ts';
import type { ColumnProgress } from '../../workers/add-column/run-task.ts';
import type { OpenDataset } from '../../workers/client.ts';
import type { ColumnOutcome, ColumnTarget } from '../../workers/endpoints/add-column.ts';
import type { ViewProps } from '../shell/features.ts';
import { showView } from '../shell/navigation.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { formatCount, plural } from '../ui/format.ts';
import { ProgressBar } from '../ui/progress.tsx';
import { ErrorState, Notice } from '../ui/states.tsx';
import type { useTask } from '../ui/use-async.ts';
import { showCommitted } from '../write/committed.ts';
import { Remarks } from '../write/import/remarks.tsx';
import { ColumnPicture } from './column-picture.tsx';
import { stagedRows } from './column-scene.ts';
import '../write/import/import.css';

interface ColumnDialogProps extends ViewProps {
  title: string;
  target: ColumnTarget;
  /** Of the new column. */
  name: string;
  task: ReturnType<typeof useTask<ColumnOutcome, ColumnProgress>>;
  canStart: boolean;
  /** With the options of an answer, if the file has raised a question. */
  onStart(options?: ImportOptions): void;
  onClose(): void;
  /** The form. */
  children: ReactNode;
}

/** Why a column cannot have this name. The task checks it again, with the rules that are rarely met. */
export function nameProblem({ fields }: OpenDataset, name: string): string | undefined {
  return fields.some((field) => field.name === name) ? 'The table already has a column of this name.' : undefined;
}

function Progress({ progress, rows, onCancel }: { progress?: ColumnProgress; rows: number; onCancel(): void }) {
  if (!progress) return <ProgressBar label="Starting" onCancel={onCancel} />;
  const { step, fileBytes } = progress;
  if (step === 'committing') return <ProgressBar label="Committing" onCancel={onCancel} />;
  const [label, done, total, unit] =
    step === 'staging'
      ? (['Staging parts', stagedRows(progress), rows, 'row'] as const)
      : ([
          'Writing a file for each fragment',
          fileBytes.filter((size) => size >= 0).length,
          fileBytes.length,
          'task',
        ] as const);
  return (
    <ProgressBar
      {...{ label, onCancel }}
      share={done / total}
      detail={`${formatCount(done)} of ${plural(total, unit)}`}
    />
  );
}

/** A form, then the running task, and then what it made. */
export function ColumnDialog(props: ColumnDialogProps) {
  const { dataset, title, target, name, task, canStart, onStart, onClose, children } = props;
  const { added, question, notes = [] } = task.value ?? {};
  const isRunning = task.status === 'loading';
  useEffect(() => {
    const warn = (event: Event) => event.preventDefault();
    if (isRunning) addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [isRunning]);

  function close() {
    onClose();
    if (added?.version !== undefined) showCommitted(added.version, `Added the column "${name}".`);
  }
  function seeColumn() {
    close();
    showView('rows', { row: 0, cell: `0,${name}` });
  }
  const shown = added ?? (isRunning ? task.progress : undefined);
  const gaps = added ? dataset.rowCount - stagedRows(added) : 0;
  const actions = added ? (
    <Button variant="primary" onClick={seeColumn}>
      See the column
    </Button>
  ) : isRunning ? (
    <div className="import-footer">
      <Progress progress={task.progress} rows={dataset.rowCount} onCancel={task.cancel} />
    </div>
  ) : (
    <div className="stack import-footer">
      {task.status === 'failed' && <ErrorState compact error={task.error} />}
      {task.status === 'cancelled' && <Notice>Cancelled. The table is as it was.</Notice>}
      {question && (
        <Remarks
          questions={[{ ...question, message: `${question.message} Nothing was written.` }]}
          onAnswer={onStart}
        />
      )}
      <div className="write-fields import-target">
        <Button variant="primary" disabled={!canStart} onClick={() => onStart()}>
          Add the column
        </Button>
      </div>
    </div>
  );
  return (
    <Dialog wide title={title} onClose={close} actions={actions}>
      <div className="stack">
        {added && (
          <Notice>
            Added "{name}" with {plural(stagedRows(added), 'value')}
            {gaps > 0 && `, and null in ${plural(gaps, 'other row')}`}. No existing file was rewritten.{' '}
            {notes.join(' ')}
          </Notice>
        )}
        {shown ? (
          <ColumnPicture target={target} progress={shown} />
        ) : (
          <fieldset className="stack import-body" disabled={isRunning}>
            {children}
          </fieldset>
        )}
      </div>
    </Dialog>
  );
}
