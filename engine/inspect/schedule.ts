// What the real schedulers ask for when they are given some rows.
import type { RowRange } from '../arrow/array-data.ts';
import type { LanceField } from '../arrow/field.ts';
import { countRows, firstIndex, splitRanges } from '../arrow/ranges.ts';
import { sum } from '../arrow/sum.ts';
import { invalid, LanceError } from '../errors.ts';
import { openDataFile } from '../file/open-file.ts';
import { someField } from '../file/read-types.ts';
import { isPackedStruct } from '../file/schema.ts';
import { FileHandle, type ReadContext } from '../io/file-handle.ts';
import type { ByteRange } from '../io/merge-reads.ts';
import { ObjectCache } from '../io/object-cache.ts';
import { RangeCache } from '../io/range-cache.ts';
import type { TracedDecode } from '../io/trace.ts';
import { asWritten } from '../table/as-written.ts';
import { toPhysicalRanges } from '../table/deletions.ts';
import type { Fragment } from '../table/fragment.ts';
import type { FieldSource } from '../table/fragment-reader.ts';
import type { Snapshot } from '../table/snapshot.ts';
import type { EncodingFamily, FileDescription } from './file/description.ts';
import { describeFile } from './file/inspect-file.ts';
import { type InspectOptions, openFragmentFile, type StoredFile } from './file/stored-file.ts';

const MAX_FRAGMENTS = 64;
const MAX_BYTES = 128 * 2 ** 20;
const MAX_ROWS = 2 ** 20;
const OWN_CACHE_BYTES = 16 * 2 ** 20;

/** One page that a read needs. */
export interface ScheduledPage {
  /** The first row that waits for it. The queue serves the lowest first. */
  priority: number;
  fragmentId: number;
  file: string;
  column: number;
  name: string;
  page: number;
  family: EncodingFamily;
  /** Counted from the page's first row. */
  rows: RowRange[];
  /** In the order asked for: indexes first, then what they point at. */
  reads: (ByteRange & { role: string })[];
}

export interface ScheduleOptions extends InspectOptions {
  /** Fetches everything again, whatever the dataset's cache holds. */
  cold?: boolean;
  /** Decodes too, which the trace then times. */
  decode?: boolean;
  /** Called once the files are described, so that what follows in the trace is the read alone. */
  onStart?(): void;
}

/** A file that notes each read before neighbours are merged, and makes no guesses. */
class NotedFile extends FileHandle {
  reads: ByteRange[] = [];

  override async read(start: number, end: number, context: ReadContext): Promise<Uint8Array> {
    return (await this.readMany([{ start, end }], context))[0];
  }

  override readMany(ranges: readonly ByteRange[], context: ReadContext): Promise<Uint8Array[]> {
    for (const { start, end } of ranges) if (start < end) this.reads.push({ start, end });
    return new FileHandle(this.io, this.store, this.path, this.size).readMany(ranges, context);
  }

  override prefetch(): void {}
}

function assignReads(pages: Map<string, ScheduledPage>, reads: ByteRange[], { regions }: FileDescription): void {
  for (const read of reads) {
    const { column, page, role, kind } = regions[firstIndex(regions.length, (i) => regions[i].end > read.start)];
    pages.get(`${column}/${page}`)?.reads.push({ ...read, role: role ?? kind });
  }
}

interface FilePart {
  fragment: Fragment;
  sources: FieldSource[];
  ranges: RowRange[];
  priority: number;
}

