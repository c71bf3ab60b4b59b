import { concatBytes } from './concat-bytes.ts';
import { childrenOf } from './listing.ts';
import type { FileSink, Listing, StoreOptions, WritableStore } from './store.ts';
import { checkFileSize, checkRange, endsEarly, missingFile } from './store-errors.ts';

export class MemoryStore implements WritableStore {
  readonly location: string;
  readonly files: Map<string, Uint8Array>;

  constructor(files: Iterable<readonly [string, Uint8Array]> = [], location = 'memory') {
    this.files = new Map(files);
    this.location = location;
  }

  async read(path: string, start: number, end: number, options?: StoreOptions): Promise<Uint8Array> {
    checkRange(path, start, end);
    const bytes = this.#file(path, options);
    if (end > bytes.length) throw await endsEarly(this, path, { size: bytes.length, end });
    return new Uint8Array(bytes.subarray(start, end));
  }

  async readAll(path: string, options?: StoreOptions & { maxBytes?: number }): Promise<Uint8Array> {
    const bytes = this.#file(path, options);
    checkFileSize(path, bytes.length, options?.maxBytes);
    return new Uint8Array(bytes);
  }

  async size(path: string, options?: StoreOptions): Promise<number> {
    return this.#file(path, options).length;
  }

  async list(directory: string): Promise<Listing> {
    return childrenOf(this.files, directory, (bytes) => bytes.length);
  }

  async create(path: string): Promise<FileSink> {
    const parts: Uint8Array[] = [];
    return {
      write: async (bytes) => void parts.push(new Uint8Array(bytes)),
      close: async () => void this.files.set(path, concatBytes(parts)),
      abort: () => this.delete(path),
    };
  }

  async put(path: string, bytes: Uint8Array): Promise<void> {
    this.files.set(path, new Uint8Array(bytes));
  }

  async putIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
    if (this.files.has(path)) return false;
    this.files.set(path, new Uint8Array(bytes));
    return true;
  }

  async delete(path: string): Promise<void> {
    this.files.delete(path);
  }

  #file(path: string, options?: StoreOptions): Uint8Array {
    options?.signal?.throwIfAborted();
    const bytes = this.files.get(path);
    if (!bytes) throw missingFile(this.location, path);
    return bytes;
  }
}
