import { useEffect, useMemo, useState } from 'react';
import { useParam } from '../state/hooks.ts';
import { setParams } from '../state/url.ts';
import type { RowSource } from './row-source.ts';
import { clampPosition, gridSelection, type Position, type Selection } from './selection.ts';
import type { GridColumn } from './use-columns.ts';

/** `?cell=` is a row, and after a comma the name of a column. */
export function parseCell(text: string | undefined): { row: number; name?: string } | undefined {
  const [, row, name] = /^(-1|\d{1,15})(?:,(.*))?$/s.exec(text ?? '') ?? [];
  return row === undefined ? undefined : { row: Number(row), name };
}

/** The active cell lives in the address. The range around it lasts only until the active cell changes otherwise. */
export function useSelection(rows: RowSource, columns: GridColumn[]) {
  const cell = useParam('cell');
  const [range, setRange] = useState<{ cell?: string; from: Position; to: Position }>();
  const last = { row: rows.rowCount - 1, column: columns.length - 1 };
  const parsed = parseCell(cell);
  const name = parsed?.name;
  const column = useMemo(() => columns.findIndex(({ field }) => field.name === name), [columns, name]);
  const active = parsed && clampPosition({ row: parsed.row, column }, last);
  const ends = range && range.cell === cell ? [range.from, range.to] : active ? [active] : [];
  const corners = ends.map((position) => clampPosition(position, last));
  const top = Math.max(0, Math.min(...corners.map(({ row }) => row)));
  const bottom = Math.max(...corners.map(({ row }) => row));
  const left = Math.min(...corners.map(({ column }) => column));
  const right = Math.max(...corners.map(({ column }) => column));

  const selection = useMemo((): Selection | undefined => {
    const fields = columns.slice(left, right + 1).map(({ field }) => field);
    return top <= bottom ? { rows, start: top, end: bottom + 1, fields } : undefined;
  }, [rows, columns, top, bottom, left, right]);
  useEffect(() => {
    gridSelection.set(selection);
    return () => gridSelection.set(undefined);
  }, [selection]);

  function select(position: Position, from = position, to = position) {
    const next = `${position.row},${columns[position.column].field.name}`;
    setRange({ cell: next, from, to });
    setParams({ cell: next });
  }

  return {
    active,
    last,
    selection,
    select,
    extendTo: (position: Position) => select(position, ends[0]),
    includes: (row: number, column: number) => row >= top && row <= bottom && column >= left && column <= right,
  };
}
