import { useState } from 'react';
import type { ImportOptions } from '../../../engine/tasks/import/options.ts';
import type { PreviewColumn } from '../../../engine/tasks/import/preview.ts';
import { Select } from '../../ui/inputs.tsx';
import { Pager } from '../../ui/pager.tsx';
import { typeLabel } from '../../ui/type-label.ts';

interface PreviewTableProps {
  columns: PreviewColumn[];
  options: ImportOptions;
  /** The types are those of the table that the rows will join. */
  isFixed: boolean;
  onChange(options: ImportOptions): void;
}

const COLUMNS_AT_ONCE = 40;
const TYPES = {
  string: 'string',
  int64: 'int64',
  int32: 'int32',
  int16: 'int16',
  int8: 'int8',
  uint64: 'uint64',
  double: 'float64',
  float: 'float32',
  'decimal:128:38:2': 'decimal, 2 places',
  'decimal:128:38:4': 'decimal, 4 places',
  'decimal:128:38:9': 'decimal, 9 places',
  bool: 'bool',
  'date32:day': 'date',
  'timestamp:us:-': 'timestamp',
  'timestamp:us:UTC': 'timestamp, UTC',
  'timestamp:ns:-': 'timestamp, ns',
  'time64:us': 'time of day',
};

const classOf = ({ field }: PreviewColumn) =>
  ['int', 'float', 'decimal'].includes(field.type.kind) ? 'number' : undefined;

export function PreviewTable({ columns, options, isFixed, onChange }: PreviewTableProps) {
  const [wantedPage, setPage] = useState(0);
  const page = wantedPage * COLUMNS_AT_ONCE < columns.length ? wantedPage : 0;
  const shown = columns.slice(page * COLUMNS_AT_ONCE, (page + 1) * COLUMNS_AT_ONCE);
  const setType = ({ nameInFile }: PreviewColumn, type?: string) =>
    onChange({ ...options, columns: { ...options.columns, [nameInFile]: { ...options.columns?.[nameInFile], type } } });
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls needs the keyboard */}
      <section className="import-preview" aria-label="Preview" tabIndex={0}>
        <table className="table">
          <thead>
            <tr>
              {shown.map((column) => (
                <th key={column.field.name} className={classOf(column)}>
                  <div className="truncate">{column.field.name}</div>
                  {isFixed ? (
                    typeLabel(column.field)
                  ) : (
                    <TypeSelect
                      column={column}
                      chosen={options.columns?.[column.nameInFile]?.type}
                      onChange={(type) => setType(column, type)}
                    />
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {[...shown[0].values.keys()].map((row) => (
              <tr key={row}>
                {shown.map((column) => (
                  <td key={column.field.name} className={classOf(column)}>
                    <div className="truncate">{column.values[row] ?? <i className="muted">null</i>}</div>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      <Pager label="Columns" page={page} pageCount={Math.ceil(columns.length / COLUMNS_AT_ONCE)} onChange={setPage} />
    </>
  );
}

function TypeSelect({
  column,
  chosen,
  onChange,
}: {
  column: PreviewColumn;
  chosen?: string;
  onChange(type?: string): void;
}) {
  const { field, vectorSize } = column;
  const types: Record<string, string> = { ...TYPES };
  if (vectorSize) types[`fixed_size_list:float:${vectorSize}`] = `vector, float32[${vectorSize}]`;
  const value = chosen ?? field.logicalType;
  types[value] ??= typeLabel(field);
  return (
    <Select
      aria-label={`Type of ${field.name}`}
      value={value}
      onChange={({ target }) => onChange(target.value || undefined)}
    >
      {chosen && <option value="">As detected</option>}
      {Object.entries(types).map(([type, label]) => (
        <option key={type} value={type}>
          {label}
        </option>
      ))}
    </Select>
  );
}
