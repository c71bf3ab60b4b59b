// Evaluates an expression a column at a time. `wanted` marks the rows that matter: the others may get any answer,
// and never raise an error.
import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { bytesOfRows, viewRows } from '../../arrow/view-rows.ts';
import type { Pacer } from '../../io/pacer.ts';
import { cellReader } from '../values/arrays.ts';
import type { Cell } from '../values/cell.ts';
import { type Column, type Expression, isQuick } from './expression.ts';
import { FALSE, passes, TRUE, testArray, testItems, testNulls, UNKNOWN } from './kernels.ts';

export interface Batch {
  length: number;
  /** The field may be another than the column's own: an index holds plain values for a dictionary column. */
  arrays: Map<Column, { field: LanceField; data: ArrayData }>;
}

const CELL_OF_TRUTH = [false, null, true];
/** Few enough cells to die young. */
const MAX_SLICE_ROWS = 8192;
const SLICE_BYTES = 256 * 1024;

const truthOf = (cell: Cell) => (cell === null ? UNKNOWN : cell ? TRUE : FALSE);

function arrayFor(expression: Expression, { arrays }: Batch) {
  return expression.kind === 'column' ? arrays.get(expression.column) : undefined;
}

/** Gives a function for the cell of a row. Nothing is computed for a row that it is not asked about. */
export function cellsOf(expression: Expression, batch: Batch, wanted?: Uint8Array): (row: number) => Cell {
  if (expression.kind === 'constant') return () => expression.value;
  const array = arrayFor(expression, batch);
  if (array) return cellReader(array.field, array.data);
  if (expression.kind !== 'call') {
    const truth = evaluate(expression, batch, wanted);
    return (row) => CELL_OF_TRUTH[truth[row]];
  }
  const apply = expression.apply as (...cells: Cell[]) => Cell;
  const args = expression.args.map((arg) => cellsOf(arg, batch, wanted));
  const [first, second] = [args[0], args.at(1)];
  const { takesNulls } = expression;
  if (takesNulls || args.length > 2) {
    return (row) => {
      const cells = args.map((cellAt) => cellAt(row));
      return !takesNulls && cells.includes(null) ? null : apply(...cells);
    };
  }
  return (row) => {
    const a = first(row);
    const b = a !== null && second ? second(row) : a;
    return b === null ? null : second ? apply(a, b) : apply(a);
  };
}

/** The lesser of each pair, or the greater, without a branch. */
function combine(truth: Uint8Array, part: Uint8Array, takesGreater: boolean): void {
  const flip = takesGreater ? -1 : 0;
  for (let row = 0; row < truth.length; row++) {
    const step = part[row] - truth[row];
    truth[row] += step & ((step >> 31) ^ flip);
  }
}

function evaluateJunction(kind: 'and' | 'or', args: Expression[], batch: Batch, wanted?: Uint8Array): Uint8Array {
  const settled = kind === 'and' ? FALSE : TRUE;
  const truth = new Uint8Array(batch.length).fill(TRUE - settled);
  // Slow parts come last, and see only the rows that are still open.
  for (const arg of [...args.filter(isQuick), ...args.filter((part) => !isQuick(part))]) {
    const open = isQuick(arg) ? wanted : truth.map((value, row) => (value === settled ? 0 : (wanted?.[row] ?? 1)));
    const part = evaluate(arg, batch, open);
    combine(truth, part, kind === 'or');
  }
  return truth;
}

/** FALSE, UNKNOWN or TRUE for each row. */
export function evaluate(expression: Expression, batch: Batch, wanted?: Uint8Array): Uint8Array {
  const eachRow = (source: Expression, judge: (cell: Cell) => Cell) => {
    const cellAt = cellsOf(source, batch, wanted);
    const truth = new Uint8Array(batch.length);
    for (let row = 0; row < truth.length; row++) if (!wanted || wanted[row]) truth[row] = truthOf(judge(cellAt(row)));
    return truth;
  };
  if (expression.kind === 'constant') return new Uint8Array(batch.length).fill(truthOf(expression.value));
  if (expression.kind === 'column' || expression.kind === 'call') return eachRow(expression, (cell) => cell);
  const [arg] = expression.args;
  const array = arrayFor(arg, batch);
  switch (expression.kind) {
    case 'and':
    case 'or':
      return evaluateJunction(expression.kind, expression.args, batch, wanted);
    case 'not': {
      const truth = evaluate(arg, batch, wanted);
      for (let row = 0; row < truth.length; row++) truth[row] = TRUE - truth[row];
      return truth;
    }
    case 'isNull':
      return array ? testNulls(array.field, array.data) : eachRow(arg, (cell) => cell === null);
    case 'test':
      if (array) return testArray(expression.test, array.field, array.data);
      return eachRow(arg, (cell) => (cell === null ? null : passes(expression.test, cell)));
    case 'anyItem':
      if (array) return testItems(expression.test, array.field, array.data);
      return eachRow(
        arg,
        (cell) => cell && (cell as Cell[]).some((item) => item !== null && passes(expression.test, item)),
      );
  }
}

/** Cuts a batch into pieces that are small in rows and in bytes, between which other work gets its turn. */
export async function inSlices(batch: Batch, pacer: Pacer, work: (slice: Batch, start: number) => void): Promise<void> {
  const arrays = [...batch.arrays];
  const bytesOf = (start: number, end: number) =>
    arrays.reduce((sum, [, { field, data }]) => sum + bytesOfRows(field, data, start, end), 0);
  for (let start = 0; start < batch.length; ) {
    let length = Math.min(MAX_SLICE_ROWS, batch.length - start);
    while (length > 1 && bytesOf(start, start + length) > SLICE_BYTES) length >>>= 1;
    const views = arrays.map(
      ([column, { field, data }]) => [column, { field, data: viewRows(field, data, start, start + length) }] as const,
    );
    work({ length, arrays: new Map(views) }, start);
    start += length;
    await pacer.rest();
  }
}

function keepWanted(truth: Uint8Array, wanted?: Uint8Array): Uint8Array {
  if (wanted) for (let row = 0; row < truth.length; row++) if (!wanted[row]) truth[row] = FALSE;
  return truth;
}

/** As `evaluate`, but it can be cancelled part of the way, and rows that are not wanted are FALSE. */
export async function evaluateInTurns(expression: Expression, batch: Batch, pacer: Pacer, wanted?: Uint8Array) {
  if (isQuick(expression)) return keepWanted(evaluate(expression, batch, wanted), wanted);
  const truth = new Uint8Array(batch.length);
  await inSlices(batch, pacer, (slice, start) =>
    truth.set(evaluate(expression, slice, wanted?.subarray(start, start + slice.length)), start),
  );
  return keepWanted(truth, wanted);
}

/** `sources` holds what was read for each column's top-level field. */
export function batchOf(columns: readonly Column[], sources: ArrayData[], length: number): Batch {
  const arrays = columns.map(
    (column, i) => [column, { field: column.field, data: column.extract(sources[i]) }] as const,
  );
  return { length, arrays: new Map(arrays) };
}
