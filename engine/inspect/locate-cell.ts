import { partAt } from '../arrow/ranges.ts';
import type { ByteRange } from '../io/merge-reads.ts';
import { toPhysicalRanges } from '../table/deletions.ts';
import { project } from '../table/projection.ts';
import type { Snapshot } from '../table/snapshot.ts';
import type { InspectOptions } from './file/stored-file.ts';
import { inspectPage, type PageAddress } from './page/inspect-page.ts';
import { type ScheduledPage, scheduleRead } from './schedule.ts';

export interface CellPlace extends PageAddress {
  /** The path to the stored field, with dots. */
  name: string;
  /** The cell's first row in the page. */
  row: number;
  chunk?: number;
  /** The smallest stretch of the file that holds the value. Absent where the metadata alone gives it. */
  bytes?: ByteRange;
  /** All that a cold read of the cell fetches from the page. */
  reads: ScheduledPage['reads'];
}

export interface CellLocation {
  fragmentId: number;
  /** In the fragment's files, deleted rows included. */
  fragmentRow: number;
  /** One for each page that holds a part of the value. None for a column that was added as all nulls. */
  places: CellPlace[];
}

async function placeOf(snapshot: Snapshot, scheduled: ScheduledPage, options: InspectOptions): Promise<CellPlace> {
  const { file, column, page, name, reads, rows } = scheduled;
  const [{ start: row, end }] = rows;
  const content = await inspectPage(snapshot, { file, column, page }, { row, signal: options.signal });
  const own = content.entries
    .filter((entry) => entry.row >= row && entry.row < end)
    .flatMap(({ bytes }) => bytes ?? []);
  const last = reads.at(-1);
  const { chunks } = content;
  // A value that goes on past the listed entries lies somewhere in the last read.
  const isWhole =
    !content.isCut && end <= content.rows.end && !(chunks && last && last.end > chunks.byteStarts[chunks.current + 1]);
  const held = isWhole && own.length > 0 ? own : last ? [last] : [];
  const bytes = held[0] && { start: held[0].start, end: held[held.length - 1].end };
  return { file, column, page, name, row, chunk: chunks?.current, bytes, reads };
}

/** Where the value of `column` in the live row at `offset` is stored. */
export async function locateCell(
  snapshot: Snapshot,
  offset: number,
  column: string,
  options: InspectOptions = {},
): Promise<CellLocation> {
  const [{ source }] = project(snapshot.fields, [column]);
  const pages = await scheduleRead(snapshot, [source], [{ start: offset, end: offset + 1 }], {
    signal: options.signal,
  });
  const index = partAt(snapshot.fragmentStarts, offset);
  const fragment = snapshot.fragments[index];
  const live = offset - snapshot.fragmentStarts[index];
  const deleted = await snapshot.reader(fragment).deletedRows(options.signal);
  return {
    fragmentId: fragment.id,
    fragmentRow: toPhysicalRanges(deleted, [{ start: live, end: live + 1 }])[0].start,
    places: await Promise.all(
      pages.sort((a, b) => a.column - b.column).map((page) => placeOf(snapshot, page, options)),
    ),
  };
}
