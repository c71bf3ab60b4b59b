import type { IndexDescription } from '../../../engine/inspect/table/fragments.ts';
import type { TableOverview } from '../../../engine/inspect/table/overview.ts';
import type { ViewProps } from '../../shell/features.ts';
import { formatBytes, formatPercent, plural } from '../../ui/format.ts';
import { Link } from '../../ui/link.tsx';
import { Panel } from '../../ui/panel.tsx';
import { PagedTable } from '../pictures/paged-table.tsx';
import { ValueText } from '../value-text.tsx';

export function IndicesPanel({ dataset, indices }: ViewProps & { indices: IndexDescription[] }) {
  if (indices.length === 0) return null;
  const cellsOf = (at: number) => {
    const { name, kind, columns, bytes, coveredRows, isSystem } = indices[at];
    const coverage =
      coveredRows === undefined || dataset.rowCount === 0 ? '–' : formatPercent(coveredRows / dataset.rowCount);
    return [
      <ValueText key="name" text={name} />,
      isSystem ? 'System' : (kind ?? '–'),
      columns.join(', '),
      bytes ? formatBytes(bytes) : '–',
      coverage,
    ];
  };
  return (
    <Panel title="Indices" flush>
      <PagedTable
        label="Indices and their coverage"
        headings={['Name', 'Kind', 'On', '#Size', '#Covers']}
        count={indices.length}
        cellsOf={cellsOf}
      />
    </Panel>
  );
}

export function MetadataPanel({ dataset, table }: ViewProps & { table: TableOverview }) {
  const groups = { Schema: table.schemaMetadata, Table: table.tableMetadata, Config: table.config };
  const entries = [
    ...Object.entries(groups).flatMap(([group, values]) => Object.entries(values).map((entry) => [group, ...entry])),
    ...(table.features.length > 0 ? [['Manifest', 'features', table.features.join(', ')]] : []),
  ];
  return (
    <Panel
      title="Metadata"
      flush
      actions={<Link params={{ view: 'schema' }}>Schema: {plural(dataset.fields.length, 'column')}</Link>}
    >
      {entries.length === 0 ? (
        <p className="muted padded">The schema and the table have no metadata.</p>
      ) : (
        <PagedTable
          label="Schema and table metadata"
          headings={['Of', 'Key', 'Value']}
          count={entries.length}
          cellsOf={(at) => [
            entries[at][0],
            <ValueText key="key" text={entries[at][1]} />,
            <span key="value" className="metadata-value">
              {entries[at][2].length > 2000 ? `${entries[at][2].slice(0, 2000)}…` : entries[at][2]}
            </span>,
          ]}
        />
      )}
    </Panel>
  );
}
