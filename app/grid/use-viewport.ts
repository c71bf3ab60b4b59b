import { type RefObject, useEffect, useLayoutEffect, useMemo, useRef } from 'react';
import type { OpenDataset } from '../../workers/client.ts';
import { formatCount } from '../ui/format.ts';
import { useSize } from '../ui/use-size.ts';
import { holdsBinary } from './cell-columns.ts';
import { layOut, leftRevealing, visibleColumns } from './column-layout.ts';
import { type PlacedColumn, placeColumn } from './grid-rows.tsx';
import { elementHeight } from './scroll.ts';
import { HEADER_ROW, type Position } from './selection.ts';
import type { Cells } from './use-cells.ts';
import type { Columns } from './use-columns.ts';
import { useScroll } from './use-scroll.ts';

const HEADER_HEIGHT = 44;
const EXTRAS_HEIGHT = 40;
/** A lower grid needs its room for rows. */
const LEAST_HEIGHT_FOR_EXTRAS = 300;
const ROW_HEIGHT = 28;
/** For tables that may hold images. */
const TALL_ROW_HEIGHT = 36;

/** Rows are placed from the last multiple of this, which keeps their coordinates small. */
const ANCHOR_ROWS = 512;

interface ViewportParts {
  dataset: OpenDataset;
  rowCount: number;
  columns: Columns;
  cells: Cells;
  hasHeaderExtras: boolean;
}

/** Works out which rows and columns the element shows, and has their cells loaded. */
export function useViewport(ref: RefObject<HTMLElement | null>, parts: ViewportParts) {
  const { dataset, rowCount, cells } = parts;
  const { list: columns, widenings } = parts.columns;
  const { width, height } = useSize(ref);
  const withExtras = parts.hasHeaderExtras && height >= LEAST_HEIGHT_FOR_EXTRAS;
  const headerHeight = HEADER_HEIGHT + (withExtras ? EXTRAS_HEIGHT : 0);
  const rowHeight = useMemo(() => (dataset.fields.some(holdsBinary) ? TALL_ROW_HEIGHT : ROW_HEIGHT), [dataset]);
  const extent = { content: rowCount * rowHeight, viewport: Math.max(0, height - headerHeight) };
  const { top, left, direction, move } = useScroll(ref, extent, rowHeight);
  const start = Math.floor(top / rowHeight);
  const end = extent.viewport > 0 ? Math.min(rowCount, Math.ceil((top + extent.viewport) / rowHeight)) : start;

  const anchorRow = start - (start % ANCHOR_ROWS);

  const gutter = Math.max(40, Math.ceil(18 + 7.4 * formatCount(dataset.rowCount).length));
  const layout = useMemo(() => layOut(columns, gutter, width), [columns, gutter, width]);
  const { loader, offsets, columnFor } = cells;
  // A column keeps its object while it stays in view, so that its cells need not render again.
  const placeAt = useMemo(() => {
    const placed: PlacedColumn[] = [];
    return (at: number) => {
      const { id, field } = columns[at];
      placed[at] ??= { ...placeColumn(dataset, columns[at], at, layout), source: columnFor(id, field) };
      return placed[at];
    };
  }, [dataset, columns, layout, columnFor]);
  const positions = visibleColumns(layout, left, width).join(' ');
  const visible = useMemo(() => (positions.match(/\d+/g) ?? []).map(Number).map(placeAt), [positions, placeAt]);

  useEffect(() => {
    const sources = visible.filter(({ drawnBy }) => !drawnBy).map(({ source }) => source);
    loader.show({ columns: offsets ? [offsets, ...sources] : sources, start, end, rowCount, direction });
  }, [loader, offsets, visible, start, end, rowCount, direction]);

  // A revealed cell stays in view while columns widen or a panel opens, until the user scrolls.
  const revealed = useRef<Position & { left: number; top: number }>(undefined);
  function reveal({ row, column }: Position) {
    const element = ref.current as HTMLElement;
    element.scrollLeft = leftRevealing(layout, Math.min(column, columns.length - 1), element.scrollLeft, width);
    const top = row === HEADER_ROW ? 0 : move({ type: 'reveal', start: row * rowHeight, end: (row + 1) * rowHeight });
    revealed.current = { row, column, left: element.scrollLeft, top };
  }
  // biome-ignore lint/correctness/useExhaustiveDependencies: only these can push a cell out of view by themselves
  useLayoutEffect(() => {
    const last = revealed.current;
    if (!last || last.left !== ref.current?.scrollLeft) return;
    reveal({ row: last.top === top ? last.row : HEADER_ROW, column: last.column });
  }, [widenings, width, height]);

  return {
    visible,
    rows: Array.from({ length: end - start }, (_, at) => start + at),
    topOf: (row: number) => (row - anchorRow) * rowHeight,
    firstWholeRow: Math.min(rowCount - 1, Math.ceil(top / rowHeight)),
    pageRows: Math.max(1, Math.floor(extent.viewport / rowHeight)),
    withExtras,
    isMeasured: width > 0,
    styles: {
      canvas: {
        width: layout.edges[columns.length],
        height: headerHeight + elementHeight(extent),
        '--gutter': `${gutter}px`,
        '--row-height': `${rowHeight}px`,
      },
      frame: { height: headerHeight + Math.min(extent.viewport, extent.content) },
      header: { height: headerHeight },
      body: { transform: `translateY(${Math.round(anchorRow * rowHeight - top)}px)` },
    },
    scrollRows: (count: number) => move({ type: 'moveBy', pixels: count * rowHeight }),
    reveal,
  };
}
