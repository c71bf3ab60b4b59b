import {
  type ColumnDef,
  type ColumnSizingState,
  columnPinningFeature,
  columnResizingFeature,
  columnSizingFeature,
  columnVisibilityFeature,
  functionalUpdate,
  tableFeatures,
  useTable,
} from '@tanstack/react-table';
import { useEffect, useMemo, useState } from 'react';
import type { LanceField } from '../../engine/arrow/field.ts';
import type { Cell } from '../../workers/values/cell.ts';
import { useParam } from '../state/hooks.ts';
import { setParams } from '../state/url.ts';
import { joinNames, splitNames } from './column-params.ts';
import { contentWidth, initialWidth, MAX_WIDTH, MIN_WIDTH } from './column-widths.ts';
import type { GridMemory } from './grid-memory.ts';

export interface GridColumn {
  id: string;
  field: LanceField;
  width: number;
  pinned: boolean;
}

export type Columns = ReturnType<typeof useColumns>;

const features = tableFeatures({
  columnPinningFeature,
  columnResizingFeature,
  columnSizingFeature,
  columnVisibilityFeature,
});
// The table models the columns. Rows come from the worker, a screen at a time.
const NO_ROWS: object[] = [];
// The prefix keeps a column called "constructor" from being found on every object.
const idOf = (name: string) => `:${name}`;

/** The order, pinning and widths of the columns on show. */
export function useColumns(fields: LanceField[], leastWidth: number, memory: GridMemory) {
  const pin = useParam('pin');
  const [columnSizing, setColumnSizing] = useState<ColumnSizingState>(memory.widths);
  useEffect(() => {
    memory.widths = columnSizing;
  }, [memory, columnSizing]);
  const [widenings, setWidenings] = useState(0);
  const { settled } = memory;
  const byId = useMemo(() => new Map(fields.map((field) => [idOf(field.name), field])), [fields]);
  const definitions = useMemo(
    (): ColumnDef<typeof features, object>[] =>
      [...byId].map(([id, field]) => ({ id, size: initialWidth(field, leastWidth) })),
    [byId, leastWidth],
  );
  const columnPinning = useMemo(
    () => ({ start: [...new Set(splitNames(pin).map(idOf))].filter((id) => byId.has(id)), end: [] }),
    [pin, byId],
  );
  const table = useTable({
    features,
    columns: definitions,
    data: NO_ROWS,
    defaultColumn: { minSize: MIN_WIDTH, maxSize: MAX_WIDTH },
    columnResizeMode: 'onChange',
    state: { columnSizing, columnPinning },
    onColumnSizingChange: setColumnSizing,
    onColumnPinningChange: (change) =>
      setParams({ pin: joinNames(functionalUpdate(change, columnPinning).start.map((id) => id.slice(1))) }),
  });

  const pinned = table.getStartVisibleLeafColumns();
  const scrolling = table.getCenterVisibleLeafColumns();
  const list = useMemo(
    () =>
      [...pinned, ...scrolling].map(({ id, columnDef }, at): GridColumn => {
        const width = Math.max(MIN_WIDTH, Math.min(MAX_WIDTH, columnSizing[id] ?? columnDef.size));
        return { id, field: byId.get(id) as LanceField, width: Math.round(width), pinned: at < pinned.length };
      }),
    [pinned, scrolling, byId, columnSizing],
  );

  return {
    list,
    /** Goes up whenever a column widens by itself. */
    widenings,
    togglePin: ({ id, pinned }: GridColumn) => table.getColumn(id)?.pin(pinned ? false : 'start'),
    resize(id: string, width: number) {
      settled.add(id);
      setColumnSizing((sizing) => ({ ...sizing, [id]: width }));
    },
    startResizing(id: string, event: unknown) {
      settled.add(id);
      table
        .getFlatHeaders()
        .find((header) => header.column.id === id)
        ?.getResizeHandler()(event);
    },
    /** Widens a column for cells that have arrived: for text only once, so that scrolling stays calm. */
    makeRoom(id: string, cells: Cell[]) {
      const column = byId.has(id) && !settled.has(id) ? table.getColumn(id) : undefined;
      if (!column) return;
      if (cells.some(({ kind }) => kind === 'text' || kind === 'code')) settled.add(id);
      const width = contentWidth(cells);
      if (width <= column.getSize()) return;
      setColumnSizing((old) => ({ ...old, [id]: Math.max(width, old[id] ?? 0) }));
      setWidenings((count) => count + 1);
    },
  };
}
