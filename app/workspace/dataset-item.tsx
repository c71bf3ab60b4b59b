import { useState } from 'react';
import type { ListedDataset } from '../../workers/endpoints/workspace.ts';
import { showDataset, showStartPage } from '../shell/navigation.ts';
import { setParams, urlParams } from '../state/url.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { formatBytes } from '../ui/format.ts';
import { TextInput } from '../ui/inputs.tsx';
import { ErrorState } from '../ui/states.tsx';
import { useTask } from '../ui/use-async.ts';
import { announceChange, workspace } from './calls.ts';

const PENCIL = { path: 'm10.5 2.8 2.7 2.7-7.7 7.7-3.2.5.5-3.2ZM9 4.3 11.7 7' };
const days = new Intl.DateTimeFormat('en', { dateStyle: 'medium' });
const focusOnMount = (element: HTMLElement | null) => element?.focus();

export function DatasetItem({ dataset, onOpen }: { dataset: ListedDataset; onOpen?(): void }) {
  const { id, name, bytes, createdAt, source } = dataset;
  const [action, setAction] = useState<'rename' | 'delete'>();
  const task = useTask<void>();
  const isOpen = () => urlParams.get().get('workspace') === name;
  const open = (view?: string) => {
    onOpen?.();
    showDataset({ kind: 'workspace', name }, { view });
  };
  const submit = (form: HTMLFormElement) => {
    const wanted = String(new FormData(form).get('name'));
    void task.start(async () => {
      const renamed = action === 'rename' ? await workspace().rename(id, wanted) : await workspace().remove(dataset);
      setAction(undefined);
      announceChange();
      if (isOpen()) renamed ? setParams({ workspace: renamed }) : showStartPage();
    });
  };
  if (action) {
    return (
      <li>
        <Form className="local-form" onSubmit={submit}>
          {action === 'rename' ? (
            <TextInput ref={focusOnMount} name="name" aria-label={`New name for ${name}`} defaultValue={name} />
          ) : (
            <span>
              Delete <strong>{name}</strong> with all its versions? {source && 'Its source is not touched.'}
            </span>
          )}
          <Button
            type="submit"
            variant={action === 'rename' ? 'primary' : 'danger'}
            disabled={task.status === 'loading'}
          >
            {action === 'rename' ? 'Rename' : 'Delete'}
          </Button>
          <Button ref={action === 'delete' ? focusOnMount : undefined} onClick={() => setAction(undefined)}>
            Cancel
          </Button>
          {task.status === 'failed' && <ErrorState compact error={task.error} />}
        </Form>
      </li>
    );
  }
  return (
    <li>
      <button type="button" className="local-open" aria-label={`Open ${name}`} onClick={() => open()}>
        <span className="truncate">{name}</span>
        <span className="muted truncate">
          {formatBytes(bytes)} · {days.format(createdAt)}
          {source && ` · copy of ${source.name}, version ${source.version}`}
        </span>
      </button>
      <IconButton icon="download" label={`Export ${name}`} onClick={() => open('change')} />
      <IconButton icon={PENCIL} label={`Rename ${name}`} onClick={() => setAction('rename')} />
      <IconButton icon="trash" label={`Delete ${name}`} onClick={() => setAction('delete')} />
    </li>
  );
}
