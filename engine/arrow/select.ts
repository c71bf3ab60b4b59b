import type { ArrayData, RowRange } from './array-data.ts';
import { createBuilder } from './builder.ts';
import { isVariableWidth, type LanceField } from './field.ts';
import { countRows } from './ranges.ts';
import { sumOf } from './sum.ts';

export function nullArray(field: LanceField, length: number): ArrayData {
  const builder = createBuilder(field, length);
  builder.appendNulls(length);
  return builder.finish();
}

export function concatArrays(field: LanceField, parts: readonly ArrayData[]): ArrayData {
  if (parts.length === 1) return parts[0];
  const rows = sumOf(parts, (part) => part.length);
  const bytes = isVariableWidth(field) ? sumOf(parts, (part) => part.values?.length ?? 0) : 0;
  const builder = createBuilder(field, rows, bytes);
  for (const part of parts) builder.append(part, 0, part.length);
  return builder.finish();
}

/** A copy of some row ranges. */
export function selectRanges(field: LanceField, source: ArrayData, ranges: readonly RowRange[]): ArrayData {
  const { offsets } = source;
  const bytes = offsets && isVariableWidth(field) ? sumOf(ranges, (r) => offsets[r.end] - offsets[r.start]) : 0;
  const builder = createBuilder(field, countRows(ranges), bytes);
  for (const { start, end } of ranges) builder.append(source, start, end);
  return builder.finish();
}

export function sliceArray(field: LanceField, source: ArrayData, start: number, end: number): ArrayData {
  return selectRanges(field, source, [{ start, end }]);
}

/** A copy of some rows, in any order and with repeats. */
export function selectRows(field: LanceField, source: ArrayData, rows: ArrayLike<number>): ArrayData {
  const builder = createBuilder(field, rows.length);
  for (let i = 0; i < rows.length; ) {
    const start = rows[i];
    let end = start + 1;
    for (i++; i < rows.length && rows[i] === end; i++) end++;
    builder.append(source, start, end);
  }
  return builder.finish();
}
