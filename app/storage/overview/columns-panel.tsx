import type { ColumnSize } from '../../../engine/inspect/table/column-sizes.ts';
import type * as Endpoint from '../../../workers/endpoints/storage.ts';
import { type ViewProps, views } from '../../shell/features.ts';
import { useParam } from '../../state/hooks.ts';
import { Button } from '../../ui/button.tsx';
import { ENCODING_LABELS, encodingColor } from '../../ui/encoding-colors.ts';
import { formatBytes, formatCount, plural } from '../../ui/format.ts';
import { Link } from '../../ui/link.tsx';
import { Panel } from '../../ui/panel.tsx';
import { ErrorState, LoadingState, Notice } from '../../ui/states.tsx';
import { sumOf } from '../../ui/sum.ts';
import { type AsyncState, useTask } from '../../ui/use-async.ts';
import { encodingItem, Legend } from '../pictures/legend.tsx';
import { PagedTable } from '../pictures/paged-table.tsx';
import { pagePlace, storagePlace } from '../places.ts';
import { bitsText, encodingParts, labelOf, ratioText } from './column-figures.ts';
import { type Tile, Treemap } from './treemap.tsx';

const MAX_TILES = 120;

type Sizes = Endpoint.Sizes;

interface ColumnsPanelProps extends ViewProps {
  reading: AsyncState<Sizes, Sizes> & { cancel(): void; retry(): void };
  onReadAll(): void;
}

function tilesOf({ columns, metadataBytes, paddingBytes }: Sizes, selected?: ColumnSize): Tile[] {
  const rest = columns.slice(MAX_TILES);
  const tiles: Tile[] = [
    ...columns.slice(0, MAX_TILES).map((column) => ({
      key: `${column.isDead} ${column.name}`,
      label: labelOf(column),
      bytes: column.bytes,
      parts: encodingParts(column),
      isDead: column.isDead,
      isSelected: column === selected,
      params: { column: labelOf(column) },
    })),
    {
      key: 'rest',
      label: plural(rest.length, 'other column'),
      bytes: sumOf(rest, ({ bytes }) => bytes),
      parts: encodingParts(...rest),
    },
    { key: 'metadata', label: 'file metadata', bytes: metadataBytes, parts: [['metadata', metadataBytes]] },
    { key: 'padding', label: 'padding', bytes: paddingBytes, parts: [['padding', paddingBytes]] },
  ];
  return tiles.filter(({ bytes }) => bytes > 0).sort((a, b) => b.bytes - a.bytes);
}

function SelectedColumn({ column }: { column: ColumnSize }) {
  const { example, topLevelName, isDead } = column;
  return (
    <section className="selection" aria-label="Selected column">
      <div className="row">
        <strong className="users-text">{labelOf(column)}</strong>
        <code className="muted">{column.logicalType}</code>
        <span className="muted">
          {plural(Math.round(column.values), 'value')} in {plural(Math.round(column.pages), 'page')}
        </span>
      </div>
      <Legend items={encodingParts(column).map(([name, bytes]) => encodingItem(name, formatBytes(bytes)))} />
      <div className="row links">
        {example && <Link params={pagePlace(example)}>Open its largest page</Link>}
        {example && <Link params={storagePlace({ file: example.file, column: labelOf(column) })}>Show in a file</Link>}
        {!isDead && views.some(({ id }) => id === 'lab') && (
          <Link params={{ view: 'lab', column: topLevelName }}>Try other encodings</Link>
        )}
      </div>
    </section>
  );
}

function Coverage({ reading, sizes, onReadAll }: Omit<ColumnsPanelProps, 'dataset'> & { sizes: Sizes }) {
  const { filesRead, fileCount, failures } = sizes;
  const isReading = reading.status === 'loading';
  const action = isReading ? (
    <Button onClick={reading.cancel}>Stop</Button>
  ) : (
    <Button onClick={onReadAll}>Read all</Button>
  );
  return (
    <>
      {filesRead + (failures?.count ?? 0) < fileCount && (
        <Notice actions={action}>
          Estimated from a sample: {formatCount(filesRead)} of {plural(fileCount, 'file')} {isReading && 'so far'}
        </Notice>
      )}
      {failures && (
        <Notice tone="danger" actions={<Button onClick={reading.retry}>Try again</Button>}>
          {plural(failures.count, 'file')} could not be read. {failures.message} <code>{failures.file}</code>
        </Notice>
      )}
    </>
  );
}

export function ColumnsPanel({ dataset, reading, onReadAll }: ColumnsPanelProps) {
  const name = useParam('column');
  const measuring = useTask<Map<string, number>>();
  const sizes = reading.value ?? reading.progress;
  if (reading.status === 'failed') return <ErrorState error={reading.error} onRetry={reading.retry} />;
  if (!sizes) {
    return (
      <Panel title="Bytes by column">
        <LoadingState label="Reading the files' metadata" />
      </Panel>
    );
  }
  const { columns } = sizes;
  const selected =
    columns.find((column) => labelOf(column) === name) ?? columns.find(({ topLevelName }) => topLevelName === name);
  const unmeasured = columns.filter(({ plainBytes, isDead }) => plainBytes === undefined && !isDead);
  const measure = () =>
    measuring.start((options) => dataset.endpoint<typeof Endpoint>('storage', options).measureValues(unmeasured));
  const ratioOf = ({ name, plainBytes, bytes, values, isDead }: ColumnSize) => {
    const each = plainBytes === undefined && !isDead ? measuring.value?.get(name) : undefined;
    return each === undefined ? ratioText(plainBytes, bytes) : `≈ ${ratioText(each * values, bytes)}`;
  };
  const cellsOf = (index: number) => {
    const column = columns[index];
    const parts = encodingParts(column);
    return [
      <Link key="name" className="plain-link users-text" params={{ column: labelOf(column) }}>
        {labelOf(column)}
      </Link>,
      <span key="bar" className="size-bar">
        <span style={{ width: `${(100 * column.bytes) / (columns[0].bytes || 1)}%` }}>
          {parts.map(([part, bytes]) => (
            <span key={part} style={{ flexGrow: bytes || 1, background: encodingColor(part) }} />
          ))}
        </span>
      </span>,
      formatBytes(column.bytes),
      <span key="encoding" className="muted">
        {ENCODING_LABELS[parts[0][0]]}
      </span>,
      ratioOf(column),
      bitsText(column.bytes, column.values),
    ];
  };
  const canMeasure = unmeasured.length > 0 && measuring.status !== 'done' && reading.status !== 'loading';
  return (
    <Panel
      title="Bytes by column"
      flush
      actions={
        canMeasure && (
          <Button
            disabled={measuring.status === 'loading'}
            onClick={measure}
            title="Decodes a sample of the compressed strings, whose plain size the metadata does not give"
          >
            Measure missing ratios
          </Button>
        )
      }
    >
      <div className="stack padded">
        <Coverage reading={reading} sizes={sizes} onReadAll={onReadAll} />
        {measuring.status === 'failed' && <ErrorState compact error={measuring.error} />}
        {sizes.filesRead > 0 && <Treemap tiles={tilesOf(sizes, selected)} />}
        <Legend items={encodingParts(...columns).map(([part, bytes]) => encodingItem(part, formatBytes(bytes)))} />
        {selected && <SelectedColumn column={selected} />}
      </div>
      <PagedTable
        label="Columns by size"
        headings={['Column', 'Share', '#Size', 'Mostly', '#Ratio', '#Bits per value']}
        count={columns.length}
        pageSize={25}
        selected={selected && columns.indexOf(selected)}
        cellsOf={cellsOf}
      />
    </Panel>
  );
}
