// biome-ignore-all lint/a11y/useSemanticElements: a table element cannot be virtual in both directions
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid keeps the focus and names its active cell
import type { CSSProperties, MouseEvent, TouchEvent } from 'react';
import type { OpenDataset } from '../../workers/client.ts';
import { canSort, SORT_ICONS, sortNext } from '../find/sorting.ts';
import { Slot } from '../shell/slot.tsx';
import { Icon } from '../ui/icon.tsx';
import { typeLabel } from '../ui/type-label.ts';
import type { PlacedColumn } from './grid-rows.tsx';
import type { RowSource } from './row-source.ts';
import { HEADER_ROW } from './selection.ts';

interface GridHeaderProps {
  dataset: OpenDataset;
  columns: PlacedColumn[];
  style: CSSProperties;
  activeColumn?: number;
  activeId: string;
  /** Whether features may fill in their part, which waits for the first rows. */
  showExtras: boolean;
  sortedBy: RowSource['sortedBy'];
  onResizeStart(id: string, event: MouseEvent | TouchEvent): void;
  onFit(column: PlacedColumn): void;
}

export function GridHeader({
  dataset,
  columns,
  style,
  activeColumn,
  activeId,
  showExtras,
  sortedBy,
  ...on
}: GridHeaderProps) {
  const orderOf = ({ field }: PlacedColumn) => {
    if (sortedBy?.column === field.name) return sortedBy.descending ? 'descending' : 'ascending';
    return undefined;
  };
  return (
    <div className="grid-row grid-head" role="row" aria-rowindex={1} data-row={HEADER_ROW} style={style}>
      <div className="grid-gutter" role="columnheader" aria-colindex={1}>
        <span className="visually-hidden">Row</span>
      </div>
      {columns.map((column) => (
        <div
          key={column.id}
          id={column.position === activeColumn ? activeId : undefined}
          className={column.className}
          role="columnheader"
          aria-colindex={column.position + 2}
          aria-sort={orderOf(column)}
          data-column={column.position}
          data-active={column.position === activeColumn || undefined}
          style={column.style}
        >
          <div className="grid-title" title={`${column.field.name}\n${typeLabel(column.field)}`}>
            <span className="grid-name">
              <bdi className="truncate">{column.field.name}</bdi>
              {column.pinned && <Icon name="pin" />}
              {canSort(column.field) && dataset.fields.includes(column.field) && (
                <span
                  className="grid-sort"
                  title="Sort"
                  onClick={() => sortNext(column.field.name, orderOf(column))}
                  aria-hidden="true"
                >
                  <Icon name={SORT_ICONS[orderOf(column) ?? 'none']} />
                </span>
              )}
            </span>
            <span className="grid-type truncate">{typeLabel(column.field)}</span>
            <span className="grid-more grid-arrow">
              <Icon name="down" />
            </span>
          </div>
          {showExtras && dataset.fields.includes(column.field) && (
            <div className="grid-extra">
              <Slot name="columnHeader" props={{ dataset, field: column.field }} />
            </div>
          )}
          <div
            className="grid-resizer"
            aria-hidden="true"
            onMouseDown={(event) => on.onResizeStart(column.id, event)}
            onTouchStart={(event) => on.onResizeStart(column.id, event)}
            onDoubleClick={() => on.onFit(column)}
          />
        </div>
      ))}
    </div>
  );
}
