// biome-ignore-all lint/a11y/useSemanticElements: a table element cannot be virtual in both directions
import { useEffect, useId, useMemo, useRef, useState } from 'react';
import type { LanceField } from '../../engine/arrow/field.ts';
import type { OpenDataset } from '../../workers/client.ts';
import { fromPlainError } from '../../workers/error-transfer.ts';
import { useApplyingEntries } from '../shell/slot.tsx';
import { useParam } from '../state/hooks.ts';
import { setParams } from '../state/url.ts';
import { Deferred, preload } from '../ui/deferred.tsx';
import type { Anchor } from '../ui/popover.tsx';
import { EmptyState, ErrorState, LoadingState } from '../ui/states.tsx';
import { useTask } from '../ui/use-async.ts';
import { contentWidth, initialWidth } from './column-widths.ts';
import { copySelection } from './copy-selection.ts';
import { CopyStatus } from './copy-status.tsx';
import { gridEvents } from './grid-events.ts';
import { GridHeader } from './grid-header.tsx';
import { gridMemory, useRememberedPlace } from './grid-memory.ts';
import { GridRow } from './grid-rows.tsx';
import type { RowSource } from './row-source.ts';
import { HEADER_ROW, type Position } from './selection.ts';
import { useCells } from './use-cells.ts';
import { type GridColumn, useColumns } from './use-columns.ts';
import { useRevealActive } from './use-reveal-active.ts';
import { useSelection } from './use-selection.ts';
import { showFields } from './use-shown-fields.ts';
import { useViewport } from './use-viewport.ts';

const loadMenu = () => import('./grid-menus.tsx');
const loadPanel = () => import('../row-panel/row-panel.tsx');
const LEAST_WIDTH = { plain: 88, withExtras: 120 };

interface GridProps {
  dataset: OpenDataset;
  rows: RowSource;
  /** At least one. */
  shown: LanceField[];
}

