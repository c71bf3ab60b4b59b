import { type ReactNode, useState } from 'react';
import type { WriteProgress } from '../../engine/table/commit/write-progress.ts';
import type { OpenDataset } from '../../workers/client.ts';
import type * as Copy from '../../workers/endpoints/copy.ts';
import { sourceName } from '../../workers/sources/source.ts';
import { showDataset } from '../shell/navigation.ts';
import { urlParams } from '../state/url.ts';
import { Button } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { formatBytes } from '../ui/format.ts';
import { Field, TextInput } from '../ui/inputs.tsx';
import { Panel } from '../ui/panel.tsx';
import { ErrorState, errorMessage, Loaded, Notice } from '../ui/states.tsx';
import { useAsync, useTask } from '../ui/use-async.ts';
import { announceChange, askToPersist, workspace } from '../workspace/calls.ts';
import { WriteProgressBar } from './write-progress.tsx';
import './write.css';

/** Parameters that name the dataset. The others, such as the view and its settings, carry over to the copy. */
const PLACE_PARAMS = ['url', 'workspace', 'held', 'version', 'branch'];

/** Shows its children for a dataset that can be written, and otherwise offers a copy that can. */
export function NeedsWritable({ dataset, children }: { dataset: OpenDataset; children: ReactNode }) {
  const state = useAsync((options) => dataset.endpoint<typeof Copy>('copy', options).writability(), [dataset]);
  return (
    <Loaded state={state}>
      {(found) =>
        found.status === 'writable' ? (
          children
        ) : (
          <CopyOffer dataset={dataset} obstacle={'reason' in found ? found.reason : undefined} />
        )
      }
    </Loaded>
  );
}

function CopyOffer({ dataset, obstacle }: { dataset: OpenDataset; obstacle?: string }) {
  const base = sourceName(dataset.source).replace(/(\.lance)?(\.zip)?$/i, '');
  const suggested = useAsync((options) => workspace(options).suggestName(`${base}-copy`), [base]);
  const [typed, setTyped] = useState<string>();
  const name = typed ?? suggested.value ?? '';
  const task = useTask<void, WriteProgress>();
  const start = (isFull: boolean) =>
    task.start(async (options) => {
      void askToPersist();
      const calls = dataset.endpoint<typeof Copy, WriteProgress>('copy', options);
      const made = await (isFull ? calls.convert(name) : calls.workOnCopy(dataset.source, name));
      announceChange();
      const kept = [...urlParams.get()].filter(([key]) => !PLACE_PARAMS.includes(key));
      showDataset({ kind: 'workspace', name: made }, Object.fromEntries(kept));
    });
  const submit = () => {
    void start(obstacle !== undefined);
  };
  const size = dataset.dataBytes === undefined ? '' : ` (${formatBytes(dataset.dataBytes)})`;
  const isBusy = task.status === 'loading' || suggested.status === 'loading';
  return (
    <Panel title={obstacle ? 'Convert a copy to change it' : 'Changes go to a copy'} className="copy-offer">
      <Form className="stack" onSubmit={submit}>
        <p>
          {obstacle
            ? `${obstacle} A converted copy has the same rows in format 2.2, without the history and indices. It reads the whole table${size}.`
            : `Lancelet never changes this dataset. A copy of version ${dataset.version} keeps new files in this browser and reads the rest from the source, so it is made at once and downloads only what you touch.`}
        </p>
        {suggested.status === 'failed' ? (
          <Notice tone="warning">{errorMessage(suggested.error)}</Notice>
        ) : task.status === 'loading' && task.progress ? (
          <WriteProgressBar label={`Writing ${name}`} progress={task.progress} onCancel={task.cancel} />
        ) : (
          <div className="write-fields">
            <Field label="Name of the copy">
              <TextInput value={name} onChange={({ target }) => setTyped(target.value)} />
            </Field>
            <Button type="submit" variant="primary" disabled={isBusy}>
              {obstacle ? 'Convert a copy' : 'Work on a copy'}
            </Button>
            {!obstacle && (
              <Button
                disabled={isBusy}
                title={`Reads the whole table${size} and writes its rows again, so the source is needed no more`}
                onClick={() => start(true)}
              >
                Make a full copy
              </Button>
            )}
          </div>
        )}
        {task.status === 'failed' && <ErrorState compact error={task.error} />}
      </Form>
    </Panel>
  );
}
