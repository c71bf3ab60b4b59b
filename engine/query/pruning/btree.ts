// page_data.lance holds all values in order, each with its row. page_lookup.lance has the ends of each page of it.

import type { RowRange } from '../../arrow/array-data.ts';
import { countRows, pushRange } from '../../arrow/ranges.ts';
import { mapAhead } from '../../table/read-ahead.ts';
import { valueType } from '../values/types.ts';
import { Declined, mayGive, passesNull, passing } from './condition.ts';
import { checkId, IndexFile, type Lookup, MAX_HITS } from './index-file.ts';
import { inGroups } from './range-sets.ts';

const DEFAULT_PAGE_ROWS = 4096;
/** An entry is larger than a value in the table, and the rows that it names lie scattered. */
const MAX_SHARE = 1 / 8;
const ALWAYS_PAGES = 4;
const ROWS_AT_ONCE = 2 ** 16;

async function findPages(lookup: Lookup, pages: IndexFile): Promise<number[]> {
  const { condition, pacer } = lookup;
  const [minAt, maxAt, nullsAt, numberAt, wantsNull] = await Promise.all([
    pages.cells('min'),
    pages.cells('max'),
    pages.cells('null_count', 'uint'),
    pages.cells('page_idx', 'uint'),
    passesNull(condition, pacer),
  ]);
  const isFloat = valueType(condition.column.field).type.kind === 'float';
  const found: number[] = [];
  for (let row = 0; row < pages.rows; row++) {
    const [min, max] = [minAt(row), maxAt(row)];
    // A NaN with its sign set is sorted first, yet compares as the greatest value.
    const mayStartWithNaN = isFloat && (min === null || Number.isNaN(min));
    const zone = mayStartWithNaN ? { low: null, high: null } : { low: min, high: max };
    const hasValues = min !== null || max !== null;
    if ((wantsNull && nullsAt(row) !== 0) || (hasValues && mayGive(condition.expression, true, zone)))
      found.push(Number(numberAt(row)));
  }
  return found.sort((a, b) => a - b);
}

/** The ids of the rows that pass. */
export async function searchBtree(lookup: Lookup): Promise<Float64Array> {
  const [pages, entries] = await Promise.all([
    IndexFile.open(lookup, 'page_lookup.lance'),
    IndexFile.open(lookup, 'page_data.lance'),
  ]);
  const pageRows = Number(pages.schema.metadata.batch_size ?? DEFAULT_PAGE_ROWS);
  const found = await findPages(lookup, pages);
  if (
    !Number.isInteger(pageRows) ||
    Math.ceil(entries.rows / pageRows) !== pages.rows ||
    (found.at(-1) ?? -1) >= pages.rows
  )
    throw new Declined('its pages are not all of one size');
  const ranges: RowRange[] = [];
  for (const page of found) pushRange(ranges, page * pageRows, Math.min(entries.rows, (page + 1) * pageRows));
  const rows = countRows(ranges);
  if (rows > MAX_HITS || found.length > Math.max(ALWAYS_PAGES, pages.rows * MAX_SHARE))
    throw new Declined(`the filter touches ${found.length} of its ${pages.rows} pages, so a scan reads less`);

  const ids = new Float64Array(rows);
  let count = 0;
  const read = (group: RowRange[]) =>
    Promise.all([entries.read('values', undefined, group), entries.cells('ids', 'uint64', group)]);
  for await (const [{ field, data }, idAt] of mapAhead(inGroups(ranges, ROWS_AT_ONCE), 4, read))
    for (const row of await passing(lookup.condition, field, data, lookup.pacer)) ids[count++] = checkId(idAt(row));
  return ids.slice(0, count);
}
