import { Int32, Table, Utf8, vectorFromArray } from 'apache-arrow';
import { openDataset } from '../../engine/index.ts';
import { scanTable } from './check-reads.ts';

export const range = (start, end) => Array.from({ length: end - start }, (_, i) => start + i);

/** The columns `id` and `name`, as in the fixtures of the family "tables". */
export function numberedRows(start, end) {
  const ids = range(start, end);
  const names = ids.map((id) => `row ${id}`);
  return new Table({ id: vectorFromArray(ids, new Int32()), name: vectorFromArray(names, new Utf8()) });
}

/** One column of a dataset, or of a fresh opening of a store. */
export async function columnOf(source, name = 'id', options = {}) {
  const dataset = source.snapshot ? source : await openDataset(source, options);
  return [...((await scanTable(dataset)).getChild(name) ?? [])];
}
