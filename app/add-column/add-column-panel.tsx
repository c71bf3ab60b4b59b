import { type DragEvent, useState } from 'react';
import type * as AddColumn from '../../workers/endpoints/add-column.ts';
import type { ViewProps } from '../shell/features.ts';
import { Button } from '../ui/button.tsx';
import { Deferred } from '../ui/deferred.tsx';
import { Panel } from '../ui/panel.tsx';
import { ErrorState } from '../ui/states.tsx';
import { useAsync } from '../ui/use-async.ts';
import { PickButton } from '../workspace/pick-button.tsx';
import './add-column.css';

const loadFromFile = () => import('./from-file.tsx');
const loadFromExpression = () => import('./from-expression.tsx');

export default function AddColumnPanel({ dataset }: ViewProps) {
  const [file, setFile] = useState<File>();
  const [isComputing, setComputing] = useState(false);
  const [isOver, setOver] = useState(false);
  const found = useAsync((call) => dataset.endpoint<typeof AddColumn>('add-column', call).target(), [dataset]);
  const target = found.value;
  // Taking the event tells the window's own drop target to leave it alone.
  function onDragOver(event: DragEvent) {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    setOver(true);
  }
  function onDrop(event: DragEvent) {
    event.preventDefault();
    setOver(false);
    setFile(event.dataTransfer.files[0]);
  }
  return (
    <Panel title="Add a column">
      <div className="stack">
        <p className="muted">
          From CSV, JSON, Parquet or Arrow, by position or by row id, or computed from other columns. Each fragment gets
          one more file, and none is rewritten.
        </p>
        {found.status === 'failed' && <ErrorState compact error={found.error} onRetry={found.retry} />}
        {/* biome-ignore lint/a11y/noStaticElementInteractions: the button in it does the same */}
        <div
          className="column-drop"
          data-over={isOver}
          onDragOver={onDragOver}
          onDragLeave={() => setOver(false)}
          onDrop={onDrop}
        >
          <span className="muted">Drop a file of values here</span>
          <PickButton icon="file" onPick={([picked]) => setFile(picked)}>
            Choose a file
          </PickButton>
        </div>
        <div className="row">
          <Button icon="plus" onClick={() => setComputing(true)}>
            Compute from an expression
          </Button>
        </div>
      </div>
      {isComputing && target && (
        <Deferred load={loadFromExpression} props={{ dataset, target, onClose: () => setComputing(false) }} />
      )}
      {file && target && (
        <Deferred load={loadFromFile} props={{ dataset, file, target, onClose: () => setFile(undefined) }} />
      )}
    </Panel>
  );
}
