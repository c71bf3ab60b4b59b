import { useState } from 'react';
import type { TableOverview } from '../../../engine/inspect/table/overview.ts';
import type { Sizes } from '../../../workers/endpoints/storage.ts';
import type { ViewProps } from '../../shell/features.ts';
import { Part } from '../../shell/part.tsx';
import { formatBytes, formatCount } from '../../ui/format.ts';
import { Stats } from '../../ui/panel.tsx';
import { EmptyState, Loaded } from '../../ui/states.tsx';
import { useStorage } from '../use-storage.ts';
import { ColumnsPanel } from './columns-panel.tsx';
import { Findings } from './findings.tsx';
import { FragmentsPanel } from './fragments-panel.tsx';
import { IndicesPanel, MetadataPanel } from './table-panels.tsx';
import './overview.css';

function Figures({ dataset, table, sizes }: ViewProps & { table: TableOverview; sizes?: Sizes }) {
  const measured = sizes?.columns.reduce((sum, { bytes }) => sum + bytes, sizes.metadataBytes + sizes.paddingBytes);
  const bytes = dataset.dataBytes ?? measured;
  const about = dataset.dataBytes === undefined && sizes?.filesRead !== sizes?.fileCount ? '≈ ' : '';
  const perRow = bytes !== undefined && dataset.rowCount > 0 ? about + formatBytes(bytes / dataset.rowCount) : '–';
  return (
    <Stats
      items={[
        { label: 'Data files', value: bytes === undefined ? '…' : about + formatBytes(bytes) },
        { label: 'Rows', value: formatCount(dataset.rowCount) },
        { label: 'Per row', value: perRow },
        { label: 'Fragments', value: formatCount(dataset.fragmentCount) },
        { label: 'Files', value: formatCount(table.fileCount) },
        { label: 'Format', value: table.formats.join(', ') || '–' },
      ]}
    />
  );
}

export function Overview({ dataset }: ViewProps) {
  const [maxFiles, setMaxFiles] = useState<number>();
  const overview = useStorage(dataset, (storage) => storage.overview(), []);
  const reading = useStorage<Sizes, Sizes>(dataset, (storage) => storage.columnSizes(maxFiles), [maxFiles]);
  const sizes = reading.value ?? reading.progress;
  const readAll = () => (maxFiles ? reading.retry() : setMaxFiles(Number.POSITIVE_INFINITY));
  return (
    <Loaded state={overview} label="Reading the manifest">
      {(table) => (
        <>
          <Part>
            <Figures dataset={dataset} table={table} sizes={sizes} />
          </Part>
          {table.fileCount === 0 ? (
            <EmptyState title="Nothing is stored">This version has a schema, but no data files.</EmptyState>
          ) : (
            <div className="beside overview">
              <Part name="columns">
                <ColumnsPanel dataset={dataset} reading={reading} onReadAll={readAll} />
              </Part>
              <div className="column-of-panels">
                <Part name="findings">
                  <Findings
                    findings={[...table.findings, ...(sizes?.findings ?? [])]}
                    isComplete={reading.status === 'done'}
                  />
                </Part>
                <Part name="fragments">
                  <FragmentsPanel dataset={dataset} table={table} />
                </Part>
                <Part>
                  <IndicesPanel dataset={dataset} indices={table.indices} />
                </Part>
              </div>
            </div>
          )}
          <Part>
            <MetadataPanel dataset={dataset} table={table} />
          </Part>
        </>
      )}
    </Loaded>
  );
}
