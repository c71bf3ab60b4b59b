// From the rows of a column, which may be the items of a list, to the rows of its fragment.
import { isList } from '../../arrow/field.ts';
import { partAt, startsOf } from '../../arrow/ranges.ts';
import { corrupt } from '../../errors.ts';
import type { LegacyReader } from '../../file/legacy/reader.ts';
import { arrayEncodingOf } from '../../file/v2-0/array-encoding.ts';
import { PageScheduler } from '../../file/v2-0/page.ts';
import type { V20Reader } from '../../file/v2-0/reader.ts';
import type { FileDescription } from '../file/description.ts';
import { readerOf } from '../file/parts.ts';
import type { StoredFile } from '../file/stored-file.ts';
import { legacyNumbers } from './legacy-content.ts';

/** The column with the offsets that point into this one. */
function listColumnOf({ ownerOf }: StoredFile, column: number): number | undefined {
  const { path, columns, isOwn } = ownerOf(column);
  const list = isOwn ? path.slice(0, -1).findLast(isList) : path.at(-1);
  return list && columns.get(list.id);
}

/** The list that holds each item, as a row of the list's own column. */
async function v20Lists({ context }: StoredFile, { container, file }: V20Reader, list: number, items: number[]) {
  const column = container.column(list);
  const encodings = await Promise.all(column.pages.map((page) => arrayEncodingOf(container, page, context)));
  const itemStarts = startsOf(encodings.map((encoding) => (encoding.kind === 'list' ? encoding.itemCount : 0)));
  const offsets = new Map<number, Int32Array>();
  for (const index of new Set(items.map((item) => partAt(itemStarts, item)))) {
    const [page, encoding] = [column.pages[index], encodings[index]];
    if (encoding?.kind !== 'list') throw corrupt('some items belong to no list');
    const ranges = [{ start: 0, end: page.rows }];
    const scheduler = new PageScheduler(container, column, { file, page, key: `${list}/${index}`, ranges, context });
    offsets.set(index, (await scheduler.spans(encoding, ranges)).spans.offsets);
  }
  return items.map((item) => {
    const index = partAt(itemStarts, item);
    const row = partAt(offsets.get(index) ?? [], item - itemStarts[index]);
    return column.pageStarts[index] + Math.min(row, column.pages[index].rows - 1);
  });
}

async function legacyLists(
  stored: StoredFile,
  { metadata }: LegacyReader,
  list: number,
  batch: number,
  items: number[],
) {
  const page = metadata.page(list, batch);
  const offsets = await legacyNumbers(stored, page, stored.ownerOf(list).field, { start: 0, end: page.length });
  return items.map((item) => Math.max(0, Math.min(page.length - 2, partAt(offsets, item))));
}

/** `rows` count from the first row of the page. */
export async function fragmentRowsOf(
  stored: StoredFile,
  file: FileDescription,
  column: number,
  page: number,
  rows: number[],
): Promise<number[]> {
  const reader = readerOf(stored);
  const { pages, holdsItems } = file.columns[column];
  let result = rows.map((row) => pages[page].firstRow + row);
  if (!holdsItems) return result;
  if (reader.format === '0.1') result = rows;
  else if (reader.format !== '2.0') {
    // Within a fixed-size list, every row has the same number of items.
    const size = reader.container.column(column).pageStarts[pages.length] / file.rows;
    return result.map((item) => Math.floor(item / size));
  }
  for (let list = listColumnOf(stored, column); list !== undefined; list = listColumnOf(stored, list)) {
    result = await (reader.format === '0.1'
      ? legacyLists(stored, reader, list, page, result)
      : v20Lists(stored, reader as V20Reader, list, result));
  }
  return reader.format === '0.1' ? result.map((row) => reader.metadata.batchStarts[page] + row) : result;
}
