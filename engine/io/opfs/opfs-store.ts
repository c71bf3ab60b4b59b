import type { FileSink, ListEntry, Listing, StoreOptions, WritableStore } from '../store.ts';
import { checkFileSize, checkRange, endsEarly, missingFile } from '../store-errors.ts';
import { FileReader } from './file-reader.ts';
import {
  bytesIn,
  childrenIn,
  type FileHandle,
  type Folder,
  fileAt,
  folderAt,
  isMissing,
  openSyncHandle,
  parentOf,
  remove,
  type SyncHandle,
  storageError,
  unlessMissing,
  whenFree,
} from './handles.ts';
import { commitLock, holdShared, withShared, writerLock } from './locks.ts';

export interface OpfsPlace {
  /** Names the store's locks. */
  id: string;
  location: string;
  folder: Folder;
  /** Where a small file is written before it is moved into place. */
  staging: Folder;
}

function writeFully(handle: SyncHandle, bytes: Uint8Array, at: number): void {
  // Browsers report a full disk by a short or absurd count as well as by throwing.
  if (handle.write(bytes, { at }) !== bytes.length)
    throw new DOMException('A write was cut short.', 'QuotaExceededError');
}

/** A folder of the origin private file system. It works in a worker, in several tabs at once. */
export class OpfsStore implements WritableStore {
  readonly location: string;
  readonly #place: OpfsPlace;
  readonly #reader = new FileReader((path) => fileAt(this.#place.folder, path));

  constructor(place: OpfsPlace) {
    this.#place = place;
    this.location = place.location;
  }

  async read(path: string, start: number, end: number, options?: StoreOptions): Promise<Uint8Array> {
    checkRange(path, start, end);
    return this.#reading(path, options, async () => {
      const { size, read } = await this.#reader.open(path);
      const bytes = end <= size ? await read(start, end) : undefined;
      if (bytes?.length === end - start) return bytes;
      throw await endsEarly(this, path, { size, end });
    });
  }

  readAll(path: string, options?: StoreOptions & { maxBytes?: number }): Promise<Uint8Array> {
    return this.#whole(path, options, async (file) => {
      checkFileSize(path, file.size, options?.maxBytes);
      return new Uint8Array(await file.arrayBuffer());
    });
  }

  size(path: string, options?: StoreOptions): Promise<number> {
    return this.#whole(path, options, async (file) => file.size);
  }

  list(directory: string, options?: StoreOptions): Promise<Listing> {
    const entryOf = async (child: Folder | FileHandle): Promise<ListEntry> =>
      child.kind === 'file'
        ? { name: child.name, isDirectory: false, size: await bytesIn(child) }
        : { name: child.name, isDirectory: true };
    return this.#reading(directory, options, async () => {
      const children = await withShared(commitLock(this.#place.id), async () =>
        childrenIn(await unlessMissing(folderAt(this.#place.folder, directory))),
      );
      return { entries: await Promise.all(children.map(entryOf)) };
    });
  }

  async create(path: string): Promise<FileSink> {
    await this.delete(path);
    const release = await holdShared(writerLock(this.#place.id));
    const failing = <T>(work: () => T | Promise<T>) => this.#writing(path, async () => work());
    const handle = await failing(async () => openSyncHandle(await fileAt(this.#place.folder, path, true))).catch(
      (error) => {
        release();
        throw error;
      },
    );
    let size = 0;
    const finish = (flush: boolean) => {
      try {
        if (flush) handle.flush();
      } finally {
        handle.close();
        release();
      }
    };
    return {
      write: (bytes) =>
        failing(() => {
          writeFully(handle, bytes, size);
          size += bytes.length;
        }),
      close: () => failing(() => finish(true)),
      abort: () => failing(() => finish(false)).then(() => this.delete(path)),
    };
  }

  async put(path: string, bytes: Uint8Array): Promise<void> {
    await this.#publish(path, bytes, true);
  }

  putIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
    return this.#publish(path, bytes, false);
  }

  delete(path: string): Promise<void> {
    return this.#writing(path, async () => {
      await this.#reader.close(path);
      const place = await unlessMissing(parentOf(this.#place.folder, path));
      if (place) await remove(...place);
    });
  }

  /** The file is whole before it gets its name. `move` overwrites, so the check and the move share a lock. */
  #publish(path: string, bytes: Uint8Array, replaces: boolean): Promise<boolean> {
    const { id, folder: root, staging } = this.#place;
    const draftName = crypto.randomUUID();
    const publish = async () => {
      try {
        const draft = await fileAt(staging, draftName, true);
        const handle = await openSyncHandle(draft);
        try {
          writeFully(handle, bytes, 0);
          handle.flush();
        } finally {
          handle.close();
        }
        const [folder, name] = await parentOf(root, path, true);
        await this.#reader.close(path);
        return await navigator.locks.request(commitLock(id), async () => {
          if (!replaces && (await unlessMissing(folder.getFileHandle(name)))) return false;
          await whenFree(() => draft.move(folder, name));
          return true;
        });
      } finally {
        // A draft that stays is a leftover, and no reason to call a commit failed.
        await remove(staging, draftName).catch(() => {});
      }
    };
    return this.#writing(path, () => withShared(writerLock(id), publish));
  }

  #whole<T>(path: string, options: StoreOptions | undefined, use: (file: File) => Promise<T>): Promise<T> {
    const { id, folder } = this.#place;
    return this.#reading(path, options, () =>
      withShared(commitLock(id), async () => use(await (await fileAt(folder, path)).getFile())),
    );
  }

  async #reading<T>(path: string, options: StoreOptions | undefined, work: () => Promise<T>): Promise<T> {
    options?.signal?.throwIfAborted();
    return work().catch((error) => {
      // A name that the file system cannot hold is a TypeError.
      throw isMissing(error) || error instanceof TypeError
        ? missingFile(this.location, path)
        : storageError(error, path);
    });
  }

  #writing<T>(path: string, work: () => Promise<T>): Promise<T> {
    return work().catch((error) => Promise.reject(storageError(error, path)));
  }
}
