import { useMemo, useState } from 'react';
import type { Region, RegionKind } from '../../../engine/inspect/file/description.ts';
import type { FileMap } from '../../../workers/endpoints/storage.ts';
import { useTrace } from '../../reads/use-trace.ts';
import type { ViewProps } from '../../shell/features.ts';
import { Part } from '../../shell/part.tsx';
import { useCountParam, useParam } from '../../state/hooks.ts';
import { formatBytes, formatCount, formatPercent } from '../../ui/format.ts';
import { Link } from '../../ui/link.tsx';
import { Panel, Stats } from '../../ui/panel.tsx';
import { Loaded } from '../../ui/states.tsx';
import { labelOf } from '../overview/column-figures.ts';
import { HexView } from '../pictures/hex-view.tsx';
import { PagedTable } from '../pictures/paged-table.tsx';
import { bytesPlace, pagePlace } from '../places.ts';
import { Trail } from '../trail.tsx';
import { useStorage } from '../use-storage.ts';
import { ByteMap } from './byte-map.tsx';
import { footerSpans } from './footer-spans.ts';
import { PageLanes } from './page-lanes.tsx';
import { colorNameOf, REGION_LABELS, rangeText, regionAt, regionContent, regionTitle } from './regions.ts';

function Accounts({ file }: { file: FileMap }) {
  const kinds = useMemo(() => {
    const sums = new Map<RegionKind, { first: Region; count: number; bytes: number }>();
    for (const region of file.regions) {
      const { first = region, count = 0, bytes = 0 } = sums.get(region.kind) ?? {};
      sums.set(region.kind, { first, count: count + 1, bytes: bytes + region.end - region.start });
    }
    return [...sums.values()].sort((a, b) => b.bytes - a.bytes);
  }, [file]);
  const cellsOf = (index: number) => {
    const { first, count, bytes } = kinds[index];
    return [
      <Link key="kind" className="plain-link" params={bytesPlace(file.path, first)}>
        {REGION_LABELS[first.kind]}
      </Link>,
      formatCount(count),
      formatCount(bytes),
      formatPercent(bytes / file.bytes),
    ];
  };
  return (
    <Panel title="Every byte" note={`${formatCount(file.bytes)} in all`} flush>
      <PagedTable
        label="Bytes by kind"
        headings={['Kind', '#Regions', '#Bytes', '#Share']}
        count={kinds.length}
        cellsOf={cellsOf}
      />
    </Panel>
  );
}

function SelectedRegion({ dataset, file, region }: ViewProps & { file: FileMap; region: Region }) {
  const { column, page, kind, role } = region;
  const whole = { ...region, label: role ?? REGION_LABELS[kind], family: colorNameOf(region) };
  const actions = (
    <div className="row links">
      <Link params={bytesPlace(file.path, region)}>Zoom to it</Link>
      {column !== undefined && page !== undefined && (
        <Link params={pagePlace({ file: file.path, column, page })}>Open the page</Link>
      )}
    </div>
  );
  return (
    <Panel
      title={regionTitle(file, region)}
      note={[regionContent(region), rangeText(region)].filter(Boolean).join(' · ')}
      actions={actions}
    >
      <HexView
        dataset={dataset}
        file={file.path}
        range={region}
        lines={8}
        spans={kind === 'footer' ? footerSpans(region) : [whole]}
      />
    </Panel>
  );
}

function FileMaps({ dataset, file }: ViewProps & { file: FileMap }) {
  const byte = useCountParam('byte');
  const name = useParam('column');
  const [pointed, setPointed] = useState<number>();
  const { entries } = useTrace(dataset);
  const fetched = entries.flatMap((entry) =>
    (entry.kind === 'range' || entry.kind === 'whole') && entry.outcome === 'done' && entry.path === file.tracedPath
      ? entry
      : [],
  );
  const selected = byte !== undefined && byte < file.bytes ? regionAt(file, byte) : undefined;
  const region = selected === undefined ? undefined : file.regions[selected];
  const named = file.columns.find((column) => labelOf(column) === name)?.index;
  const stats = [
    { label: 'Size', value: formatBytes(file.bytes) },
    { label: 'Rows', value: formatCount(file.rows) },
    { label: 'Columns', value: formatCount(file.columns.length) },
    { label: 'Format', value: file.format },
    {
      label: 'Fetched so far',
      value: (
        <Link className="plain-link" params={{ view: 'reads' }}>
          {formatBytes(fetched.reduce((sum, { start, end }) => sum + end - start, 0))}
        </Link>
      ),
    },
  ];
  return (
    <>
      <Part>
        <Stats items={stats} />
      </Part>
      <div className="beside file-pictures">
        <div className="column-of-panels">
          <Part name="map">
            <ByteMap
              file={file}
              fetched={fetched}
              column={pointed ?? (region ? undefined : named)}
              selected={selected}
            />
            {region && <SelectedRegion dataset={dataset} file={file} region={region} />}
          </Part>
        </div>
        <div className="column-of-panels">
          <Part name="lanes">
            <PageLanes file={file} selected={region ?? { column: named }} onPoint={setPointed} />
          </Part>
          <Part>
            <Accounts file={file} />
          </Part>
        </div>
      </div>
    </>
  );
}

export function FileView({ dataset, path }: ViewProps & { path: string }) {
  const state = useStorage(dataset, (storage) => storage.fileMap(path), [path]);
  return (
    <>
      <Trail fragmentId={state.value?.fragmentId} file={path} />
      <Loaded state={state} label="Reading the file's metadata">
        {(file) => <FileMaps dataset={dataset} file={file} />}
      </Loaded>
    </>
  );
}
