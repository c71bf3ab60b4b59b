// The origin private file system, with its errors as ours.

import { sum } from '../../arrow/sum.ts';
import { isAbort, LanceError } from '../../errors.ts';
import { checkPath } from '../paths.ts';

export interface SyncHandle {
  read(bytes: AllowSharedBufferSource, options?: { at?: number }): number;
  write(bytes: AllowSharedBufferSource, options?: { at?: number }): number;
  truncate(size: number): void;
  getSize(): number;
  flush(): void;
  close(): void;
}

/** TypeScript declares the first only for workers, and the second not at all. */
export interface FileHandle extends FileSystemFileHandle {
  createSyncAccessHandle(options?: { mode: 'read-only' }): Promise<SyncHandle>;
  move(folder: Folder, name: string): Promise<void>;
}

export type Folder = FileSystemDirectoryHandle;

/** Long enough for a reader in another tab to let go of a file. */
const BUSY_RETRIES = 30;
const BUSY_DELAY_MS = 100;

const nameOf = (error: unknown) => (error instanceof Error ? error.name : '');
export const isMissing = (error: unknown) => ['NotFoundError', 'TypeMismatchError'].includes(nameOf(error));
const isBusy = (error: unknown) => ['NoModificationAllowedError', 'InvalidModificationError'].includes(nameOf(error));

export function storageError(error: unknown, file?: string): unknown {
  if (error instanceof LanceError || isAbort(error) || !(error instanceof Error)) return error;
  const place = { file, cause: error };
  if (error.name === 'QuotaExceededError') {
    const cure = 'Delete a local dataset or free some disk space, and try again.';
    return new LanceError('limit', `The browser's storage for this site is full. Nothing was changed. ${cure}`, place);
  }
  if (isBusy(error))
    return new LanceError('conflict', 'Another tab is using this file. Try again when it is done.', place);
  if (isMissing(error)) {
    return new LanceError('not-found', 'This dataset was deleted, perhaps in another tab. Open another.', place);
  }
  return new LanceError(
    'limit',
    `The browser could not use its storage (${error.message}). Check the free disk space, and try again.`,
    place,
  );
}

export async function storageRoot(): Promise<Folder> {
  const refuse = (reason: string, cure: string, cause?: unknown) =>
    new LanceError(
      'unsupported',
      `Lancelet cannot keep datasets here, because ${reason}. Viewing still works. ${cure}`,
      { cause },
    );
  if (globalThis.isSecureContext === false)
    throw refuse('browsers give storage only to secure pages', 'Open the viewer over https or from localhost.');
  const methods = globalThis.FileSystemFileHandle?.prototype ?? {};
  if (
    !globalThis.navigator?.storage?.getDirectory ||
    !navigator.locks ||
    !('createSyncAccessHandle' in methods && 'move' in methods)
  ) {
    throw refuse('this browser has no private file system', 'To write, use a current Chrome, Edge, Firefox or Safari.');
  }
  return navigator.storage.getDirectory().catch((cause) => {
    throw refuse(
      'the browser blocks storage for this page',
      'To write, allow site data, leave private browsing, or open the viewer in its own tab.',
      cause,
    );
  });
}

export async function folderAt(root: Folder, path: string, create = false): Promise<Folder> {
  let folder = root;
  for (const name of checkPath(path).split('/').filter(Boolean))
    folder = await folder.getDirectoryHandle(name, { create });
  return folder;
}

export async function parentOf(root: Folder, path: string, create = false): Promise<[Folder, name: string]> {
  const slash = checkPath(path).lastIndexOf('/');
  return [await folderAt(root, path.slice(0, slash + 1), create), path.slice(slash + 1)];
}

export async function fileAt(root: Folder, path: string, create = false): Promise<FileHandle> {
  const [folder, name] = await parentOf(root, path, create);
  return (await folder.getFileHandle(name, { create })) as FileHandle;
}

const opening = new Set<{ file: FileHandle }>();

/** Chromium never answers if the file's handle is garbage-collected meanwhile, so it is held until then. */
export function openSyncHandle(file: FileHandle, options?: { mode: 'read-only' }): Promise<SyncHandle> {
  const hold = { file };
  opening.add(hold);
  return file.createSyncAccessHandle(options).finally(() => opening.delete(hold));
}

export async function unlessMissing<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error) => (isMissing(error) ? undefined : Promise.reject(error)));
}

export async function whenFree<T>(work: () => Promise<T>): Promise<T> {
  for (let tries = 0; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (!isBusy(error) || tries === BUSY_RETRIES) throw error;
      await new Promise((resolve) => setTimeout(resolve, BUSY_DELAY_MS));
    }
  }
}

export async function remove(folder: Folder, name: string): Promise<void> {
  await unlessMissing(whenFree(() => folder.removeEntry(name, { recursive: true })));
}

export async function childrenIn(folder?: Folder): Promise<(Folder | FileHandle)[]> {
  const children: (Folder | FileHandle)[] = [];
  const collect = async () => {
    for await (const child of folder?.values() ?? []) children.push(child as Folder | FileHandle);
  };
  await unlessMissing(collect());
  return children;
}

/** A file that is being written, or has just gone, counts as nothing. */
export async function bytesIn(handle: Folder | FileHandle): Promise<number> {
  if (handle.kind === 'file')
    return handle.getFile().then(
      ({ size }) => size,
      () => 0,
    );
  const sizes = await Promise.all((await childrenIn(handle)).map(bytesIn));
  return sum(sizes);
}
