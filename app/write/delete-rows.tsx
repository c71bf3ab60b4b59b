import { useState } from 'react';
import type * as Change from '../../workers/endpoints/change.ts';
import type { ViewProps } from '../shell/features.ts';
import { Button } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { plural } from '../ui/format.ts';
import { Field, TextInput } from '../ui/inputs.tsx';
import { Panel } from '../ui/panel.tsx';
import { ErrorState } from '../ui/states.tsx';
import { useTask } from '../ui/use-async.ts';
import { showCommitted } from './committed.ts';
import { parseRowRanges } from './row-ranges.ts';

export function DeleteRows({ dataset }: ViewProps) {
  const [text, setText] = useState('');
  const task = useTask<void>();
  const parsed = parseRowRanges(text, dataset.rowCount);
  const ranges = typeof parsed === 'string' ? [] : parsed;
  const rows = plural(
    ranges.reduce((sum, { start, end }) => sum + end - start, 0),
    'row',
  );
  const submit = () => {
    void task.start(async (options) => {
      showCommitted(await dataset.endpoint<typeof Change>('change', options).deleteRows(ranges), `Deleted ${rows}.`);
    });
  };
  return (
    <Panel title="Delete rows">
      <Form className="stack" onSubmit={submit}>
        <p className="muted">
          Give their numbers as the grid shows them, or select them there. No data file is rewritten.
        </p>
        <div className="write-fields">
          <Field label="Rows to delete">
            <TextInput
              value={text}
              placeholder="3, 10-19"
              aria-invalid={typeof parsed === 'string'}
              onChange={({ target }) => setText(target.value)}
            />
          </Field>
          <Button
            type="submit"
            variant="danger"
            icon="trash"
            disabled={ranges.length === 0 || task.status === 'loading'}
          >
            Delete {ranges.length > 0 ? rows : 'rows'}
          </Button>
          {task.status === 'loading' && <Button onClick={task.cancel}>Cancel</Button>}
        </div>
        {typeof parsed === 'string' && <p className="field-error">{parsed}</p>}
        {task.status === 'failed' && <ErrorState compact error={task.error} />}
      </Form>
    </Panel>
  );
}
