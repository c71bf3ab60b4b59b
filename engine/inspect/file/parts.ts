// Picks the describer for a file's format.
import type { RowRange } from '../../arrow/array-data.ts';
import type { Page } from '../../file/container.ts';
import type { LegacyReader } from '../../file/legacy/reader.ts';
import { isBlob } from '../../file/read-types.ts';
import { layoutOf } from '../../file/structural/layout.ts';
import type { StructuralReader } from '../../file/structural/reader.ts';
import { arrayEncodingOf } from '../../file/v2-0/array-encoding.ts';
import type { V20Reader } from '../../file/v2-0/reader.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import { descriptorsOf } from '../../table/blobs/take-blobs.ts';
import { containerParts } from './container-parts.ts';
import type { FileParts } from './description.ts';
import { legacyParts } from './legacy-parts.ts';
import { readOwnValues, type StoredFile } from './stored-file.ts';
import { describeStructuralPage } from './structural-page.ts';
import { describeV20Page } from './v2-0-page.ts';

export function readerOf({ reader }: StoredFile) {
  return reader as LegacyReader | V20Reader | StructuralReader;
}

/** For each blob in some rows, where this file holds it. Undefined for a column of anything else. */
export async function blobsIn(
  stored: StoredFile,
  column: number,
  rows: RowRange,
): Promise<(ByteRange | undefined)[] | undefined> {
  const { field } = stored.ownerOf(column);
  if (!isBlob(field) || stored.reader.format === '0.1' || rows.start === rows.end) return undefined;
  return descriptorsOf(field, await readOwnValues(stored, column, [rows])).map((blob) =>
    blob?.kind === 'inline' && blob.size > 0 ? { start: blob.position, end: blob.position + blob.size } : undefined,
  );
}

export async function partsOf(stored: StoredFile): Promise<FileParts> {
  const reader = readerOf(stored);
  if (reader.format === '0.1') return legacyParts(stored, reader);
  const { container, format } = reader;
  const { context, ownerOf } = stored;
  const describe = async (page: Page, column: number) =>
    format === '2.0'
      ? describeV20Page(page, await arrayEncodingOf(container, page, context), ownerOf(column).field)
      : describeStructuralPage(page, await layoutOf(container, page, context), ownerOf(column).field);
  return containerParts(container, async (page, column, index) => {
    const [start, end] = container.column(column).pageStarts.subarray(index);
    const blobs = (await blobsIn(stored, column, { start, end }))?.filter((blob) => blob !== undefined);
    return { ...(await describe(page, column)), ...(blobs && { blobs, family: 'variable' }) };
  });
}
