import { LanceError } from '../errors.ts';
import { readBlob } from './blob-cache.ts';
import { childrenOf } from './listing.ts';
import type { Listing, Store, StoreOptions } from './store.ts';
import { checkFileSize, checkRange, endsEarly, missingFile } from './store-errors.ts';

/** Dropped or picked files, by their paths. They are read in place, by slices. */
export class BlobStore implements Store {
  readonly location: string;
  readonly #files: Map<string, Blob>;

  constructor(files: Iterable<readonly [string, Blob]>, location: string) {
    this.#files = new Map(files);
    this.location = location;
  }

  async read(path: string, start: number, end: number, options?: StoreOptions): Promise<Uint8Array> {
    checkRange(path, start, end);
    const blob = this.#file(path, options);
    if (end > blob.size) throw await endsEarly(this, path, { size: blob.size, end });
    return readBlob(blob, start, end).catch((cause) => {
      const message = `${path} has changed or moved since it was opened. Drop or pick it again.`;
      throw new LanceError('not-found', message, { file: path, cause });
    });
  }

  async readAll(path: string, options?: StoreOptions & { maxBytes?: number }): Promise<Uint8Array> {
    const { size } = this.#file(path, options);
    checkFileSize(path, size, options?.maxBytes);
    return this.read(path, 0, size, options);
  }

  async size(path: string, options?: StoreOptions): Promise<number> {
    return this.#file(path, options).size;
  }

  async list(directory: string): Promise<Listing> {
    return childrenOf(this.#files, directory, ({ size }) => size);
  }

  #file(path: string, options?: StoreOptions): Blob {
    options?.signal?.throwIfAborted();
    const blob = this.#files.get(path);
    if (!blob) throw missingFile(this.location, path);
    return blob;
  }
}
