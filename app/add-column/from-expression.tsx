import { useState } from 'react';
import type { ExpressionTrial } from '../../workers/add-column/computed-values.ts';
import type { ColumnProgress } from '../../workers/add-column/run-task.ts';
import type * as AddColumn from '../../workers/endpoints/add-column.ts';
import { useLatest } from '../compaction/use-latest.ts';
import type { ViewProps } from '../shell/features.ts';
import { PagedTable } from '../storage/pictures/paged-table.tsx';
import { formatBytes, plural } from '../ui/format.ts';
import { Field, TextInput } from '../ui/inputs.tsx';
import { ErrorState } from '../ui/states.tsx';
import { typeLabel } from '../ui/type-label.ts';
import { useTask } from '../ui/use-async.ts';
import { ColumnDialog, nameProblem } from './column-dialog.tsx';

interface FromExpressionProps extends ViewProps {
  target: AddColumn.ColumnTarget;
  onClose(): void;
}

const EXAMPLES = 'SQL, as in a filter: price * 1.2, lower(name), CAST(id AS string), depth > 200';

function Trial({ trial: { columns, bytes }, name, rows }: { trial: ExpressionTrial; name: string; rows: number }) {
  const result = columns[columns.length - 1];
  const reading = bytes > 0 ? `, reading about ${formatBytes(bytes)}` : '';
  return (
    <>
      <p className="muted">
        Computes {plural(rows, 'value')} of type {typeLabel(result.field)}
        {reading}.
      </p>
      <div className="column-trial">
        <PagedTable
          label="The first rows"
          // A space keeps a name that begins with # from asking for a column of numbers.
          headings={columns.map(({ field }) => ` ${field.name || name || 'New column'}`)}
          count={result.values.length}
          cellsOf={(row) =>
            columns.map(({ field, values }) => (
              <span key={field.name} className="users-text">
                {values[row] ?? <i className="muted">null</i>}
              </span>
            ))
          }
        />
      </div>
    </>
  );
}

export default function FromExpression({ dataset, target, onClose }: FromExpressionProps) {
  const [name, setName] = useState('computed');
  const [text, setText] = useState('');
  const isGiven = text.trim() !== '';
  const tried = useLatest(
    async (signal) => ({
      text,
      ...(await dataset.endpoint<typeof AddColumn>('add-column', { signal }).tryExpression(text)),
    }),
    isGiven ? text : undefined,
  );
  const trial = isGiven && tried.error === undefined ? tried.value : undefined;
  const task = useTask<AddColumn.ColumnOutcome, ColumnProgress>();
  const start = () =>
    task.start((call) =>
      dataset.endpoint<typeof AddColumn, ColumnProgress>('add-column', call).fromExpression(text, name),
    );
  const canStart = trial?.text === text && !trial.mistake && name !== '' && !nameProblem(dataset, name);
  return (
    <ColumnDialog {...{ dataset, target, name, task, canStart, onClose }} title="Compute a column" onStart={start}>
      <div className="column-fields" data-expression>
        <Field label="Name in the table" error={nameProblem(dataset, name)}>
          <TextInput value={name} onChange={(event) => setName(event.target.value)} />
        </Field>
        <Field label="Expression" hint={EXAMPLES}>
          <TextInput
            className="mono"
            aria-invalid={trial?.mistake !== undefined}
            value={text}
            onChange={(event) => setText(event.target.value)}
          />
        </Field>
      </div>
      {tried.error !== undefined && <ErrorState compact error={tried.error} onRetry={tried.retry} />}
      {trial?.mistake && (
        <div className="selection column-mistake" role="status">
          <code>
            {trial.text.slice(0, trial.mistake.start)}
            <mark>{trial.text.slice(trial.mistake.start, trial.mistake.end) || ' '}</mark>
            {trial.text.slice(trial.mistake.end)}
          </code>
          {trial.mistake.message}
        </div>
      )}
      {trial && !trial.mistake && <Trial trial={trial} name={name} rows={dataset.rowCount} />}
    </ColumnDialog>
  );
}
