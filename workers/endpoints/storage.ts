import type { ColumnDescription, FileDescription, PageDescription } from '../../engine/inspect/file/description.ts';
import { describeFile } from '../../engine/inspect/file/inspect-file.ts';
import { openStoredFile } from '../../engine/inspect/file/stored-file.ts';
import { locateCell } from '../../engine/inspect/locate-cell.ts';
import type { PageFocus } from '../../engine/inspect/page/content.ts';
import { inspectPage, openPage, type PageAddress, tableRowsOf } from '../../engine/inspect/page/inspect-page.ts';
import { zoneMapsOf } from '../../engine/inspect/page/zone-maps.ts';
import { type ColumnSize, type ColumnSizes, inspectColumns } from '../../engine/inspect/table/column-sizes.ts';
import { fragmentIndexOf, inspectDeletions, physicalRowTexts } from '../../engine/inspect/table/deleted-rows.ts';
import { type Finding, findingsInColumns } from '../../engine/inspect/table/findings.ts';
import { formatName, inspectTable } from '../../engine/inspect/table/overview.ts';
import { measurePlainBytes } from '../../engine/inspect/table/plain-sizes.ts';
import { mapAhead } from '../../engine/table/read-ahead.ts';
import { type Call, transferCopy } from '../call.ts';

const MEASURED_AT_ONCE = 4;

export type Sizes = ColumnSizes & { findings: Finding[] };
export type MapPage = Pick<PageDescription, 'family' | 'fragmentRows' | 'rows' | 'bytes'>;
export type MapColumn = Omit<ColumnDescription, 'pages'> & { pages: MapPage[] };
/** A file without its encoding trees, and the path under which the trace knows it. */
export type FileMap = Omit<FileDescription, 'columns'> & { columns: MapColumn[]; tracedPath: string };

export function overview({ dataset }: Call) {
  return inspectTable(dataset.snapshot);
}

export async function columnSizes({ dataset, signal, progress }: Call<Sizes>, maxFiles?: number): Promise<Sizes> {
  const withFindings = (sizes: ColumnSizes) => ({ ...sizes, findings: findingsInColumns(sizes) });
  const onProgress = (sizes: ColumnSizes) => progress(withFindings(sizes));
  return withFindings(await inspectColumns(dataset.snapshot, { signal, maxFiles, onProgress }));
}

/** Arrow bytes for each value, by column name. */
export async function measureValues({ dataset, signal }: Call, columns: ColumnSize[]): Promise<Map<string, number>> {
  const measured = new Map<string, number>();
  const measure = async (column: ColumnSize) => {
    const bytes = await measurePlainBytes(dataset.snapshot, column, { signal });
    if (bytes !== undefined) measured.set(column.name, bytes / column.values);
  };
  for await (const _ of mapAhead(columns, MEASURED_AT_ONCE, measure));
  return measured;
}

export function fragment({ dataset: { snapshot } }: Call, id: number) {
  const index = fragmentIndexOf(snapshot, id);
  const { physicalRows, deletedRows, files, deletions } = snapshot.fragments[index];
  return {
    physicalRows,
    deletedRows,
    firstOffset: snapshot.fragmentStarts[index],
    deletionKind: deletions?.kind,
    files: files.map(({ path, bytes, fieldIds, majorVersion, minorVersion }) => ({
      path,
      bytes,
      fieldIds,
      format: formatName(majorVersion, minorVersion),
    })),
  };
}

export function deletions({ dataset: { snapshot }, signal }: Call, id: number, offset: number, limit: number) {
  return inspectDeletions(snapshot, snapshot.fragments[fragmentIndexOf(snapshot, id)], { offset, limit, signal });
}

export function rowTexts({ dataset: { snapshot }, signal }: Call, id: number, rows: number[], columns: string[]) {
  const fields = snapshot.fields.filter(({ name }) => columns.includes(name));
  return physicalRowTexts(snapshot, snapshot.fragments[fragmentIndexOf(snapshot, id)], fields, rows, { signal });
}

export async function fileMap({ dataset: { snapshot }, signal }: Call, path: string): Promise<FileMap> {
  const stored = await openStoredFile(snapshot, path, { signal });
  const file = await describeFile(snapshot, stored);
  const columns = file.columns.map((column) => ({
    ...column,
    pages: column.pages.map(({ family, fragmentRows, rows, bytes }) => ({ family, fragmentRows, rows, bytes })),
  }));
  return { ...file, columns, tracedPath: stored.reader.file.path };
}

export async function fileBytes({ dataset, signal }: Call, path: string, start: number, end: number) {
  const { reader, context } = await openStoredFile(dataset.snapshot, path, { signal });
  return transferCopy(await reader.file.read(start, Math.min(end, reader.file.size), context));
}

/** From metadata alone. */
export async function pageOutline({ dataset, signal }: Call, address: PageAddress) {
  const { file, column, page } = await openPage(dataset.snapshot, address, { signal });
  return {
    fragmentId: file.fragmentId,
    format: file.format,
    column: { ...column, pages: column.pages.length },
    page: { ...page, blobs: undefined },
  };
}

export async function pageRows({ dataset: { snapshot }, signal }: Call, address: PageAddress) {
  return tableRowsOf(snapshot, await openPage(snapshot, address, { signal }));
}

export async function pageZones({ dataset: { snapshot }, signal }: Call, address: PageAddress) {
  const { stored, page } = await openPage(snapshot, address, { signal });
  return zoneMapsOf(snapshot, stored, address.column, page.fragmentRows);
}

export function pageContent({ dataset, signal }: Call, address: PageAddress, focus: PageFocus) {
  return inspectPage(dataset.snapshot, address, { ...focus, signal });
}

export function locate({ dataset, signal }: Call, offset: number, column: string) {
  return locateCell(dataset.snapshot, offset, column, { signal });
}
