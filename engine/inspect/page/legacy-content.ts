// The content of a legacy page, and the statistics that its file keeps.
import type { RowRange } from '../../arrow/array-data.ts';
import { uintAt } from '../../arrow/bytes.ts';
import { isVariableWidth, type LanceField } from '../../arrow/field.ts';
import { decodeArrayPlan } from '../../file/arrays/plan.ts';
import { decodeWords, wordExtents } from '../../file/arrays/words.ts';
import type { LegacyPage } from '../../file/legacy/metadata.ts';
import { scheduleFlat, scheduleValues } from '../../file/legacy/page.ts';
import type { LegacyReader } from '../../file/legacy/reader.ts';
import { parseFields } from '../../file/schema.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import { legacyBits } from '../file/legacy-parts.ts';
import { readOwnValues, type StoredFile } from '../file/stored-file.ts';
import type { EncodingDetail, Entry, PageContent } from './content.ts';
import { dictionaryItems } from './details.ts';
import type { OpenPage } from './inspect-page.ts';
import { textAt } from './texts.ts';
import type { Zone } from './zone-maps.ts';

const readerOver =
  ({ reader, context }: StoredFile) =>
  (extents: ByteRange[]) =>
    reader.file.readMany(extents, context);

/** The keys or offsets from `start` up to `end` of a page. */
export async function legacyNumbers(
  stored: StoredFile,
  page: LegacyPage,
  field: LanceField,
  rows: RowRange,
): Promise<number[]> {
  const size = legacyBits(field) / 8;
  const words = decodeWords(await scheduleFlat(readerOver(stored), { ...page, length: rows.end }, size * 8, [rows]));
  return Array.from({ length: rows.end - rows.start }, (_, i) => uintAt(words, i * size, size));
}

export async function legacyContent(open: OpenPage, { metadata }: LegacyReader, rows: RowRange): Promise<PageContent> {
  const { stored, column, index } = open;
  const { field } = stored.ownerOf(column.index);
  const { type } = field;
  const page = metadata.page(column.index, index);
  const bits = legacyBits(field);
  const bytesOf = (start: number) =>
    wordExtents({ kind: 'flat', bits }, [{ start, end: start + 1 }], open.page.buffers.at(-1) as ByteRange)[0];
  const entries = Array.from(
    { length: rows.end - rows.start },
    (_, i): Entry => ({ row: rows.start + i, bytes: bits > 0 ? bytesOf(rows.start + i) : undefined }),
  );
  const details: EncodingDetail[] = [];
  if (type.kind === 'dictionary') {
    // Only the reader knows where the dictionary is, and it takes rows of the table.
    const values = await readOwnValues(stored, column.index, [
      { start: metadata.batchStarts[index], end: metadata.batchStarts[index + 1] },
    ]);
    const keys = await legacyNumbers(stored, page, field, rows);
    for (const [i, entry] of entries.entries())
      Object.assign(entry, {
        key: keys[i],
        text: entry.row < values.length ? textAt(field, values, entry.row) : undefined,
      });
    if (values.dictionary) details.push(dictionaryItems(type.values, values.dictionary, keys));
  } else if (bits > 0 && type.kind !== 'list') {
    const values = decodeArrayPlan(field, await scheduleValues(readerOver(stored), page, field, [rows]));
    for (const [i, entry] of entries.entries()) entry.text = textAt(field, values, i);
  }
  if (type.kind === 'list' || isVariableWidth(field)) {
    const offsets = await legacyNumbers(stored, page, field, { ...rows, end: rows.end + 1 });
    for (const [i, entry] of entries.entries()) {
      const extent = { start: offsets[i], end: offsets[i + 1] };
      Object.assign(entry, { storedOffset: extent.start }, type.kind === 'list' ? { extent } : { bytes: extent });
    }
    details.push({ kind: 'offsets', of: type.kind === 'list' ? 'items' : 'bytes' });
  }
  return { rows, entries, isCut: false, spans: [], details };
}

/** One zone for each batch. The statistics have a struct for each field, named by its id. */
export async function legacyZones(stored: StoredFile, { metadata }: LegacyReader, column: number): Promise<Zone[]> {
  const { batchStarts, batchCount, message } = metadata;
  const name = String(stored.ownerOf(column).field.id);
  const members = parseFields(message.statistics?.schema ?? []).find((field) => field.name === name)?.children ?? [];
  const [nulls, min, max] = await Promise.all(
    ['null_count', 'min_value', 'max_value'].map(async (wanted) => {
      const field = members.find((member) => member.name === wanted);
      const page = field && metadata.statisticsPage(field.id);
      if (!field || !page) return undefined;
      const data = decodeArrayPlan(
        field,
        await scheduleValues(readerOver(stored), page, field, [{ start: 0, end: batchCount }]),
      );
      return (batch: number) => textAt(field, data, batch);
    }),
  );
  if (!nulls || !min || !max) return [];
  return Array.from({ length: batchCount }, (_, i) => ({
    rows: { start: batchStarts[i], end: batchStarts[i + 1] },
    min: min(i),
    max: max(i),
    nulls: Number(nulls(i)),
  }));
}
