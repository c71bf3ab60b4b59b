import { readBlob } from '../blob-cache.ts';
import { type FileHandle, openSyncHandle, type SyncHandle } from './handles.ts';

/** An open handle keeps other tabs from deleting the file, so it lasts only for one burst of reads. */
const OPEN_MS = 500;

export interface OpenFile {
  size: number;
  read(start: number, end: number): Uint8Array | Promise<Uint8Array>;
  close?(): void;
}

function throughHandle(handle: SyncHandle): OpenFile {
  return {
    size: handle.getSize(),
    read(start, end) {
      const bytes = new Uint8Array(end - start);
      return bytes.subarray(0, handle.read(bytes, { at: start }));
    },
    close: () => handle.close(),
  };
}

/** Sync access handles are far faster than a File, but only where they have modes can two tabs share one. */
async function open(handle: FileHandle): Promise<OpenFile> {
  const { FileSystemSyncAccessHandle: Handle } = globalThis as { FileSystemSyncAccessHandle?: { prototype: object } };
  const shared =
    Handle &&
    'mode' in Handle.prototype &&
    (await openSyncHandle(handle, { mode: 'read-only' }).catch(() => undefined));
  if (shared) return throughHandle(shared);
  const file = await handle.getFile();
  return { size: file.size, read: (start, end) => readBlob(file, start, end) };
}

/** Reads ranges of files that no longer change. */
export class FileReader {
  readonly #files = new Map<string, Promise<OpenFile>>();

  constructor(private readonly find: (path: string) => Promise<FileHandle>) {}

  /** Use the file before awaiting anything else: after that it may be closed. */
  open(path: string): Promise<OpenFile> {
    const known = this.#files.get(path);
    if (known) return known;
    const opening = this.find(path).then(open);
    this.#files.set(path, opening);
    opening.then(
      () => setTimeout(() => this.#files.get(path) === opening && this.close(path), OPEN_MS),
      () => this.#files.delete(path),
    );
    return opening;
  }

  async close(path: string): Promise<void> {
    const opening = this.#files.get(path);
    this.#files.delete(path);
    (await opening?.catch(() => undefined))?.close?.();
  }
}
