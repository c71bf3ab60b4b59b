export { type Dataset, openDataset, type ScanOptions, type TakeOptions } from './dataset.ts';
export { LanceError, type LanceErrorCode } from './errors.ts';
export { MemoryStore } from './io/memory-store.ts';
export { openStore } from './io/open-store.ts';
export type { FileSink, ListEntry, Listing, Store, WritableStore } from './io/store.ts';
export type { CredentialProvider, Credentials, StoreAccess } from './io/store-access.ts';
export type { Fragment, FragmentFile } from './table/fragment.ts';
export type { OpenOptions } from './table/open-snapshot.ts';
