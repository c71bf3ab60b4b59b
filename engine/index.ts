export {
  type AddColumnCommit,
  type AddColumnOptions,
  type AddColumnTask,
  type ColumnFile,
  type ColumnFileTask,
  type ColumnPart,
  resumeAddColumn,
  startAddColumn,
} from './adding-columns.ts';
export * from './compacting.ts';
export {
  type CountOptions,
  type Dataset,
  type NearestOptions,
  openDataset,
  type ScanOptions,
  type TakeOptions,
} from './dataset.ts';
export { LanceError, type LanceErrorCode } from './errors.ts';
export * from './importing.ts';
export type {
  ColumnDescription,
  EncodingNode,
  FileDescription,
  PageDescription,
  Region,
  RegionKind,
} from './inspect/file/description.ts';
export type { CellLocation } from './inspect/locate-cell.ts';
export type { PageAddress, PlacedContent } from './inspect/page/inspect-page.ts';
export type { Comparison } from './inspect/table/compare.ts';
export type { VersionSummary } from './inspect/table/history.ts';
export type { StorageDescription } from './inspect/table/overview.ts';
export { MemoryStore } from './io/memory-store.ts';
export { openStore } from './io/open-store.ts';
export type { FileSink, ListEntry, Listing, Store, WritableStore } from './io/store.ts';
export type { CredentialProvider, Credentials, StoreAccess } from './io/store-access.ts';
export { type ListTablesOptions, listTables, type TableEntry, type TablePage } from './list-tables.ts';
export type { BlobKind, BlobReadOptions, LanceBlob } from './table/blobs/blob.ts';
export type { Fragment, FragmentFile } from './table/fragment.ts';
export type { OpenOptions } from './table/open-snapshot.ts';
export type { VersionList } from './table/versions/list-versions.ts';
export type { Branch, Tag } from './table/versions/refs.ts';
export * from './writing.ts';
