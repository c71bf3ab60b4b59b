import { useMemo, useState } from 'react';
import type { ViewProps } from '../shell/features.ts';
import { CopyButton } from '../ui/copy-button.tsx';
import { formatBytes, formatCount, plural } from '../ui/format.ts';
import { TextInput } from '../ui/inputs.tsx';
import { Link } from '../ui/link.tsx';
import { Pager } from '../ui/pager.tsx';
import { Panel, Stats } from '../ui/panel.tsx';
import { EmptyState } from '../ui/states.tsx';
import { typeLabel } from '../ui/type-label.ts';
import { type SchemaLine, schemaLines } from './schema-lines.ts';
import './schema.css';

const LINES_PER_PAGE = 100;
const MAX_METADATA_ENTRIES = 200;
const MAX_METADATA_LENGTH = 600;

export default function SchemaView({ dataset }: ViewProps) {
  const [{ search, page }, setPlace] = useState({ search: '', page: 0 });
  const lines = useMemo(() => schemaLines(dataset.fields, search), [dataset, search]);
  const facts = [
    { label: 'Rows', value: formatCount(dataset.rowCount) },
    { label: 'Columns', value: formatCount(dataset.fields.length) },
    { label: 'Fragments', value: formatCount(dataset.fragmentCount) },
    { label: 'Version', value: dataset.version },
    ...(dataset.dataBytes ? [{ label: 'Data', value: formatBytes(dataset.dataBytes) }] : []),
  ];
  const tools = (
    <>
      <Pager
        label="fields"
        page={page}
        pageCount={Math.ceil(lines.length / LINES_PER_PAGE)}
        onChange={(next) => setPlace({ search, page: next })}
      />
      <TextInput
        aria-label="Find a field"
        placeholder="Find a field"
        onChange={(event) => setPlace({ search: event.target.value, page: 0 })}
      />
      <CopyButton
        label="Copy the schema as text"
        text={() => schemaLines(dataset.fields, '').map(lineText).join('\n')}
      />
    </>
  );
  return (
    <div className="page schema">
      <Stats items={facts} />
      <Panel title="Columns" actions={tools} flush>
        {lines.length === 0 ? (
          <EmptyState icon="search" title={search ? 'No field has that name' : 'No columns'} />
        ) : (
          <table className="table">
            <thead>
              <tr>
                <th scope="col">Name</th>
                <th scope="col">Type and metadata</th>
                <th scope="col">Nullable</th>
                <th scope="col" data-optional>
                  Lance type
                </th>
                <th scope="col" className="number" data-optional>
                  Field id
                </th>
              </tr>
            </thead>
            <tbody>
              {lines.slice(page * LINES_PER_PAGE, (page + 1) * LINES_PER_PAGE).map((line) => (
                <FieldRow key={line.key} line={line} />
              ))}
            </tbody>
          </table>
        )}
      </Panel>
      {Object.keys(dataset.metadata).length > 0 && (
        <Panel title="Schema metadata">
          <Metadata entries={dataset.metadata} />
        </Panel>
      )}
    </div>
  );
}

function lineText({ field, depth }: SchemaLine): string {
  return `${'  '.repeat(depth)}${field.name}: ${typeLabel(field)}${field.nullable ? '' : ' not null'}`;
}

function FieldRow({ line: { field, depth } }: { line: SchemaLine }) {
  const name = <bdi>{field.name || '""'}</bdi>;
  return (
    <tr>
      <th scope="row">
        <div className="schema-name" data-nested={depth > 0} style={{ marginLeft: Math.max(0, depth - 1) * 14 }}>
          {depth > 0 ? (
            name
          ) : (
            <Link params={{ view: undefined, row: undefined, cell: `0,${field.name}` }} title="Show it in the grid">
              {name}
            </Link>
          )}
        </div>
      </th>
      <td className="mono schema-type">
        {typeLabel(field)}
        <Metadata entries={field.metadata} />
      </td>
      <td className={field.nullable ? 'muted' : undefined}>{field.nullable ? 'yes' : 'no'}</td>
      <td className="mono muted" data-optional>
        {field.logicalType}
      </td>
      <td className="number muted" data-optional>
        {field.id >= 0 && field.id}
      </td>
    </tr>
  );
}

function Metadata({ entries }: { entries: Record<string, string> }) {
  const all = Object.entries(entries);
  if (all.length === 0) return null;
  return (
    <>
      <dl className="schema-metadata mono">
        {all.slice(0, MAX_METADATA_ENTRIES).map(([key, value]) => (
          <div key={key}>
            <dt>{key.slice(0, MAX_METADATA_LENGTH)}</dt>
            <dd>
              {value.slice(0, MAX_METADATA_LENGTH)}
              {value.length > MAX_METADATA_LENGTH && (
                <>
                  … <CopyButton text={() => value}>Copy all {plural(value.length, 'character')}</CopyButton>
                </>
              )}
            </dd>
          </div>
        ))}
      </dl>
      {all.length > MAX_METADATA_ENTRIES && (
        <CopyButton text={() => JSON.stringify(entries)}>Copy all {plural(all.length, 'entry', 'entries')}</CopyButton>
      )}
    </>
  );
}
