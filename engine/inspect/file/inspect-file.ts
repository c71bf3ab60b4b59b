import { isList } from '../../arrow/field.ts';
import { startsOf } from '../../arrow/ranges.ts';
import { sumOf } from '../../arrow/sum.ts';
import { locateError } from '../../errors.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import type { ColumnDescription, FileDescription, FileParts, Region } from './description.ts';
import { partsOf } from './parts.ts';
import { tile, totalSize } from './regions.ts';
import { type InspectOptions, nameOf, openStoredFile, type StoredFile } from './stored-file.ts';

/** Roughly what a description holds in memory for each of these. */
const BYTES_PER_REGION = 120;
const BYTES_PER_PAGE = 1500;

/** Where pages of list items start among the rows: as the writer noted it, or else by their share of the items. */
function rowStartsOfItems(pages: FileParts['columns'][number]['pages'], starts: Float64Array, rows: number): number[] {
  const isNoted = pages.every(({ priority }, i) => priority < rows && (i === 0 || priority > pages[i - 1].priority));
  const share = rows / Math.max(1, starts[pages.length]);
  return [...pages.map(({ priority }, i) => (isNoted ? priority : Math.floor(starts[i] * share))), rows];
}

function describeColumn(stored: StoredFile, index: number, { pages }: FileParts['columns'][number]): ColumnDescription {
  const { rows, format } = stored.reader;
  const owner = stored.ownerOf(index);
  const starts = startsOf(pages.map((page) => page.rows));
  const isUnderList = !owner.isOwn || owner.path.slice(0, -1).some(isList);
  const holdsItems = starts[pages.length] !== rows || (isUnderList && (format === '2.0' || format === '0.1'));
  const rowStarts = holdsItems ? rowStartsOfItems(pages, starts, rows) : starts;
  const described = pages.map(({ priority: _, ...page }, i) => {
    const blobBytes = totalSize(page.blobs ?? []);
    return {
      ...page,
      firstRow: starts[i],
      fragmentRows: { start: rowStarts[i], end: rowStarts[i + 1] },
      bytes: totalSize(page.buffers) + blobBytes,
      plainBytes: page.plainBytes === undefined ? undefined : page.plainBytes + blobBytes,
    };
  });
  return {
    index,
    name: owner.isOwn ? nameOf(owner) : `${nameOf(owner)} (bytes)`,
    topLevelName: owner.path[0].name,
    logicalType: owner.field.logicalType,
    isDead: owner.isDead,
    holdsItems,
    bytes: sumOf(described, (page) => page.bytes),
    pages: described,
  };
}

function pageRegions({ index: column, pages }: ColumnDescription): Region[] {
  return pages.flatMap(({ buffers, blobs = [] }, page) => [
    ...buffers.map((range, buffer): Region => ({ ...range, kind: 'page-buffer', column, page, buffer })),
    ...blobs.map((range): Region => ({ ...range, kind: 'blob', family: 'variable', column, page })),
  ]);
}

async function describe(stored: StoredFile): Promise<FileDescription> {
  const { file, fragment, reader } = stored;
  const parts = await partsOf(stored);
  const columns = parts.columns.map((column, index) => describeColumn(stored, index, column));
  const { size } = reader.file;
  const regions = tile([...parts.regions, ...columns.flatMap(pageRegions)], size);
  return {
    path: file.path,
    fragmentId: fragment.id,
    format: reader.format,
    bytes: size,
    rows: reader.rows,
    regions,
    columns,
  };
}

/** The result is shared with the cache, so do not change it. */
export function describeFile(snapshot: Snapshot, stored: StoredFile): Promise<FileDescription> {
  return stored.reader.file.cached<FileDescription>(
    `description ${snapshot.manifest.path}`,
    stored.context,
    (context) =>
      describe({ ...stored, context }).catch((error) => {
        throw context.signal?.aborted ? error : locateError(error, { file: stored.reader.file.path });
      }),
    ({ regions, columns }) =>
      regions.length * BYTES_PER_REGION + sumOf(columns, ({ pages }) => pages.length) * BYTES_PER_PAGE,
  );
}

/** Accounts for every byte of a data file. `path` is as in the manifest. */
export async function inspectFile(
  snapshot: Snapshot,
  path: string,
  options: InspectOptions = {},
): Promise<FileDescription> {
  return structuredClone(await describeFile(snapshot, await openStoredFile(snapshot, path, options)));
}
