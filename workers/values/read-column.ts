import type { LanceField } from '../../engine/arrow/field.ts';
import { type Value, valueAt } from '../../engine/arrow/text/value.ts';
import { invalid } from '../../engine/errors.ts';
import type { Dataset } from '../call.ts';
import type { Rows } from './cell.ts';

export function fieldNamed({ snapshot }: Dataset, column: string): LanceField {
  const field = snapshot.fields.find(({ name }) => name === column);
  if (field) return field;
  throw invalid(`This version has no column "${column}". Choose another.`);
}

export async function readColumn(
  dataset: Dataset,
  column: string,
  rows: Rows,
  signal: AbortSignal,
): Promise<(Value | null)[]> {
  const { snapshot } = dataset;
  const field = fieldNamed(dataset, column);
  const [data] = await (Array.isArray(rows)
    ? snapshot.take([field], rows, { signal })
    : snapshot.read([field], [rows], { signal }));
  return Array.from({ length: data.length }, (_, index) => valueAt(field, data, index));
}

export function offsetsOf(rows: Rows): number[] {
  return Array.isArray(rows) ? rows : Array.from({ length: rows.end - rows.start }, (_, at) => rows.start + at);
}
