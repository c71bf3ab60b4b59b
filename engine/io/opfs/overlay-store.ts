import { isNotFound } from '../../errors.ts';
import type { FileSink, Store, StoreOptions, WritableStore } from '../store.ts';

/** Files in these folders never change, and their names are unique. Versions and tags are the copy's own. */
const SHARED_FOLDER = /^(data|_blobs|_deletions|_indices|_transactions)\//;
const MAX_REMEMBERED_PATHS = 10_000;

/**
 * A copy that holds only what was written to it, and reads every other file from its source.
 * It lists and deletes only its own files, so nothing can touch the source.
 */
export class OverlayStore implements WritableStore {
  readonly location: string;
  /** Paths that the copy is known to lack, which saves looking for each range of a large file. */
  readonly #inSource = new Set<string>();

  constructor(
    readonly own: WritableStore,
    /** Called whenever a file of the source is needed. */
    readonly source: () => Promise<Store>,
    readonly remote = false,
  ) {
    this.location = own.location;
  }

  read(path: string, start: number, end: number, options?: StoreOptions) {
    return this.#from(path, (store) => store.read(path, start, end, options));
  }

  readAll(path: string, options?: StoreOptions & { maxBytes?: number }) {
    return this.#from(path, (store) => store.readAll(path, options));
  }

  size(path: string, options?: StoreOptions) {
    return this.#from(path, (store) => store.size(path, options));
  }

  async list(directory: string, options?: StoreOptions) {
    return this.own.list?.(directory, options);
  }

  create(path: string): Promise<FileSink> {
    return this.own.create(path);
  }

  put(path: string, bytes: Uint8Array) {
    return this.own.put(path, bytes);
  }

  putIfAbsent(path: string, bytes: Uint8Array) {
    return this.own.putIfAbsent(path, bytes);
  }

  delete(path: string) {
    return this.own.delete(path);
  }

  async #from<T>(path: string, use: (store: Store) => Promise<T>): Promise<T> {
    try {
      if (!this.#inSource.has(path)) return await use(this.own);
    } catch (error) {
      if (!isNotFound(error) || !SHARED_FOLDER.test(path)) throw error;
    }
    const result = await use(await this.source());
    if (this.#inSource.size >= MAX_REMEMBERED_PATHS) this.#inSource.clear();
    this.#inSource.add(path);
    return result;
  }
}
