import { useEffect, useRef } from 'react';
import type { ByteRange } from '../../../engine/io/merge-reads.ts';
import type { FileMap } from '../../../workers/endpoints/storage.ts';
import { useParam } from '../../state/hooks.ts';
import { setParams } from '../../state/url.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { formatBytes, formatCount } from '../../ui/format.ts';
import { Slider } from '../../ui/inputs.tsx';
import { Panel } from '../../ui/panel.tsx';
import { encodingItem, Legend } from '../pictures/legend.tsx';
import { AsTable } from '../pictures/paged-table.tsx';
import { Picture } from '../pictures/picture.tsx';
import { parsePair } from '../places.ts';
import { FETCHED_COLOR, LINES, layOutByteMap } from './byte-map-scene.ts';
import { colorNameOf, rangeText, regionAt, regionContent, regionTitle } from './regions.ts';

const MIN_VIEW = LINES * 8;
const MINUS = { path: 'M3 8h10' };

interface ByteMapProps {
  file: FileMap;
  fetched: ByteRange[];
  column?: number;
  /** Among the file's regions. */
  selected?: number;
}

/** The view of `size` bytes from `start`, moved and cut to fit the file. */
function fitted(file: FileMap, start: number, size: number): ByteRange {
  const length = Math.min(file.bytes, Math.max(MIN_VIEW, Math.round(size)));
  const from = Math.max(0, Math.min(file.bytes - length, Math.round(start)));
  return { start: from, end: from + length };
}

export function ByteMap({ file, fetched, column, selected }: ByteMapProps) {
  const [from, to] = parsePair(useParam('zoom')) ?? [0, file.bytes];
  const view = fitted(file, from, to - from);
  const size = view.end - view.start;
  const [first, last] = [regionAt(file, view.start), regionAt(file, view.end - 1)];
  const show = ({ start, end }: ByteRange) =>
    setParams({ zoom: end - start < file.bytes ? `${start}-${end}` : undefined });
  const zoom = (factor: number, byte: number) => show(fitted(file, byte - (byte - view.start) * factor, size * factor));
  const middleOf = (index?: number) => {
    const { start, end } = index !== undefined && index >= first && index <= last ? file.regions[index] : view;
    return (Math.max(start, view.start) + Math.min(end, view.end)) / 2;
  };
  const layOut = (width: number) => layOutByteMap({ file, view, first, last, fetched, column }, width);

  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = frame.current;
    // A pinch arrives as a wheel with Ctrl. React's own wheel listener could not keep the page from zooming.
    const onWheel = (event: WheelEvent) => {
      if (!element || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      const { left, top, width } = element.getBoundingClientRect();
      const factor = Math.exp(Math.max(-50, Math.min(50, event.deltaY)) / 100);
      zoom(factor, layOut(width).byteAt(event.clientX - left, event.clientY - top));
    };
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  });

  const colors = new Set(file.regions.map(colorNameOf));
  const tailStart = file.regions.findLast(({ page }) => page !== undefined)?.end ?? 0;
  const actions = (
    <>
      <Button variant="quiet" onClick={() => show(fitted(file, tailStart, file.bytes - tailStart))}>
        Metadata
      </Button>
      <Button variant="quiet" onClick={() => show({ start: 0, end: file.bytes })}>
        Whole file
      </Button>
      <IconButton icon={MINUS} label="Zoom out" onClick={() => zoom(2, middleOf(selected))} />
      <IconButton icon="plus" label="Zoom in" onClick={() => zoom(0.5, middleOf(selected))} />
    </>
  );
  return (
    <Panel
      title="File map"
      note={size < file.bytes ? `${formatBytes(size)} of ${formatBytes(file.bytes)}` : undefined}
      actions={actions}
    >
      <div className="stack">
        <div ref={frame}>
          <Picture
            label="Bytes of the file. Plus and minus zoom"
            count={last - first + 1}
            selected={selected === undefined ? undefined : selected - first}
            layOut={layOut}
            describe={(index) => {
              const region = file.regions[first + index];
              return [regionTitle(file, region), regionContent(region), rangeText(region)].filter(Boolean);
            }}
            onSelect={(index) => setParams({ byte: file.regions[first + index].start })}
            onKey={(key, index) => '+=-'.includes(key) && zoom(key === '-' ? 2 : 0.5, middleOf(first + index))}
          />
        </div>
        {size < file.bytes && (
          <Slider
            aria-label="First byte in view"
            max={file.bytes - size}
            step={Math.max(1, Math.floor(size / LINES))}
            value={view.start}
            onChange={(event) => show(fitted(file, event.target.valueAsNumber, size))}
          />
        )}
        <Legend
          items={[
            ...[...colors].map((name) => encodingItem(name)),
            { color: FETCHED_COLOR, label: 'Underlined: fetched' },
          ]}
        />
        <AsTable
          label="Regions"
          headings={['Region', 'Holds', '#Start', '#End', '#Size']}
          count={file.regions.length}
          selected={selected}
          cellsOf={(index) => {
            const region = file.regions[index];
            const { start, end } = region;
            return [
              regionTitle(file, region),
              regionContent(region),
              formatCount(start),
              formatCount(end),
              formatBytes(end - start),
            ];
          }}
        />
      </div>
    </Panel>
  );
}
