import { LanceError } from '../../engine/errors.ts';
import type { Dataset } from '../call.ts';
import { toPlainError } from '../error-transfer.ts';
import type { Cell, Rows } from './cell.ts';
import { previewCell } from './preview.ts';
import { offsetsOf, readColumn } from './read-column.ts';

/** Previews of one column. A row that cannot be read gets its error as its cell, so this rejects only on abort. */
export async function loadCells(dataset: Dataset, column: string, rows: Rows, signal: AbortSignal): Promise<Cell[]> {
  try {
    const values = await readColumn(dataset, column, rows, signal);
    return await Promise.all(values.map((value) => previewCell(value, signal)));
  } catch (thrown) {
    signal.throwIfAborted();
    const offsets = offsetsOf(rows);
    // The rows may lie on both sides of the damage, or be too large only together. A network failure was retried.
    if (offsets.length > 1 && thrown instanceof LanceError && thrown.code !== 'network') {
      const singles = offsets.map((start) => loadCells(dataset, column, { start, end: start + 1 }, signal));
      return (await Promise.all(singles)).flat();
    }
    const error = toPlainError(thrown);
    return offsets.map(() => ({ kind: 'error', text: error.message, error }));
  }
}
