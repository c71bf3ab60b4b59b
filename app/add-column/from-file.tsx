import { useRef, useState } from 'react';
import type { ImportOptions } from '../../engine/tasks/import/options.ts';
import type { ImportPreview } from '../../engine/tasks/import/preview.ts';
import type { FileColumn } from '../../workers/add-column/file-values.ts';
import type { ColumnProgress } from '../../workers/add-column/run-task.ts';
import type * as AddColumn from '../../workers/endpoints/add-column.ts';
import type * as Import from '../../workers/endpoints/import.ts';
import type { ViewProps } from '../shell/features.ts';
import { endpoint } from '../state/worker.ts';
import { formatCount, plural } from '../ui/format.ts';
import { Checkbox, Field, Select, TextInput } from '../ui/inputs.tsx';
import { ErrorState, LoadingState, Notice } from '../ui/states.tsx';
import { useAsync, useTask } from '../ui/use-async.ts';
import { PreviewTable } from '../write/import/preview-table.tsx';
import { ReadingSettings } from '../write/import/reading-settings.tsx';
import { Remarks } from '../write/import/remarks.tsx';
import { ColumnDialog, nameProblem } from './column-dialog.tsx';

interface FromFileProps extends ViewProps {
  file: File;
  target: AddColumn.ColumnTarget;
  onClose(): void;
}

interface Picks {
  source?: string;
  name?: string;
  /** Empty for by position. */
  idColumn?: string;
  rowStart: string;
  asBlob: boolean;
}

const ROW_ID_NAME = /^_?row_?id_?$/i;

function FitByPosition({ values, room, start }: { values?: number; room: number; start: number }) {
  if (values === undefined)
    return <p className="muted">Values go to the live rows in order. Rows without one get null.</p>;
  if (values > room) {
    return (
      <Notice tone="warning">
        The file has {plural(values, 'value')}, but there {room === 1 ? 'is' : 'are'} only {plural(room, 'row')} from
        row {formatCount(start)} on.
      </Notice>
    );
  }
  const gaps = start + room - values;
  const range = values > 0 ? `, for the live rows ${formatCount(start)} to ${formatCount(start + values - 1)}` : '';
  return (
    <p className="muted">
      {plural(values, 'value')}
      {range}.{gaps > 0 && ` ${plural(gaps, 'other row')} will be null.`}
    </p>
  );
}

export default function FromFile({ dataset, file, target, onClose }: FromFileProps) {
  const [options, setOptions] = useState<ImportOptions>({});
  const [picks, setPicks] = useState<Picks>({ rowStart: '0', asBlob: false });
  const pick = (change: Partial<Picks>) => setPicks({ ...picks, ...change });
  const preview = useAsync((call) => endpoint<typeof Import>('import', call).preview(file, options), [file, options]);
  // The last preview stays while the next loads, so that the control in use keeps its focus.
  const last = useRef<ImportPreview>(undefined);
  last.current = preview.value ?? last.current;
  const shown = last.current;
  const columns = shown?.columns ?? [];
  const named = (name?: string) => columns.find(({ nameInFile }) => nameInFile === name);

  const guessedIds = columns.length > 1 ? columns.find(({ nameInFile }) => ROW_ID_NAME.test(nameInFile)) : undefined;
  const ids = !target.stableRowIds || picks.idColumn === '' ? undefined : (named(picks.idColumn) ?? guessedIds);
  const candidates = columns.filter((column) => column !== (ids ?? guessedIds));
  const source =
    named(picks.source) ?? candidates.find(({ field }) => !nameProblem(dataset, field.name)) ?? candidates.at(-1);
  const name = picks.name ?? source?.field.name ?? '';
  const rowStart = /^\d+$/.test(picks.rowStart.trim()) ? Number(picks.rowStart) : Number.NaN;
  const room = dataset.rowCount - rowStart;
  const isBinary = source?.field.type.kind === 'binary';
  const fits = ids !== undefined || room >= (shown?.totalRows ?? 0);

  const task = useTask<AddColumn.ColumnOutcome, ColumnProgress>();
  function start(answered = options) {
    if (!source) return;
    const place = ids ? { idColumn: ids.nameInFile } : { rowStart };
    const choice: FileColumn = { source: source.nameInFile, name, asBlob: isBinary && picks.asBlob, ...place };
    setOptions(answered);
    void task.start((call) =>
      dataset.endpoint<typeof AddColumn, ColumnProgress>('add-column', call).fromFile(file, answered, choice),
    );
  }
  const canStart = preview.value?.questions.length === 0 && name !== '' && !nameProblem(dataset, name) && fits;
  const optionsOf = (prefix = '') =>
    columns.map(({ nameInFile }) => (
      <option key={nameInFile} value={nameInFile}>
        {prefix + nameInFile}
      </option>
    ));
  return (
    <ColumnDialog
      {...{ dataset, target, name, task, canStart, onClose }}
      title={`Add a column from ${file.name}`}
      onStart={start}
    >
      {preview.status === 'failed' && <ErrorState compact error={preview.error} />}
      {!shown && preview.status === 'loading' && <LoadingState label="Reading the file" />}
      {source && (
        <div className="column-fields">
          <Field label="Values">
            <Select value={source.nameInFile} onChange={(event) => pick({ source: event.target.value })}>
              {optionsOf()}
            </Select>
          </Field>
          <Field label="Name in the table" error={nameProblem(dataset, name)}>
            <TextInput value={name} onChange={(event) => pick({ name: event.target.value })} />
          </Field>
          <Field label="Match rows" hint={!target.stableRowIds && 'By row id needs a table with stable row ids.'}>
            <Select value={ids?.nameInFile ?? ''} onChange={(event) => pick({ idColumn: event.target.value })}>
              <option value="">By position</option>
              {target.stableRowIds && optionsOf('By row id in ')}
            </Select>
          </Field>
          {!ids && (
            <Field
              label="First row"
              error={!(room >= 0) && `Give a row from 0 to ${formatCount(dataset.rowCount - 1)}.`}
            >
              <TextInput
                inputMode="numeric"
                value={picks.rowStart}
                onChange={(event) => pick({ rowStart: event.target.value })}
              />
            </Field>
          )}
        </div>
      )}
      {isBinary && (
        <Checkbox checked={picks.asBlob} onChange={(event) => pick({ asBlob: event.target.checked })}>
          Store as blobs, for large values such as images or video
        </Checkbox>
      )}
      {source && ids && (
        <p className="muted">The ids may come in any order. Rows whose id is not in the file get null.</p>
      )}
      {source && !ids && room >= 0 && <FitByPosition values={shown?.totalRows} room={room} start={rowStart} />}
      {shown && preview.status !== 'failed' && (
        <Remarks questions={shown.questions} notes={shown.notes} onAnswer={setOptions} />
      )}
      <div className="column-file">
        {source && (
          <PreviewTable
            columns={ids && ids !== source ? [ids, source] : [source]}
            options={options}
            isFixed={false}
            onChange={setOptions}
          />
        )}
        {shown && <ReadingSettings detected={shown.detected} options={options} onChange={setOptions} />}
      </div>
    </ColumnDialog>
  );
}
