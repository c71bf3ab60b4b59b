import { FEATURES, hasFeature } from '../../table/feature-flags.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { type ColumnSizeOptions, type ColumnSizes, inspectColumns } from './column-sizes.ts';
import { type Finding, findingsInColumns, findingsInManifest } from './findings.ts';
import { type FragmentSizes, fragmentSizes, type IndexDescription, inspectIndices } from './fragments.ts';

/** What is known without opening a data file. */
export interface TableOverview {
  fragments: FragmentSizes;
  fileCount: number;
  /** The file formats in use, such as "2.2". */
  formats: string[];
  indices: IndexDescription[];
  features: string[];
  schemaMetadata: Record<string, string>;
  tableMetadata: Record<string, string>;
  config: Record<string, string>;
  findings: Finding[];
}

export type StorageDescription = TableOverview & ColumnSizes;

export function formatName(major: number, minor: number): string {
  if (major > 0) return `${major}.${minor}`;
  return minor === 3 ? '2.0' : '0.1';
}

export async function inspectTable(snapshot: Snapshot): Promise<TableOverview> {
  const { readerFeatureFlags, writerFeatureFlags, tableMetadata, config } = snapshot.manifest.message;
  const files = snapshot.fragments.flatMap((fragment) => fragment.files);
  const indices = await inspectIndices(snapshot);
  return {
    fragments: fragmentSizes(snapshot.fragments),
    fileCount: files.length,
    formats: [...new Set(files.map((file) => formatName(file.majorVersion, file.minorVersion)))].sort(),
    indices,
    features: FEATURES.filter((feature) => hasFeature(readerFeatureFlags | writerFeatureFlags, feature)),
    schemaMetadata: { ...snapshot.metadata },
    tableMetadata: { ...tableMetadata },
    config: { ...config },
    findings: findingsInManifest(snapshot, indices),
  };
}

/** The manifest's overview together with the column sizes, which take the metadata of up to `maxFiles` files. */
export async function inspectStorage(snapshot: Snapshot, options: ColumnSizeOptions = {}): Promise<StorageDescription> {
  const [table, sizes] = await Promise.all([inspectTable(snapshot), inspectColumns(snapshot, options)]);
  return { ...table, ...sizes, findings: [...table.findings, ...findingsInColumns(sizes)] };
}
