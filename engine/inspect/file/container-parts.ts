// The parts of a 2.x file, whatever its pages hold.
import { type Container, FOOTER_BYTES, type Page, TABLE_ENTRY_BYTES } from '../../file/container.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import type { FileParts, PageEncoding, Region } from './description.ts';

type DescribePage = (page: Page, column: number, index: number) => Promise<PageEncoding & { blobs?: ByteRange[] }>;

function encodingRegions(column: number, { encoding }: Pick<Page, 'encoding'>): Region[] {
  const { offset, size } = encoding?.indirect ?? { offset: 0, size: 0 };
  return size > 0 ? [{ start: offset, end: offset + size, kind: 'column-metadata', role: 'encoding', column }] : [];
}

export async function containerParts(container: Container, describePage: DescribePage): Promise<FileParts> {
  const { columnCount, columnTableStart, globalBufferCount, globalTableStart } = container.footer;
  const { size } = container.file;
  const table = (start: number, entries: number) => ({ start, end: start + entries * TABLE_ENTRY_BYTES });
  const columns = Array.from({ length: columnCount }, (_, index) => container.column(index));
  const regions: Region[] = [
    ...columns.flatMap(({ index: column, buffers, pages, encoding }): Region[] => [
      ...buffers.map((range, buffer): Region => ({ ...range, kind: 'column-buffer', column, buffer })),
      ...[{ encoding }, ...pages].flatMap((holder) => encodingRegions(column, holder)),
      { ...container.columnMetadataRange(column), kind: 'column-metadata', column },
    ]),
    ...Array.from({ length: globalBufferCount }, (_, buffer): Region => {
      const role = buffer === 0 ? 'schema and row count' : undefined;
      return { ...container.globalBuffer(buffer), kind: 'global-buffer', buffer, role };
    }),
    { ...table(columnTableStart, columnCount), kind: 'column-offset-table' },
    { ...table(globalTableStart, globalBufferCount), kind: 'global-buffer-offset-table' },
    { start: size - FOOTER_BYTES, end: size, kind: 'footer' },
  ];
  const described = columns.map(async (column) => ({
    pages: await Promise.all(
      column.pages.map(async (page, index) => ({
        ...(await describePage(page, column.index, index)),
        rows: page.rows,
        priority: page.priority,
      })),
    ),
  }));
  return { regions, columns: await Promise.all(described) };
}
