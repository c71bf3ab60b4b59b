import { useState } from 'react';
import type * as Find from '../../workers/endpoints/find.ts';
import type { ColumnProps } from '../shell/features.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { plural } from '../ui/format.ts';
import { Field } from '../ui/inputs.tsx';
import { errorMessage } from '../ui/states.tsx';
import { useTask } from '../ui/use-async.ts';
import { showSimilar } from './find-params.ts';
import { vectorDialogFor } from './vector-columns.ts';

const close = () => vectorDialogFor.set(undefined);

export default function VectorDialog({ dataset, field }: ColumnProps) {
  const [text, setText] = useState('');
  const task = useTask<void>();
  const size = field.type.kind === 'fixedList' ? field.type.size : 0;
  const find = () =>
    task.start(async (options) => {
      showSimilar(field.name, await dataset.endpoint<typeof Find>('find', options).vectorParam(field.name, text));
      close();
    });
  const actions = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" disabled={text.trim() === ''} onClick={find}>
        Find similar rows
      </Button>
    </>
  );
  return (
    <Dialog title={`Similar rows by ${field.name}`} onClose={close} actions={actions}>
      <Field
        label="Vector"
        hint={`${plural(size, 'number')}, with commas or spaces between. To start from a row, use its cell's menu.`}
        error={task.status === 'failed' && errorMessage(task.error)}
      >
        <textarea
          className="input mono find-vector"
          placeholder="[0.12, -0.5, …]"
          spellCheck={false}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </Field>
    </Dialog>
  );
}
