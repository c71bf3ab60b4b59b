import { useEffect, useState } from 'react';
import type * as Reads from '../../workers/endpoints/reads.ts';
import type { ViewProps } from '../shell/features.ts';
import { useParam } from '../state/hooks.ts';
import { setParams } from '../state/url.ts';
import { Button } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { Checkbox, Select, TextInput } from '../ui/inputs.tsx';
import { Panel } from '../ui/panel.tsx';
import { ErrorState, LoadingState, Notice } from '../ui/states.tsx';
import { useAsync } from '../ui/use-async.ts';
import { parseRowRanges } from './row-ranges.ts';
import { Schedule } from './schedule.tsx';

const SUGGESTED_ROWS = 1000;

/** `onRead` gets the id at which the read begins in the trace. */
export function TryRead({ dataset, onRead }: ViewProps & { onRead(firstId: number): void }) {
  const rows = useParam('read');
  const column = useParam('readColumn');
  const isCold = useParam('readCached') === undefined;
  const [runs, setRuns] = useState(0);
  const ranges = rows === undefined ? undefined : parseRowRanges(rows);
  const state = useAsync(
    async (options) => ranges && dataset.endpoint<typeof Reads>('reads', options).runRead(ranges, column, isCold),
    [dataset, rows, column, isCold, runs],
  );
  const firstId = state.value?.firstId;
  useEffect(() => {
    if (firstId !== undefined) onRead(firstId);
  }, [firstId, onRead]);
  const submit = (element: HTMLFormElement) => {
    const form = new FormData(element);
    setParams({
      read: String(form.get('rows')),
      readColumn: String(form.get('column')),
      readCached: form.has('cold') ? undefined : 1,
    });
    setRuns(runs + 1);
  };
  const pages = state.value?.pages;
  return (
    <Panel title="Try a read" note="A range such as 0-999, or a take such as 7, 4711">
      <div className="stack">
        <Form className="row" onSubmit={submit}>
          <TextInput
            name="rows"
            aria-label="Rows to read"
            required
            defaultValue={rows ?? `0-${Math.min(SUGGESTED_ROWS, dataset.rowCount) - 1}`}
          />
          <Select name="column" aria-label="Column to read" defaultValue={column}>
            <option value="">All columns</option>
            {dataset.fields.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </Select>
          <Checkbox name="cold" defaultChecked={isCold}>
            Bypass the cache
          </Checkbox>
          <Button type="submit" variant="primary" icon="play">
            Read
          </Button>
        </Form>
        {rows !== undefined && !ranges && (
          <Notice tone="danger">Give rows as numbers and rising ranges, with commas between them.</Notice>
        )}
        {ranges && state.status === 'loading' && <LoadingState label="Reading" onCancel={state.cancel} />}
        {state.status === 'failed' && <ErrorState compact error={state.error} />}
        {pages &&
          (pages.length > 0 ? (
            <Schedule pages={pages} />
          ) : (
            <p className="muted">No file holds these values, so there is nothing to read.</p>
          ))}
      </div>
    </Panel>
  );
}