async function scheduleFile(
  snapshot: Snapshot,
  part: FilePart & { stored: StoredFile; description: FileDescription },
  options: ScheduleOptions,
): Promise<ScheduledPage[]> {
  const { fragment, sources, ranges, priority, stored, description } = part;
  const { signal, cold, decode } = options;

  const { queue, ranges: sharedRanges } = snapshot.io;
  // With page indexes out of the shared cache, their reads show too.
  const objects = new ObjectCache(OWN_CACHE_BYTES);
  const io = { queue, objects, ranges: cold ? new RangeCache(queue, OWN_CACHE_BYTES) : sharedRanges };
  const { store, path, size } = stored.reader.file;
  const file = new NotedFile(io, store, path, size);
  const reader = await openDataFile(file, { signal, priority }, undefined, snapshot.manifest);
  file.reads = [];
  const pages = new Map<string, ScheduledPage>();
  const onPage: ReadContext['onPage'] = ({ column, page, ranges: rows, priority }) => {
    const { name, pages: described } = description.columns[column];
    const place = { fragmentId: fragment.id, file: description.path, column, name, page };
    pages.set(`${column}/${page}`, { priority, ...place, family: described[page].family, rows, reads: [] });
  };
  await Promise.all(
    sources.map(async ({ field, columns }) => {
      const label = field.name;
      const written =
        reader.format !== '0.1' && someField(field, isPackedStruct) ? asWritten(field, reader) : undefined;
      const job = await reader.schedule(written?.field ?? field, columns, ranges, {
        signal,
        priority,
        label,
        keep: true,
        onPage,
      });
      if (!decode) return;
      const startedAt = performance.now();
      const rows = countRows(ranges);
      await snapshot.decode(job, rows);
      queue.trace.add<TracedDecode>({
        id: 0,
        kind: 'decode',
        label,
        priority,
        rows,
        startedAt,
        endedAt: performance.now(),
      });
    }),
  );
  assignReads(pages, file.reads, description);
  return [...pages.values()];
}

function tooLarge(what: string): LanceError {
  return new LanceError('limit', `This read would take ${what}, too many to lay out. Ask for fewer rows or columns.`);
}

/** Runs the schedulers for ordered ranges of the table's rows, and lists the pages they visit in row-major order. */
export async function scheduleRead(
  snapshot: Snapshot,
  fields: readonly LanceField[],
  ranges: RowRange[],
  options: ScheduleOptions = {},
): Promise<ScheduledPage[]> {
  const { rowCount, fragments, fragmentStarts } = snapshot;
  if (!ranges.every(({ start, end }) => Number.isInteger(start) && start >= 0 && end <= rowCount))
    throw invalid(`The table has ${rowCount} rows. Give whole numbers below that.`);
  if (countRows(ranges) > MAX_ROWS) throw tooLarge(`over ${MAX_ROWS} rows`);
  const split = splitRanges(ranges, fragmentStarts);
  if (split.length > MAX_FRAGMENTS) throw tooLarge(`${split.length} fragments`);
  let bytes = 0;
  const parts = await Promise.all(
    split.map(async ({ index, ranges: live }): Promise<FilePart[]> => {
      const fragment = fragments[index];
      const reader = snapshot.reader(fragment);
      const { deleted, storedBytes } = await reader.prepare(fields, { signal: options.signal });
      bytes += (sum(storedBytes) * countRows(live)) / fragment.physicalRows;
      const sources = fields.flatMap((field) => reader.sourcesOf(field));
      const common = {
        fragment,
        ranges: toPhysicalRanges(deleted, live),
        priority: fragmentStarts[index] + live[0].start,
      };
      return fragment.files.map((file) => ({ ...common, sources: sources.filter((source) => source.file === file) }));
    }),
  );
  if (bytes > MAX_BYTES && countRows(ranges) > 1) throw tooLarge(`about ${Math.round(bytes / 1e6)} MB`);
  const needed = parts.flat().filter(({ sources }) => sources.length > 0);
  const described = await Promise.all(
    needed.map(async (part) => {
      const stored = await openFragmentFile(snapshot, part.fragment, part.sources[0].file, options);
      return { ...part, stored, description: await describeFile(snapshot, stored) };
    }),
  );
  options.onStart?.();
  const pages = await Promise.all(described.map((part) => scheduleFile(snapshot, part, options)));
  return pages.flat().sort((a, b) => a.priority - b.priority);
}
