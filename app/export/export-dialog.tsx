import { useState } from 'react';
import type * as ExportRows from '../../workers/endpoints/export-rows.ts';
import { DISTANCE_FIELD } from '../../workers/find/query.ts';
import { useQuery } from '../find/find-params.ts';
import { useFinding } from '../find/finding.ts';
import { gridSelection } from '../grid/selection.ts';
import type { SlotProps, ViewProps } from '../shell/features.ts';
import { CopyButton } from '../ui/copy-button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { plural } from '../ui/format.ts';
import { Segmented } from '../ui/inputs.tsx';
import { Loaded, Notice } from '../ui/states.tsx';
import { useAsync } from '../ui/use-async.ts';
import { SaveFile, SaveToWorkspace } from './save-rows.tsx';

const TARGETS = [
  {
    value: 'csv',
    label: 'CSV',
    about: 'Every digit of every value. Text that a spreadsheet would run gets a leading apostrophe.',
  },
  { value: 'jsonl', label: 'JSON Lines', about: 'One object a line. Times, bytes, NaN and infinities are strings.' },
  { value: 'arrow', label: 'Arrow', about: 'An Arrow IPC file with the types and values as they are stored.' },
  { value: 'parquet', label: 'Parquet', about: 'Compressed with Snappy, with the Arrow schema beside it.' },
  { value: 'lance', label: 'Lance', about: "A new dataset in this browser's workspace." },
  { value: 'python', label: 'Python', about: 'The pylance code for this view. It holds no credentials.' },
] as const;

type Target = (typeof TARGETS)[number]['value'];

export default function ExportDialog({ dataset, columns, onClose }: SlotProps['gridToolbar'] & { onClose(): void }) {
  const query = useQuery();
  const finding = useFinding(dataset, query);
  const [selection] = useState(gridSelection.get);
  const isSeveral = selection !== undefined && (selection.end - selection.start) * selection.fields.length > 1;
  const [scope, setScope] = useState(isSeveral ? 'selection' : 'view');
  const [target, setTarget] = useState<Target>('csv');
  const shown = columns.map(({ name }) => name);
  const rowCount = query ? (finding?.rowCount ?? 0) : dataset.rowCount;
  const isSelection = selection !== undefined && scope === 'selection';
  const rows: ExportRows.RowChoice = {
    foundId: rowCount > 0 ? finding?.id : undefined,
    ...(isSelection
      ? { start: selection.start, end: selection.end, columns: selection.fields.map(({ name }) => name) }
      : { start: 0, end: rowCount, columns: query?.similar && rowCount > 0 ? [DISTANCE_FIELD.name, ...shown] : shown }),
  };
  const isPartial = query && (finding?.status !== 'done' || finding.needsConsent || (finding.sortedOf ?? 0) > rowCount);
  const scopes = [
    { value: 'view', label: query ? 'This view' : 'All rows' },
    { value: 'selection', label: 'The selection' },
  ];
  return (
    <Dialog title="Export" onClose={onClose}>
      <div className="stack export">
        <Segmented<Target> label="Format" value={target} options={TARGETS} onChange={setTarget} />
        <p className="muted">{TARGETS.find(({ value }) => value === target)?.about}</p>
        {target === 'python' ? (
          <Snippet dataset={dataset} columns={shown} />
        ) : (
          <>
            <div className="row">
              {selection && <Segmented label="Rows" value={scope} options={scopes} onChange={setScope} />}
              <span>
                {plural(rows.end - rows.start, 'row')}, {plural(rows.columns.length, 'column')}
              </span>
            </div>
            {isPartial && !isSelection && (
              <Notice tone="warning">
                {finding?.status === 'running'
                  ? 'Rows are still being found. An export now has only those found so far.'
                  : 'The view does not have all of its rows, and the export has only those that it shows.'}
              </Notice>
            )}
            {target === 'lance' ? (
              <SaveToWorkspace key={scope} dataset={dataset} rows={rows} />
            ) : (
              <SaveFile key={scope + target} dataset={dataset} rows={rows} format={target} />
            )}
          </>
        )}
      </div>
    </Dialog>
  );
}

function Snippet({ dataset, columns }: ViewProps & { columns: string[] }) {
  const query = useQuery();
  const code = useAsync(
    (options) =>
      dataset.endpoint<typeof ExportRows>('export-rows', options).snippet(dataset.source, query ?? {}, columns),
    [dataset, query, JSON.stringify(columns)],
  );
  return (
    <Loaded state={code}>
      {(text) => (
        <>
          <textarea
            className="input mono export-code"
            aria-label="Python code"
            readOnly
            wrap="off"
            rows={text.split('\n').length}
            value={text}
          />
          <div className="row export-actions">
            <CopyButton variant="primary" text={() => text}>
              Copy
            </CopyButton>
          </div>
        </>
      )}
    </Loaded>
  );
}
