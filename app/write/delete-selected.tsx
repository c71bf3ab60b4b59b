import { useState } from 'react';
import type * as Change from '../../workers/endpoints/change.ts';
import { gridSelection, type Selection, selectedOffsets } from '../grid/selection.ts';
import type { ViewProps } from '../shell/features.ts';
import { useStore } from '../state/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { plural } from '../ui/format.ts';
import { ErrorState } from '../ui/states.tsx';
import { useTask } from '../ui/use-async.ts';
import { showCommitted } from './committed.ts';

const rowsIn = ({ start, end }: Selection) => plural(end - start, 'row');

export default function DeleteSelected({ dataset }: ViewProps) {
  const selection = useStore(gridSelection);
  const [asked, setAsked] = useState<Selection>();
  return (
    <>
      {selection && selection.end > selection.start && (
        <Button variant="quiet" icon="trash" onClick={() => setAsked(selection)}>
          Delete {rowsIn(selection)}
        </Button>
      )}
      {asked && <Confirm dataset={dataset} selection={asked} onClose={() => setAsked(undefined)} />}
    </>
  );
}

function Confirm({ dataset, selection, onClose }: ViewProps & { selection: Selection; onClose(): void }) {
  const task = useTask<void>();
  const { start, end, rows } = selection;
  const run = () =>
    task.start(async (options) => {
      const offsets = rows.tableOffsets && (await selectedOffsets(selection, options.signal));
      const ranges = offsets?.map((row) => ({ start: row, end: row + 1 })) ?? [{ start, end }];
      showCommitted(
        await dataset.endpoint<typeof Change>('change', options).deleteRows(ranges),
        `Deleted ${rowsIn(selection)}.`,
      );
    });
  const actions = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="danger" disabled={task.status === 'loading'} onClick={run}>
        Delete
      </Button>
    </>
  );
  return (
    <Dialog title={`Delete ${rowsIn(selection)}?`} onClose={onClose} actions={actions}>
      <div className="stack">
        <p>This makes a new version. To undo it, restore version {dataset.version} in the Change view.</p>
        {task.status === 'failed' && <ErrorState compact error={task.error} />}
      </div>
    </Dialog>
  );
}
