import type { PageAddress } from '../../../engine/inspect/page/inspect-page.ts';
import type { Zone } from '../../../engine/inspect/page/zone-maps.ts';
import type { ViewProps } from '../../shell/features.ts';
import { formatCount } from '../../ui/format.ts';
import { Panel } from '../../ui/panel.tsx';
import { ErrorState } from '../../ui/states.tsx';
import { PagedTable } from '../pictures/paged-table.tsx';
import { useStorage } from '../use-storage.ts';
import { ValueText } from '../value-text.tsx';

/** Numbers and times have a place on a line; other values do not. */
function positionOf(text: string | null): number {
  if (!text) return Number.NaN;
  return /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : Number(text);
}

function ZoneTable({ zones }: { zones: Zone[] }) {
  const positions = zones.flatMap(({ min, max }) => [positionOf(min), positionOf(max)]).filter(Number.isFinite);
  const [low, high] = [Math.min(...positions), Math.max(...positions)];
  const percentOf = (text: string | null) => (100 * (positionOf(text) - low)) / (high - low || 1);
  const cellsOf = (index: number) => {
    const { rows, min, max, nulls } = zones[index];
    const [from, to] = [percentOf(min), percentOf(max)];
    return [
      `${formatCount(rows.start)}–${formatCount(rows.end - 1)}`,
      <ValueText key="min" text={min} />,
      <span key="range" className="zone-range">
        {Number.isFinite(to - from) && <span style={{ marginLeft: `${from}%`, width: `${to - from}%` }} />}
      </span>,
      <ValueText key="max" text={max} />,
      formatCount(nulls),
    ];
  };
  return (
    <PagedTable
      label="Zones"
      headings={['Rows of the fragment', '#Least', 'Range', 'Greatest', '#Nulls']}
      count={zones.length}
      pageSize={12}
      cellsOf={cellsOf}
    />
  );
}

export function ZonesPanels({ dataset, address }: ViewProps & { address: PageAddress }) {
  const { file, column, page } = address;
  const {
    value = [],
    error,
    retry,
  } = useStorage(dataset, (storage) => storage.pageZones(address), [file, column, page]);
  if (error) return <ErrorState compact error={error} onRetry={retry} />;
  return value.map(({ index, zones }) => (
    <Panel
      key={index ?? ''}
      title="Zone map"
      note={`From ${index ?? "the file's statistics"}. A filter skips the zones whose range cannot match`}
      flush
    >
      <ZoneTable zones={zones} />
    </Panel>
  ));
}
