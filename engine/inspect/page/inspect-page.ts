import { isList } from '../../arrow/field.ts';
import { firstIndex } from '../../arrow/ranges.ts';
import { invalid, locateError } from '../../errors.ts';
import { isJsonText } from '../../file/read-types.ts';
import { toLiveRow } from '../../table/deletions.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import type { ColumnDescription, FileDescription, PageDescription } from '../file/description.ts';
import { describeFile } from '../file/inspect-file.ts';
import { blobsIn } from '../file/parts.ts';
import { type InspectOptions, openStoredFile, prunedRoot, type StoredFile } from '../file/stored-file.ts';
import { type PageContent, type PageFocus, windowAround } from './content.ts';
import { contentOf } from './content-of.ts';
import { fragmentRowsOf } from './fragment-rows.ts';
import { textAt } from './texts.ts';

/** Nested values are shown whole only while their rows take less than this. */
const MAX_NESTED_BYTES = 4 * 2 ** 20;

export interface PageAddress {
  /** As in the manifest. */
  file: string;
  column: number;
  page: number;
}

export interface PlacedContent extends PageContent {
  /** For each of `rows`, its offset among the table's live rows; null if it is deleted. */
  tableOffsets: (number | null)[];
}

export interface OpenPage {
  stored: StoredFile;
  file: FileDescription;
  column: ColumnDescription;
  page: PageDescription;
  index: number;
}

export async function openPage(snapshot: Snapshot, address: PageAddress, options: InspectOptions): Promise<OpenPage> {
  const stored = await openStoredFile(snapshot, address.file, options);
  const file = await describeFile(snapshot, stored);
  const column = file.columns[address.column];
  const page = column?.pages[address.page];
  if (page) return { stored, file, column, page, index: address.page };
  throw invalid(`${address.file} has no page ${address.page} in column ${address.column}. Choose one from its map.`);
}

async function addRowTexts(snapshot: Snapshot, { stored, column }: OpenPage, content: PageContent, rows: number[]) {
  const { reader, context } = stored;
  const owner = stored.ownerOf(column.index);
  const root = prunedRoot(owner);
  const wanted = { start: rows[0], end: rows[rows.length - 1] + 1 };
  const bytes = (reader.storedBytes(root, owner.columns) / reader.rows) * (wanted.end - wanted.start);
  const isNested = owner.path.length > 1 || !owner.isOwn || isList(root) || isJsonText(root);
  if (content.entries.some(({ text }) => text !== undefined) && !isNested) return;
  if (!(bytes < MAX_NESTED_BYTES)) return;
  const data = await snapshot.decode(await reader.schedule(root, owner.columns, [wanted], context), rows.length);
  let previous: number | undefined;
  for (const entry of content.entries) {
    const row = rows[entry.row - content.rows.start];
    if (row !== previous) entry.rowText = textAt(root, data, row - wanted.start);
    previous = row;
  }
}

/** A blob's bytes say more than those of its descriptor. */
async function pointAtBlobs({ stored, column, page }: OpenPage, { rows, entries }: PageContent): Promise<void> {
  if (stored.ownerOf(column.index).path.some(isList)) return;
  const blobs = await blobsIn(stored, column.index, {
    start: page.firstRow + rows.start,
    end: page.firstRow + rows.end,
  });
  for (const entry of entries) entry.bytes = blobs?.[entry.row - rows.start] ?? entry.bytes;
}

/** Decodes the values around a row of a page, and shows how its encodings hold them. */
export async function inspectPage(
  snapshot: Snapshot,
  address: PageAddress,
  options: PageFocus & InspectOptions = {},
): Promise<PlacedContent> {
  const open = await openPage(snapshot, address, options);
  const { stored, page } = open;
  const { row = 0, chunk, signal } = options;
  if (page.rows === 0)
    return { rows: { start: 0, end: 0 }, entries: [], isCut: false, spans: [], details: [], tableOffsets: [] };
  if (![row, chunk ?? 0].every((count) => Number.isInteger(count) && count >= 0) || row >= page.rows)
    throw invalid(`This page has no row ${row}. Give a whole number below ${page.rows}.`);
  try {
    const content = await contentOf(open, windowAround(row, page), { row, chunk });
    const [rows, deleted] = await Promise.all([
      fragmentRowsOf(
        stored,
        open.file,
        address.column,
        address.page,
        Array.from({ length: content.rows.end - content.rows.start }, (_, i) => content.rows.start + i),
      ),
      snapshot.reader(stored.fragment).deletedRows(signal),
    ]);
    await Promise.all([addRowTexts(snapshot, open, content, rows), pointAtBlobs(open, content)]);
    const first = snapshot.fragmentStarts[snapshot.fragments.indexOf(stored.fragment)];
    const live = rows.map((physical) => toLiveRow(deleted, physical));
    return { ...content, tableOffsets: live.map((offset) => (offset === undefined ? null : first + offset)) };
  } catch (error) {
    throw signal?.aborted
      ? error
      : locateError(error, { file: stored.reader.file.path, offset: page.buffers[0]?.start });
  }
}

/** The table's live rows that a page serves. */
export async function tableRowsOf(snapshot: Snapshot, open: OpenPage): Promise<{ start: number; end: number }> {
  const { stored, page } = open;
  const ends = page.rows > 0 ? [0, page.rows - 1] : [];
  const [deleted, rows] = await Promise.all([
    snapshot.reader(stored.fragment).deletedRows(stored.context.signal),
    ends.length > 0 ? fragmentRowsOf(stored, open.file, open.column.index, open.index, ends) : [],
  ]);
  const first = snapshot.fragmentStarts[snapshot.fragments.indexOf(stored.fragment)];
  const liveBefore = (row: number) => first + row - firstIndex(deleted.length, (i) => deleted[i] >= row);
  return rows.length > 0 ? { start: liveBefore(rows[0]), end: liveBefore(rows[1] + 1) } : { start: first, end: first };
}
