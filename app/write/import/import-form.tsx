import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { WritableFormat } from '../../../engine/file/write/settings.ts';
import type { ImportProgress } from '../../../engine/tasks/import/import-table.ts';
import type { ImportOptions, ImportQuestion } from '../../../engine/tasks/import/options.ts';
import type { ImportPreview } from '../../../engine/tasks/import/preview.ts';
import type * as Import from '../../../workers/endpoints/import.ts';
import { endpoint } from '../../state/worker.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Form } from '../../ui/form.tsx';
import { formatBytes, plural } from '../../ui/format.ts';
import { Field, Select, TextInput } from '../../ui/inputs.tsx';
import { ErrorState, errorMessage, LoadingState, Notice } from '../../ui/states.tsx';
import { useAsync, useTask } from '../../ui/use-async.ts';
import { announceChange, askToPersist, workspace } from '../../workspace/calls.ts';
import { WriteProgressBar } from '../write-progress.tsx';
import { PreviewTable } from './preview-table.tsx';
import { ReadingSettings } from './reading-settings.tsx';
import { Remarks } from './remarks.tsx';

interface ImportFormProps {
  file: File;
  into?: Import.ImportTarget;
  /** Skips the wait for the user, unless there is a question. */
  startsAtOnce: boolean;
  position?: string;
  onDone(imported: Import.Imported): void;
  onClose(): void;
}

const VERBS = { create: 'Import', append: 'Append', overwrite: 'Overwrite' };

/** Another header row or encoding gives the columns other names. */
function withoutStaleColumns(options: ImportOptions, preview?: ImportPreview): ImportOptions {
  const names = new Set(preview?.columns.map(({ nameInFile }) => nameInFile));
  return {
    ...options,
    columns: Object.fromEntries(Object.entries(options.columns ?? {}).filter(([name]) => names.has(name))),
  };
}

export function ImportForm({ file, into, startsAtOnce, position, onDone, onClose }: ImportFormProps) {
  const [options, setOptions] = useState<ImportOptions>({});
  const [typedName, setName] = useState<string>();
  const [format, setFormat] = useState<WritableFormat>('2.2');
  const appendTo = into?.mode === 'append' ? into.name : undefined;
  const suggested = useAsync((call) => workspace(call).suggestName(file.name.replace(/\.\w+(\.gz)?$/, '')), [file]);
  const preview = useAsync(
    (call) => endpoint<typeof Import>('import', call).preview(file, options, appendTo),
    [file, options, appendTo],
  );
  // The last preview stays while the next loads, so that the control in use keeps its focus.
  const last = useRef<ImportPreview>(undefined);
  last.current = preview.value ?? last.current;
  const shown = last.current;
  const target = into ?? { name: typedName ?? suggested.value ?? '', mode: 'create', format };
  const run = useTask<ImportQuestion | undefined, ImportProgress>();
  const start = (chosen: ImportOptions) =>
    run.start(async (call) => {
      void askToPersist();
      const { imported, question } = await endpoint<typeof Import, ImportProgress>('import', call)
        .run(file, chosen, target)
        .finally(announceChange);
      if (imported) onDone(imported);
      return question;
    });
  const isRunning = run.status === 'loading';
  const isReady = preview.value?.questions.length === 0 && suggested.status === 'done' && !isRunning;
  const startIfWanted = useEffectEvent(() => startsAtOnce && run.status === 'idle' && start(options));
  useEffect(() => void (isReady && startIfWanted()), [isReady]);
  useEffect(() => {
    if (!isRunning) return;
    // Leaving the page, or dropping another file on it, would end the import.
    const listening = new AbortController();
    for (const type of ['beforeunload', 'dragover', 'drop']) {
      addEventListener(type, (event) => event.preventDefault(), { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, [isRunning]);

  const { progress } = run;
  const footer = isRunning ? (
    <WriteProgressBar
      label={
        progress && !progress.outputRows && progress.inputBytes > 2 ** 22
          ? 'Choosing the types'
          : `Writing ${target.name}`
      }
      progress={progress}
      inputBytes={progress?.inputBytes ?? 0}
      share={progress?.totalInputBytes ? progress.inputBytes / progress.totalInputBytes : undefined}
      onCancel={run.cancel}
    />
  ) : (
    <Form
      className="stack"
      onSubmit={() => {
        void start(withoutStaleColumns(options, shown));
      }}
    >
      {suggested.status === 'failed' && <Notice tone="warning">{errorMessage(suggested.error)}</Notice>}
      {run.status === 'failed' && <ErrorState compact error={run.error} />}
      {run.status === 'cancelled' && <Notice>Cancelled. Nothing was written.</Notice>}
      {run.value && (
        <Remarks
          questions={[{ ...run.value, message: `${run.value.message} Nothing was written.` }]}
          onAnswer={start}
        />
      )}
      <div className="write-fields import-target">
        {!into && (
          <>
            <Field label="Dataset name">
              <TextInput value={target.name} onChange={(event) => setName(event.target.value)} />
            </Field>
            <Field label="Lance format">
              <Select value={format} onChange={(event) => setFormat(event.target.value as WritableFormat)}>
                <option value="2.2">2.2 (newest)</option>
                <option value="2.1">2.1</option>
                <option value="2.0">2.0</option>
              </Select>
            </Field>
          </>
        )}
        <Button type="submit" variant="primary" disabled={!isReady}>
          {VERBS[target.mode]}
        </Button>
      </div>
    </Form>
  );
  const facts = [
    formatBytes(file.size),
    shown?.totalRows !== undefined && plural(shown.totalRows, 'row'),
    shown && shown.columns.length > 0 && plural(shown.columns.length, 'column'),
    position,
  ];
  const title = {
    create: `Import ${file.name}`,
    append: `Append ${file.name} to ${target.name}`,
    overwrite: `Overwrite ${target.name} with ${file.name}`,
  }[target.mode];
  return (
    <Dialog wide title={title} onClose={onClose} actions={<div className="import-footer">{footer}</div>}>
      <fieldset className="stack import-body" disabled={isRunning} aria-busy={preview.status === 'loading'}>
        <p className="muted">{facts.filter(Boolean).join(' · ')}</p>
        {shown && <ReadingSettings detected={shown.detected} options={options} onChange={setOptions} />}
        {preview.status === 'failed' && <ErrorState compact error={preview.error} />}
        {!shown && preview.status === 'loading' && <LoadingState label="Reading the file" />}
        {shown && preview.status !== 'failed' && (
          <Remarks questions={shown.questions} notes={shown.notes} onAnswer={setOptions} />
        )}
        {shown && shown.columns.length > 0 && (
          <PreviewTable
            columns={shown.columns}
            options={options}
            isFixed={appendTo !== undefined}
            onChange={setOptions}
          />
        )}
      </fieldset>
    </Dialog>
  );
}
