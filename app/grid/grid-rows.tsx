// biome-ignore-all lint/a11y/useSemanticElements: a table element cannot be virtual in both directions
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid keeps the focus and names its active cell
import { type CSSProperties, memo } from 'react';
import type { OpenDataset } from '../../workers/client.ts';
import type { Cell } from '../../workers/values/cell.ts';
import { type CellProps, type Loader, slotEntries } from '../shell/features.ts';
import { urlParams } from '../state/url.ts';
import { Deferred } from '../ui/deferred.tsx';
import { formatCount } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';
import { CellContent } from './cell-content.tsx';
import type { CellColumn } from './cell-loader.ts';
import type { ColumnLayout } from './column-layout.ts';
import type { Position } from './selection.ts';
import type { Cells } from './use-cells.ts';
import type { GridColumn } from './use-columns.ts';

const LEAST_PICTURE_WIDTH = 72;

/** A visible column, with all that its cells share. */
export interface PlacedColumn extends GridColumn {
  position: number;
  className: string;
  style: CSSProperties;
  source: CellColumn;
  /** A feature's component that draws, and fetches, this column's values. */
  drawnBy?: Loader<CellProps>;
}

export function placeColumn(dataset: OpenDataset, column: GridColumn, position: number, layout: ColumnLayout) {
  const { field, width } = column;
  const { edges, stuckCount } = layout;
  const isStuck = position < stuckCount;
  const isNumeric = ['int', 'float', 'decimal'].includes(field.type.kind);
  const drawer = slotEntries('cellValue').find(
    ({ when }) => when?.({ dataset, field, offset: 0 }, urlParams.get()) ?? true,
  );
  // Each clip adds to the cost of painting, so only cells that may overflow get one.
  const mayOverflow = drawer || width < LEAST_PICTURE_WIDTH;
  const classes = [
    isStuck && 'stuck',
    position === stuckCount - 1 && 'last-stuck',
    isNumeric && 'numeric',
    mayOverflow && 'clipped',
  ];
  return {
    ...column,
    position,
    className: ['grid-cell', ...classes].filter(Boolean).join(' '),
    style: { width, left: edges[position] },
    drawnBy: drawer?.load,
  };
}

interface GridRowProps {
  dataset: OpenDataset;
  row: number;
  top: number;
  columns: PlacedColumn[];
  cells: Cells;
  active: Position;
  activeId: string;
  isSelected(row: number, column: number): boolean;
}

export function GridRow({ dataset, row, top, columns, cells, active, activeId, isSelected }: GridRowProps) {
  const offset = cells.offsetAt(row);
  return (
    <div
      className="grid-row"
      role="row"
      aria-rowindex={row + 2}
      data-row={row}
      style={{ top }}
      data-active={row === active.row || undefined}
    >
      <div className="grid-gutter" role="rowheader" aria-colindex={1}>
        {offset === undefined ? '…' : formatCount(offset)}
      </div>
      {columns.map((column) => (
        <GridCell
          key={column.id}
          dataset={dataset}
          column={column}
          offset={column.drawnBy && offset}
          cell={cells.loader.cellAt(column.source, row)}
          selected={isSelected(row, column.position)}
          activeId={row === active.row && column.position === active.column ? activeId : undefined}
        />
      ))}
    </div>
  );
}

interface GridCellProps {
  dataset: OpenDataset;
  column: PlacedColumn;
  offset?: number;
  cell?: Cell;
  selected: boolean;
  activeId?: string;
}

const GridCell = memo(({ dataset, column, offset, cell, selected, activeId }: GridCellProps) => (
  <div
    id={activeId}
    className={column.className}
    role="gridcell"
    aria-colindex={column.position + 2}
    aria-selected={selected}
    aria-busy={(!cell && offset === undefined) || undefined}
    data-column={column.position}
    data-active={activeId && true}
    style={column.style}
  >
    {cell && <CellContent cell={cell} />}
    {column.drawnBy && offset !== undefined && (
      <Deferred load={column.drawnBy} props={{ dataset, field: column.field, offset }} />
    )}
    {activeId && selected && (
      <span className="grid-more grid-handle" title="Cell menu" aria-hidden="true">
        <Icon name="down" />
      </span>
    )}
  </div>
));
