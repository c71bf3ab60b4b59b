import { useEffect, useRef, useState } from 'react';
import type { OpenDataset } from '../../workers/client.ts';
import type { PlainError } from '../../workers/error-transfer.ts';
import type { Cell } from '../../workers/values/cell.ts';
import { createBlockFetcher } from './block-fetcher.ts';
import { cellColumns } from './cell-columns.ts';
import { type CellColumn, CellLoader } from './cell-loader.ts';
import type { RowSource } from './row-source.ts';

export type Cells = ReturnType<typeof useCells>;

/** The cells of one row source. The caller renders again, at most once a frame, as they arrive. */
export function useCells(dataset: OpenDataset, rows: RowSource, onCells: (columnId: string, cells: Cell[]) => void) {
  const [arrivals, setArrivals] = useState(0);
  const [error, setError] = useState<PlainError>();
  const latest = useRef({ rows, onCells });
  latest.current = { rows, onCells };
  const [parts] = useState(() => {
    let arrived: [CellColumn, Cell[]][] = [];
    function announce() {
      for (const [column, cells] of arrived) {
        latest.current.onCells(column.id, cells);
        const failed = cells.find((cell) => cell.kind === 'error');
        if (failed) setError(failed.error);
      }
      arrived = [];
      setArrivals((count) => count + 1);
    }
    const loader = new CellLoader((column, cells) => {
      if (arrived.push([column, cells]) === 1) requestAnimationFrame(announce);
    });
    return { loader, ...cellColumns(() => latest.current.rows, createBlockFetcher(dataset)) };
  });
  const { loader, offsets, columnFor } = parts;
  useEffect(() => () => loader.show(undefined), [loader]);

  return {
    loader,
    offsets,
    columnFor,
    hasRows: arrivals > 0,
    /** The last failure, until `retry`. */
    error,
    retry() {
      setError(undefined);
      loader.retry();
    },
    /** A row's offset in the table, once it is known. */
    offsetAt(row: number): number | undefined {
      const cell = offsets && loader.cellAt(offsets, row);
      return offsets ? (cell?.kind === 'number' ? Number(cell.text) : undefined) : row;
    },
  };
}
