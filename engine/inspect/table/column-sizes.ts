// Bytes by column and encoding, added up from the metadata of some or all data files.
import type { Fragment, FragmentFile } from '../../table/fragment.ts';
import { mapAhead } from '../../table/read-ahead.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import type { EncodingFamily, FileDescription } from '../file/description.ts';
import { describeFile } from '../file/inspect-file.ts';
import { sizeOf, totalSize } from '../file/regions.ts';
import { type InspectOptions, openFragmentFile } from '../file/stored-file.ts';

const DEFAULT_MAX_FILES = 200;
const FILES_AT_ONCE = 16;
const REPORT_INTERVAL_MS = 150;

export interface ColumnSize {
  name: string;
  topLevelName: string;
  logicalType: string;
  isDead: boolean;
  bytes: number;
  bytesByFamily: Partial<Record<EncodingFamily, number>>;
  pages: number;
  values: number;
  /** Absent where only decoding can tell. */
  plainBytes?: number;
  /** Its largest page among the files read. */
  example?: { file: string; column: number; page: number; bytes: number };
}

export interface ColumnSizes {
  /** Largest first. With files unread, the figures are scaled up from the rest. */
  columns: ColumnSize[];
  metadataBytes: number;
  paddingBytes: number;
  filesRead: number;
  fileCount: number;
  /** Files whose metadata could not be read: how many, and why for the first. */
  failures?: { count: number; file: string; message: string };
}

export interface ColumnSizeOptions extends InspectOptions {
  /** 200 by default. */
  maxFiles?: number;
  onProgress?(sizes: ColumnSizes): void;
}

/** Files that hold the same fields. The ones that were read stand for the others. */
interface Group {
  files: { fragment: Fragment; file: FragmentFile; weight: number }[];
  weight: number;
  readWeight: number;
  sums: Pick<ColumnSizes, 'metadataBytes' | 'paddingBytes'> & { columns: Map<string, ColumnSize> };
}

function groupsOf({ fragments, dataBytes }: Snapshot): Group[] {
  const groups = new Map<string, Group>();
  for (const fragment of fragments) {
    for (const file of fragment.files) {
      const key = file.fieldIds.join();
      const sums = () => ({ metadataBytes: 0, paddingBytes: 0, columns: new Map() });
      const group: Group = groups.get(key) ?? { files: [], weight: 0, readWeight: 0, sums: sums() };
      const weight = Math.max(1, dataBytes === undefined ? fragment.physicalRows : file.bytes);
      groups.set(key, group);
      group.files.push({ fragment, file, weight });
      group.weight += weight;
    }
  }
  return [...groups.values()];
}

/** Files in a fixed shuffle that favours the large, so that any first few are a fair sample. Each group starts early. */
function readingOrder(groups: Group[]) {
  const goldenRatio = (Math.sqrt(5) - 1) / 2;
  const entries = groups.flatMap((group) => {
    const ranked = group.files.map((entry, i) => ({
      ...entry,
      group,
      rank: (((i + 1) * goldenRatio) % 1) / entry.weight,
    }));
    ranked.reduce((first, entry) => (entry.rank < first.rank ? entry : first)).rank = -group.weight;
    return ranked;
  });
  return entries.sort((a, b) => a.rank - b.rank);
}

function addColumn(sums: Map<string, ColumnSize>, part: ColumnSize, scale = 1): void {
  const key = `${part.isDead} ${part.name}`;
  const sum = sums.get(key) ?? { ...part, bytes: 0, bytesByFamily: {}, pages: 0, values: 0, plainBytes: 0 };
  sums.set(key, sum);
  for (const figure of ['bytes', 'pages', 'values'] as const) sum[figure] += part[figure] * scale;
  for (const [family, bytes] of Object.entries(part.bytesByFamily) as [EncodingFamily, number][])
    sum.bytesByFamily[family] = (sum.bytesByFamily[family] ?? 0) + bytes * scale;
  sum.plainBytes =
    sum.plainBytes === undefined || part.plainBytes === undefined
      ? undefined
      : sum.plainBytes + part.plainBytes * scale;
  if ((part.example?.bytes ?? -1) > (sum.example?.bytes ?? -1)) sum.example = part.example;
}

function addFile({ sums }: Group, { path, columns, regions }: FileDescription): void {
  for (const { index, name, topLevelName, logicalType, isDead, pages } of columns) {
    for (const [page, { bytes, buffers, blobs, valueCount, plainBytes, family }] of pages.entries()) {
      const bytesByFamily: ColumnSize['bytesByFamily'] = { [family]: totalSize(blobs ?? []) };
      for (const buffer of buffers) bytesByFamily[buffer.family] = (bytesByFamily[buffer.family] ?? 0) + sizeOf(buffer);
      const example = { file: path, column: index, page, bytes };
      const figures = { bytes, bytesByFamily, pages: 1, values: valueCount, plainBytes };
      addColumn(sums.columns, { name, topLevelName, logicalType, isDead, ...figures, example });
    }
  }
  for (const region of regions) {
    if (region.kind === 'padding' || region.kind === 'unreferenced') sums.paddingBytes += sizeOf(region);
    else if (region.page === undefined) sums.metadataBytes += sizeOf(region);
  }
}

function estimate(groups: Group[]): Pick<ColumnSizes, 'columns' | 'metadataBytes' | 'paddingBytes'> {
  const columns = new Map<string, ColumnSize>();
  let metadataBytes = 0;
  let paddingBytes = 0;
  for (const { sums, weight, readWeight } of groups.filter((group) => group.readWeight > 0)) {
    const scale = weight / readWeight;
    for (const column of sums.columns.values()) addColumn(columns, column, scale);
    metadataBytes += sums.metadataBytes * scale;
    paddingBytes += sums.paddingBytes * scale;
  }
  return { columns: [...columns.values()].sort((a, b) => b.bytes - a.bytes), metadataBytes, paddingBytes };
}

export async function inspectColumns(snapshot: Snapshot, options: ColumnSizeOptions = {}): Promise<ColumnSizes> {
  const { maxFiles = DEFAULT_MAX_FILES, onProgress, signal } = options;
  const groups = groupsOf(snapshot);
  const order = readingOrder(groups);
  const reads = mapAhead(order.slice(0, maxFiles), FILES_AT_ONCE, async (entry) => {
    const described = openFragmentFile(snapshot, entry.fragment, entry.file, options).then((stored) =>
      describeFile(snapshot, stored),
    );
    return { ...entry, result: await described.catch((error: Error) => error) };
  });
  let filesRead = 0;
  let failures: ColumnSizes['failures'];
  let reportedAt = Number.NEGATIVE_INFINITY;
  const report = () => ({ ...estimate(groups), filesRead, fileCount: order.length, failures });
  for await (const { group, weight, file, result } of reads) {
    signal?.throwIfAborted();
    if (result instanceof Error) {
      failures = { file: file.path, message: result.message, ...failures, count: (failures?.count ?? 0) + 1 };
      continue;
    }
    addFile(group, result);
    group.readWeight += weight;
    filesRead++;
    if (!onProgress || performance.now() - reportedAt < REPORT_INTERVAL_MS) continue;
    onProgress(report());
    reportedAt = performance.now();
  }
  return report();
}
