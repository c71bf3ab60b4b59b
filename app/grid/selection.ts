import type { LanceField } from '../../engine/arrow/field.ts';
import { createStore } from '../state/store.ts';
import type { RowSource } from './row-source.ts';

/** A place in the grid as it is shown. */
export interface Position {
  row: number;
  column: number;
}

export const HEADER_ROW = -1;

export interface Selection {
  rows: RowSource;
  /** Positions in `rows`, from `start` up to `end`. */
  start: number;
  end: number;
  fields: LanceField[];
}

/** What is selected in the grid, for features that act on it. */
export const gridSelection = createStore<Selection | undefined>(undefined);

export async function selectedOffsets({ rows, start, end }: Selection, signal: AbortSignal): Promise<number[]> {
  if (rows.tableOffsets) return Array.from(await rows.tableOffsets(start, end, signal));
  return Array.from({ length: end - start }, (_, at) => start + at);
}

interface Key {
  key: string;
  ctrlKey?: boolean;
  metaKey?: boolean;
}

/** Where a key of the ARIA grid pattern leads, if it is one. */
export function positionAfter({ row, column }: Position, event: Key, last: Position, pageRows: number) {
  const far = event.ctrlKey || event.metaKey;
  const moves: Record<string, Partial<Position>> = {
    ArrowUp: { row: far ? 0 : row - 1 },
    ArrowDown: { row: far ? last.row : row + 1 },
    ArrowLeft: { column: far ? 0 : column - 1 },
    ArrowRight: { column: far ? last.column : column + 1 },
    PageUp: { row: Math.max(0, row - pageRows) },
    PageDown: { row: row + pageRows },
    Home: far ? { row: 0, column: 0 } : { column: 0 },
    End: far ? last : { column: last.column },
  };
  return event.key in moves ? clampPosition({ row, column, ...moves[event.key] }, last) : undefined;
}

export function clampPosition({ row, column }: Position, last: Position): Position {
  return { row: Math.max(HEADER_ROW, Math.min(last.row, row)), column: Math.max(0, Math.min(last.column, column)) };
}
