import { useEffect, useMemo, useState } from 'react';
import { fromPlainError } from '../../workers/error-transfer.ts';
import type { ViewProps } from '../shell/features.ts';
import { Slot } from '../shell/slot.tsx';
import { useParam } from '../state/hooks.ts';
import { setParams, urlParams } from '../state/url.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Deferred } from '../ui/deferred.tsx';
import { Form } from '../ui/form.tsx';
import { formatCount } from '../ui/format.ts';
import { TextInput } from '../ui/inputs.tsx';
import { PopoverButton } from '../ui/popover.tsx';
import { EmptyState, ErrorState, LoadingState } from '../ui/states.tsx';
import { Grid } from './grid.tsx';
import type { RowSource } from './row-source.ts';
import { parseCell } from './use-selection.ts';
import { showFields, useShownFields } from './use-shown-fields.ts';
import './grid.css';
import './grid-head.css';

const loadColumnPicker = () => import('./column-picker.tsx');

export default function RowsView({ dataset }: ViewProps) {
  const { fields } = dataset;
  const shown = useShownFields(fields);
  const panelOpen = useParam('panel') === '1';
  const tableRows = useMemo((): RowSource => ({ key: 'table', rowCount: dataset.rowCount }), [dataset]);
  const [rowCount, setRowCount] = useState(dataset.rowCount);
  const showAll = <Button onClick={() => showFields(fields, fields)}>Show all columns</Button>;
  const renderGrid = (rows: RowSource) => (
    <>
      <Report value={rows.rowCount} to={setRowCount} />
      <Grid key={rows.key} dataset={dataset} rows={rows} shown={shown} />
    </>
  );
  if (dataset.refusal) return <ErrorState title="These rows cannot be read" error={fromPlainError(dataset.refusal)} />;
  if (fields.length === 0) return <EmptyState title="No columns">This version of the table has no columns.</EmptyState>;
  return (
    <>
      <div className="toolbar">
        <Slot name="gridToolbar" props={{ dataset, columns: shown }} />
        <div className="grid-tools">
          <GoToRow rowCount={rowCount} />
          <PopoverButton
            variant="quiet"
            icon="columns"
            popup={(popup) => <Deferred load={loadColumnPicker} props={{ ...popup, fields, shown }} />}
          >
            Columns
            {shown.length < fields.length && (
              <span className="badge">
                {formatCount(shown.length)} of {formatCount(fields.length)}
              </span>
            )}
          </PopoverButton>
          <IconButton
            icon="panel"
            label="Row panel"
            aria-pressed={panelOpen}
            onClick={() => setParams({ panel: panelOpen ? undefined : 1 })}
          />
        </div>
      </div>
      {shown.length === 0 ? (
        <EmptyState icon="hide" title="Every column is hidden" actions={showAll} />
      ) : (
        <Slot name="gridRows" single props={{ dataset, children: renderGrid }} loading={<LoadingState />}>
          {renderGrid(tableRows)}
        </Slot>
      )}
    </>
  );
}

/** Hands the row count up to the toolbar, which stays mounted while the row source changes. */
function Report({ value, to }: { value: number; to(value: number): void }) {
  useEffect(() => to(value), [value, to]);
  return null;
}

function GoToRow({ rowCount }: { rowCount: number }) {
  function go(form: HTMLFormElement) {
    const input = form.elements[0] as HTMLInputElement;
    const digits = input.value.replace(/[\s_'’]|[,.](?=\d{3}(\D|$))/g, '');
    const row = Number(digits);
    if (!/^\d+$/.test(digits) || row >= rowCount) {
      input.setCustomValidity(`Enter a row from 0 to ${formatCount(rowCount - 1)}.`);
      input.reportValidity();
      return;
    }
    const name = parseCell(urlParams.get().get('cell') ?? undefined)?.name;
    setParams({ row, cell: name === undefined ? row : `${row},${name}` }, { push: true });
    input.value = '';
    document.querySelector<HTMLElement>('.grid')?.focus({ preventScroll: true });
  }
  return (
    <Form onSubmit={go}>
      <TextInput
        className="grid-go"
        aria-label="Go to row"
        placeholder="Go to row"
        inputMode="numeric"
        enterKeyHint="go"
        disabled={rowCount === 0}
        onInput={({ currentTarget }) => currentTarget.setCustomValidity('')}
      />
    </Form>
  );
}
