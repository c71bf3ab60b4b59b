import type { KeyboardEvent, MouseEvent } from 'react';
import type { Anchor } from '../ui/popover.tsx';
import { HEADER_ROW, type Position, positionAfter } from './selection.ts';
import type { useSelection } from './use-selection.ts';

export interface GridControls {
  selected: ReturnType<typeof useSelection>;
  /** The active cell, or where the keyboard starts when there is none. */
  cursor: Position;
  pageRows: number;
  reveal(position: Position): void;
  scrollRows(count: number): void;
  widen(column: number, pixels: number): void;
  openMenu(position: Position, anchor?: Anchor): void;
  showRow(open: boolean): void;
  copy(): void;
}

const RESIZE_STEP = 16;
/** Parts of a cell that answer the pointer themselves. */
const OWN_CONTROLS = '.grid-resizer, .grid-extra, .grid-sort, button, a, input, audio, video';

/** The grid's keyboard and pointer handlers. */
export function gridEvents(grid: GridControls) {
  const { selected, cursor } = grid;
  const { last } = selected;

  function handleKey(event: KeyboardEvent): boolean {
    const { key, shiftKey } = event;
    const command = event.ctrlKey || event.metaKey ? key.toLowerCase() : undefined;
    const inHeader = cursor.row === HEADER_ROW;
    const next = positionAfter(cursor, event, last, grid.pageRows);
    if (inHeader && shiftKey && (key === 'ArrowLeft' || key === 'ArrowRight')) {
      grid.widen(cursor.column, key === 'ArrowLeft' ? -RESIZE_STEP : RESIZE_STEP);
    } else if (next) {
      if (key.startsWith('Page')) grid.scrollRows(next.row - cursor.row);
      if (shiftKey && selected.active) selected.extendTo({ ...next, row: Math.max(0, next.row) });
      else selected.select(next);
      grid.reveal(next);
    } else if (command === 'a') selected.select(cursor, { row: 0, column: 0 }, last);
    else if (command === 'c') grid.copy();
    else if (key === 'ContextMenu' || (key === 'F10' && shiftKey)) grid.openMenu(cursor);
    else if (key === 'Enter' || key === ' ') inHeader ? grid.openMenu(cursor) : grid.showRow(true);
    else if (key === 'Escape') grid.showRow(false);
    else return false;
    return true;
  }

  /** `column` is undefined over the row numbers. */
  function hit({ target }: MouseEvent) {
    const element = target as HTMLElement;
    const row = element.closest<HTMLElement>('[data-row]')?.dataset.row;
    const cell = element.closest<HTMLElement>('[data-column]');
    if (row === undefined || element.closest(OWN_CONTROLS)) return undefined;
    if (!cell && (Number(row) === HEADER_ROW || !element.closest('.grid-gutter'))) return undefined;
    const position = { row: Number(row), column: cell ? Number(cell.dataset.column) : cursor.column };
    return { position, cell, onMore: element.closest('.grid-more') !== null };
  }

  return {
    onKeyDown(event: KeyboardEvent) {
      if (event.target === event.currentTarget && !event.altKey && handleKey(event)) event.preventDefault();
    },
    onMouseDown(event: MouseEvent) {
      const found = hit(event);
      if (!found || found.position.row === HEADER_ROW) return;
      const { position, cell, onMore } = found;
      const { row, column } = position;
      if ((event.button !== 0 || onMore) && selected.includes(row, column)) return;
      if (event.shiftKey && selected.active) selected.extendTo(cell ? position : { row, column: last.column });
      else if (cell) selected.select(position);
      else selected.select(position, { row, column: 0 }, { row, column: last.column });
    },
    onMouseMove(event: MouseEvent) {
      const isDragging = event.buttons === 1 && event.currentTarget.querySelector('.grid-body:active');
      const found = isDragging ? hit(event) : undefined;
      if (!found?.cell || found.position.row === HEADER_ROW) return;
      const { row, column } = found.position;
      if (row !== cursor.row || column !== cursor.column) selected.extendTo(found.position);
    },
    onClick(event: MouseEvent) {
      const found = hit(event);
      if (found?.cell && (found.onMore || found.position.row === HEADER_ROW)) grid.openMenu(found.position, found.cell);
      else if (found && !found.cell && !event.shiftKey) grid.showRow(true);
    },
    onDoubleClick(event: MouseEvent) {
      if ((hit(event)?.position.row ?? HEADER_ROW) !== HEADER_ROW) grid.showRow(true);
    },
    onContextMenu(event: MouseEvent) {
      const found = hit(event);
      if (!found) return;
      event.preventDefault();
      const open = () => grid.openMenu(found.position, { x: event.clientX, y: event.clientY });
      // Where this comes with the press, the release would dismiss the menu at once.
      if (event.buttons === 0) open();
      else addEventListener('pointerup', () => setTimeout(open), { once: true });
    },
  };
}
