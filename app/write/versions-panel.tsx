import { useState } from 'react';
import type { Remote } from '../../workers/client.ts';
import type * as Change from '../../workers/endpoints/change.ts';
import type { ViewProps } from '../shell/features.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { Field, Select, TextInput } from '../ui/inputs.tsx';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/panel.tsx';
import { ErrorState } from '../ui/states.tsx';
import { useTask } from '../ui/use-async.ts';
import { announceChange } from '../workspace/calls.ts';
import { showCommitted } from './committed.ts';

export function VersionsPanel({ dataset, revisions }: ViewProps & { revisions?: Change.Revisions }) {
  const { versions = [dataset.version], tags = [] } = revisions ?? {};
  const [version, setVersion] = useState(dataset.version);
  const [tag, setTag] = useState('');
  const task = useTask<void>();
  const isBusy = task.status === 'loading';
  const run = (work: (calls: Remote<typeof Change>) => Promise<void>) =>
    task.start((options) => work(dataset.endpoint<typeof Change>('change', options)));
  const restore = () =>
    run(async (calls) => showCommitted(await calls.restore(version), `Restored version ${version}.`));
  const addTag = () => {
    void run(async (calls) => {
      await calls.addTag(tag.trim(), version);
      setTag('');
      announceChange();
    });
  };
  return (
    <Panel title="Restore or tag a version">
      <Form className="stack" onSubmit={addTag}>
        <p className="muted">
          Restoring makes a new version with the rows of an earlier one. A tag gives a version a name.
        </p>
        <div className="write-fields">
          <Field label="Version">
            <Select value={version} onChange={({ target }) => setVersion(Number(target.value))}>
              {versions.map((each, index) => (
                <option key={each} value={each}>
                  {each}
                  {index === 0 && ' (newest)'}
                </option>
              ))}
            </Select>
          </Field>
          <Button disabled={isBusy || version === versions[0]} onClick={restore}>
            Restore
          </Button>
        </div>
        <div className="write-fields">
          <Field label={`Tag for version ${version}`}>
            <TextInput value={tag} placeholder="v1.0" onChange={({ target }) => setTag(target.value)} />
          </Field>
          <Button type="submit" disabled={isBusy || !tag.trim()}>
            Add tag
          </Button>
        </div>
        {tags.length > 0 && (
          <ul className="change-tags" aria-label="Tags">
            {tags.map(({ name, version: tagged }) => (
              <li key={name}>
                <Link params={{ version: name, view: undefined }}>{name}</Link>
                <span className="muted">version {tagged}</span>
                <IconButton
                  icon="close"
                  label={`Remove the tag ${name}`}
                  onClick={() => run((calls) => calls.removeTag(name).then(announceChange))}
                />
              </li>
            ))}
          </ul>
        )}
        {task.status === 'failed' && <ErrorState compact error={task.error} />}
      </Form>
    </Panel>
  );
}
