export interface StoreOptions {
  signal?: AbortSignal;
}

export interface ListEntry {
  /** One path segment, without a trailing slash. */
  name: string;
  isDirectory: boolean;
  size?: number;
}

export interface Listing {
  entries: ListEntry[];
  /** Pass it as `pageToken` for the next page. */
  nextPageToken?: string;
}

/**
 * The files under one root. Paths are relative, separated by `/` and not URL-encoded.
 * A missing file rejects with a `not-found` LanceError. The caller owns the bytes that it gets.
 */
export interface Store {
  /** For display and for error texts; never holds a credential. */
  readonly location: string;
  /** Whether a request costs a network round trip, which makes it worth reading more at once. */
  readonly remote?: boolean;
  /** Whether the host has been seen to answer a request for part of a file with all of it. */
  ignoresRange?(): boolean;
  /** Exactly the bytes from `start` up to `end`. A file that ends sooner is `corrupt`. */
  read(path: string, start: number, end: number, options?: StoreOptions): Promise<Uint8Array>;
  /** A whole file, in one round trip. One over `maxBytes` is a `limit` error. */
  readAll(path: string, options?: StoreOptions & { maxBytes?: number }): Promise<Uint8Array>;
  size(path: string, options?: StoreOptions): Promise<number>;
  /** The direct children of a directory ('' is the root), none if it is missing. Undefined if the host cannot list. */
  list?(directory: string, options?: StoreOptions & { pageToken?: string }): Promise<Listing | undefined>;
}

/** A file being written. It may be left incomplete by a crash, so nothing refers to it before `close` resolves. */
export interface FileSink {
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
  /** Stops writing and removes the file. */
  abort(): Promise<void>;
}

export interface WritableStore extends Store {
  create(path: string): Promise<FileSink>;
  /** Replaces a small file in one step: a reader sees the old bytes or the new ones. */
  put(path: string, bytes: Uint8Array): Promise<void>;
  /** As `put`, but resolves to false and changes nothing if the file exists. Commits rest on this. */
  putIfAbsent(path: string, bytes: Uint8Array): Promise<boolean>;
  /** Removes a file; a missing one is no error. */
  delete(path: string): Promise<void>;
}

export function isWritable(store: Store): store is WritableStore {
  return 'putIfAbsent' in store;
}
