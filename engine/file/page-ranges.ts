import type { RowRange } from '../arrow/array-data.ts';
import { countRows, splitRanges } from '../arrow/ranges.ts';
import { corrupt, locateError } from '../errors.ts';
import type { FileHandle, ReadContext } from '../io/file-handle.ts';
import type { Column, Page } from './container.ts';

/** The rows that a read wants from one page. */
export interface PageRead {
  file: FileHandle;
  page: Page;
  /** Unique within the file; names what the cache keeps of the page. */
  key: string;
  ranges: RowRange[];
  context: ReadContext;
}

/**
 * Schedules each page that holds some of the rows. A page's priority is the first row that it serves,
 * so the queue interleaves all columns in row-major order.
 */
export async function schedulePages<Plan>(
  file: FileHandle,
  column: Column,
  ranges: RowRange[],
  context: ReadContext,
  schedulePage: (read: PageRead) => Promise<Plan>,
): Promise<Plan[]> {
  const length = column.pageStarts[column.pages.length];
  if ((ranges.at(-1)?.end ?? 0) > length)
    throw corrupt(`column ${column.index} has only ${length} rows`, { file: file.path });
  let { priority } = context;
  return Promise.all(
    splitRanges(ranges, column.pageStarts).map(({ index, ranges: wanted }) => {
      const page = column.pages[index];
      const read = { file, page, key: `${column.index}/${index}`, ranges: wanted, context: { ...context, priority } };
      context.onPage?.({ column: column.index, page: index, ranges: wanted, priority });
      priority += countRows(wanted);
      return schedulePage(read).catch((error) => {
        throw context.signal?.aborted ? error : locateError(error, { file: file.path, offset: page.buffers[0]?.start });
      });
    }),
  );
}

/** How far rows may lie from where even sizes would put them: this share of the way from the page's nearer end. */
const DRIFT_SHARE = 0.05;
const MAX_DRIFT = 16 * 1024;
const MAX_GUESS = 512 * 1024;

/**
 * Finding rows in a page first needs its index. On a remote store this fetches, along with the index,
 * the bytes where the rows would lie if all were of one size and `margin` around them, which usually saves a round trip.
 */
export function prefetchLikelyBytes(
  { file, page, ranges, context }: PageRead,
  bufferIndex: number,
  margin: number,
): void {
  const first = ranges[0].start;
  const last = ranges[ranges.length - 1].end;
  if (!file.store.remote || last - first > 2 * countRows(ranges)) return;
  const buffer = page.buffers[bufferIndex];
  const positionOf = (row: number) => buffer.start + Math.floor(((buffer.end - buffer.start) * row) / page.rows);
  const [from, to] = [positionOf(first), positionOf(last)];
  const slack = Math.ceil(margin + Math.min(MAX_DRIFT, Math.min(to - buffer.start, buffer.end - from) * DRIFT_SHARE));
  const start = Math.max(buffer.start, from - slack);
  const end = Math.min(buffer.end, to + slack);
  if (end - start <= MAX_GUESS) file.prefetch(start, end, context);
}
