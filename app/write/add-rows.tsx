import { useState } from 'react';
import type { ImportTarget } from '../../workers/endpoints/import.ts';
import { Deferred } from '../ui/deferred.tsx';
import { Panel } from '../ui/panel.tsx';
import { PickButton } from '../workspace/pick-button.tsx';

const loadDialog = () => import('./import/import-dialog.tsx');

export function AddRows({ name }: { name: string }) {
  const [picked, setPicked] = useState<{ files: File[]; into: ImportTarget }>();
  return (
    <Panel title="Rows from a file">
      <div className="stack">
        <p className="muted">
          CSV, TSV, JSON, Parquet or Arrow. Appending matches columns by name. Overwriting replaces the rows and the
          columns, and earlier versions stay.
        </p>
        <div className="row">
          <PickButton icon="plus" multiple onPick={(files) => setPicked({ files, into: { name, mode: 'append' } })}>
            Append a file
          </PickButton>
          <PickButton icon="refresh" onPick={(files) => setPicked({ files, into: { name, mode: 'overwrite' } })}>
            Overwrite with a file
          </PickButton>
        </div>
      </div>
      {picked && <Deferred load={loadDialog} props={{ ...picked, onClose: () => setPicked(undefined) }} />}
    </Panel>
  );
}
