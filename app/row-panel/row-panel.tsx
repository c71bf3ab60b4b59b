import { useEffect, useRef, useState } from 'react';
import type { LanceField } from '../../engine/arrow/field.ts';
import type { OpenDataset } from '../../workers/client.ts';
import type * as Values from '../../workers/endpoints/values.ts';
import type { RowSource } from '../grid/row-source.ts';
import type { CellProps } from '../shell/features.ts';
import { Slot } from '../shell/slot.tsx';
import { IconButton } from '../ui/button.tsx';
import { CopyButton } from '../ui/copy-button.tsx';
import { formatCount } from '../ui/format.ts';
import { TextInput } from '../ui/inputs.tsx';
import { Pager } from '../ui/pager.tsx';
import { EmptyState, ErrorState } from '../ui/states.tsx';
import { typeLabel } from '../ui/type-label.ts';
import { useAsync } from '../ui/use-async.ts';
import { ValueDetail } from './value-detail.tsx';
import './row-panel.css';

const FIELDS_PER_PAGE = 40;
const MAX_FIELDS_WITHOUT_SEARCH = 12;

interface RowPanelProps {
  dataset: OpenDataset;
  rows: RowSource;
  row: number;
  /** The column of the active cell. */
  field: LanceField;
  goToRow(row: number): void;
  onClose(): void;
}

/** One row with all of the table's columns, hidden ones too. */
export default function RowPanel({ dataset, rows, row, field: activeField, goToRow, onClose }: RowPanelProps) {
  const [search, setSearch] = useState('');
  const [turned, setTurned] = useState<{ page: number; from: LanceField }>();
  const mapped = useAsync(
    async ({ signal }) => (await rows.tableOffsets?.(row, row + 1, signal))?.[0],
    [rows.key, row],
  );
  const offset = rows.tableOffsets ? mapped.value : row;
  const fields = dataset.fields.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
  const activePage = Math.floor(Math.max(0, fields.indexOf(activeField)) / FIELDS_PER_PAGE);
  const page = turned?.from === activeField ? turned.page : activePage;
  return (
    <aside
      className="grid-side row-panel"
      aria-label="Whole row"
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
    >
      <div className="row-panel-head">
        <h2>Row {offset === undefined ? '' : formatCount(offset)}</h2>
        {dataset.fields.length > MAX_FIELDS_WITHOUT_SEARCH && (
          <TextInput
            aria-label="Find a column in this row"
            placeholder="Find a column"
            onChange={(event) => {
              setSearch(event.target.value);
              setTurned(undefined);
            }}
          />
        )}
        <IconButton icon="up" label="Previous row" onClick={() => goToRow(Math.max(0, row - 1))} />
        <IconButton icon="down" label="Next row" onClick={() => goToRow(Math.min(rows.rowCount - 1, row + 1))} />
        <IconButton icon="close" label="Close the row panel" onClick={onClose} />
      </div>
      {mapped.status === 'failed' && <ErrorState compact error={mapped.error} onRetry={mapped.retry} />}
      {fields.length === 0 && <EmptyState icon="search" title="No column has that name" />}
      <div className="row-panel-fields">
        {offset !== undefined &&
          fields
            .slice(page * FIELDS_PER_PAGE, (page + 1) * FIELDS_PER_PAGE)
            .map((field) => (
              <FieldValue
                key={field.name}
                dataset={dataset}
                field={field}
                offset={offset}
                active={field === activeField}
              />
            ))}
      </div>
      <Pager
        label="columns"
        page={page}
        pageCount={Math.ceil(fields.length / FIELDS_PER_PAGE)}
        onChange={(next) => setTurned({ page: next, from: activeField })}
      />
    </aside>
  );
}

function FieldValue({ active, ...props }: CellProps & { active: boolean }) {
  const { dataset, field, offset } = props;
  const ref = useRef<HTMLDivElement>(null);
  const [inView, setInView] = useState(false);
  // A value is read only while it is near the screen, as it may be a large download.
  useEffect(() => {
    const element = ref.current as HTMLElement;
    const options = { root: element.parentElement, rootMargin: '200px' };
    const observer = new IntersectionObserver((entries) => setInView(entries.at(-1)?.isIntersecting ?? false), options);
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const [shownOffset, setShownOffset] = useState<number>();
  if (inView && shownOffset !== offset) setShownOffset(offset);

  useEffect(() => {
    // scrollIntoView would scroll a host page too.
    const element = ref.current as HTMLElement;
    const list = element.parentElement as HTMLElement;
    const top = element.offsetTop - list.scrollTop;
    if (active && (top < 0 || top > list.clientHeight - 80)) list.scrollTop = element.offsetTop;
  }, [active]);

  const place = { column: field.name, offset, path: [] };
  const exactText = () => dataset.endpoint<typeof Values>('values').exactText(place);
  return (
    <div ref={ref} className="row-field" data-active={active || undefined}>
      <div className="row-field-head">
        <h3 className="truncate" title={field.name}>
          {field.name || '""'}
        </h3>
        <span className="grid-type truncate">{typeLabel(field)}</span>
        <CopyButton label={`Copy ${field.name}`} text={exactText} />
      </div>
      <div className="row-field-value">
        {shownOffset === offset && (
          <Slot key={offset} name="rowValue" single props={props}>
            <ValueDetail dataset={dataset} place={place} />
          </Slot>
        )}
      </div>
    </div>
  );
}