export function Grid({ dataset, rows, shown }: GridProps) {
  const ref = useRef<HTMLDivElement>(null);
  const activeId = useId();
  const { rowCount, extraColumns } = rows;
  const fields = useMemo(() => [...(extraColumns ?? []).map(({ field }) => field), ...shown], [extraColumns, shown]);
  const hasHeaderExtras = useApplyingEntries('columnHeader', { dataset, field: shown[0] }).length > 0;
  const memory = gridMemory(dataset);
  const columns = useColumns(fields, LEAST_WIDTH[hasHeaderExtras ? 'withExtras' : 'plain'], memory);
  const cells = useCells(dataset, rows, columns.makeRoom);
  const view = useViewport(ref, { dataset, rowCount, columns, cells, hasHeaderExtras });
  const selected = useSelection(rows, columns.list);
  const cursor = selected.active ?? { row: view.firstWholeRow, column: view.visible[0]?.position ?? 0 };
  const [menu, setMenu] = useState<{ position: Position; anchor: Anchor }>();
  const copying = useTask<string>();
  const panelOpen = useParam('panel') === '1';

  memory.hasShownRows ||= rowCount === 0 ? !rows.growing : cells.hasRows && cells.loader.isIdle;
  const remembering = useRememberedPlace(ref, memory);
  useRevealActive(view.isMeasured ? selected.active : undefined, view.reveal);
  // Without an active cell, the panel's row would change with every scroll.
  const panelNeedsRow = panelOpen && !selected.active && view.isMeasured && rowCount > 0;
  useEffect(() => {
    if (panelNeedsRow) selected.select(cursor);
  });

  function copy() {
    const single = { rows, start: cursor.row, end: cursor.row + 1, fields: [columns.list[cursor.column].field] };
    const selection = selected.selection ?? single;
    if (selection.start >= 0) void copying.start(({ signal }) => copySelection(dataset, selection, signal));
  }

  function showRow(open: boolean) {
    setParams({ panel: open ? 1 : undefined });
  }

  function fitColumn({ id, field }: GridColumn) {
    const onScreen = view.rows.flatMap((row) => cells.loader.cellAt(cells.columnFor(id, field), row) ?? []);
    columns.resize(id, Math.max(initialWidth(field, 0), contentWidth(onScreen, true)));
  }

  const events = gridEvents({
    selected,
    cursor,
    pageRows: view.pageRows,
    reveal: view.reveal,
    scrollRows: view.scrollRows,
    widen: (at, pixels) => columns.resize(columns.list[at].id, columns.list[at].width + pixels),
    openMenu: (position, anchor) =>
      setMenu({ position, anchor: anchor ?? document.getElementById(activeId) ?? (ref.current as Element) }),
    showRow,
    copy,
  });

  function renderMenu({ position, anchor }: NonNullable<typeof menu>, column: GridColumn) {
    const others = shown.filter((field) => field !== column.field);
    const actions = {
      copy,
      showRow: () => showRow(true),
      togglePin: () => columns.togglePin(column),
      hide: () => showFields(dataset.fields, others),
      fit: () => fitColumn(column),
    };
    const isHeader = position.row === HEADER_ROW;
    const offset = isHeader ? undefined : cells.offsetAt(position.row);
    const onClose = () => setMenu(undefined);
    return <Deferred load={loadMenu} props={{ dataset, anchor, column, isHeader, offset, onClose, actions }} />;
  }

  function closePanel() {
    showRow(false);
    ref.current?.focus({ preventScroll: true });
  }

  const cursorIsShown =
    (cursor.row === HEADER_ROW || view.rows.includes(cursor.row)) &&
    view.visible.some(({ position }) => position === cursor.column);
  const menuColumn = menu && columns.list[menu.position.column];
  const panelRow = Math.max(0, cursor.row);
  const goToRow = (row: number) => selected.select({ ...cursor, row });
  return (
    <div className="grid-area">
      <div className="grid-main">
        <div
          ref={ref}
          className="grid"
          role="grid"
          aria-label="Rows"
          aria-rowcount={rows.growing ? -1 : rowCount + 1}
          aria-colcount={columns.list.length + 1}
          aria-multiselectable
          aria-readonly
          aria-activedescendant={cursorIsShown ? activeId : undefined}
          tabIndex={0}
          data-has-selection={selected.active && true}
          // A failure shows when the menu is opened.
          onFocus={() => preload(loadMenu).catch(() => {})}
          {...remembering}
          {...events}
        >
          <div className="grid-canvas" style={view.styles.canvas}>
            <div className="grid-frame" style={view.styles.frame}>
              <GridHeader
                dataset={dataset}
                columns={view.visible}
                style={view.styles.header}
                activeColumn={cursor.row === HEADER_ROW ? cursor.column : undefined}
                activeId={activeId}
                showExtras={view.withExtras && memory.hasShownRows}
                sortedBy={rows.sortedBy}
                onResizeStart={columns.startResizing}
                onFit={fitColumn}
              />
              <div className="grid-body" style={view.styles.body}>
                {view.rows.map((row) => (
                  <GridRow
                    key={row}
                    dataset={dataset}
                    row={row}
                    top={view.topOf(row)}
                    columns={view.visible}
                    cells={cells}
                    active={cursor}
                    activeId={activeId}
                    isSelected={selected.includes}
                  />
                ))}
              </div>
            </div>
          </div>
        </div>
        {rowCount === 0 && <div className="grid-empty">{whyNoRows(dataset, rows)}</div>}
        {cells.error && <ErrorState compact error={fromPlainError(cells.error)} onRetry={cells.retry} />}
        <CopyStatus task={copying} />
      </div>
      {menu && menuColumn && renderMenu(menu, menuColumn)}
      {panelOpen && rowCount > 0 && (
        <Deferred
          load={loadPanel}
          props={{
            dataset,
            rows,
            row: panelRow,
            field: columns.list[cursor.column].field,
            goToRow,
            onClose: closePanel,
          }}
          loading={<div className="grid-side" />}
        />
      )}
    </div>
  );
}

function whyNoRows(dataset: OpenDataset, rows: RowSource) {
  if (rows.whyNone !== undefined) return rows.whyNone;
  if (rows.growing) return <LoadingState label="Looking for rows" />;
  if (dataset.rowCount > 0) return <EmptyState icon="search" title="No rows match" />;
  return <EmptyState title="No rows">This version of the table has columns, but no rows.</EmptyState>;
}
