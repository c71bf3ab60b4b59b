// Writing to a file or a folder of the user's own, which the page has picked.
import { invalid, isAbort, LanceError } from '../../errors.ts';
import type { FileSink } from '../store.ts';
import { childrenIn, type Folder, fileAt, folderAt } from './handles.ts';

function failed(cause: unknown): never {
  if (isAbort(cause) || !(cause instanceof DOMException || cause instanceof TypeError)) throw cause;
  throw invalid(`The files could not be saved there (${cause.message}). Choose another place.`, { cause });
}

/** The browser puts the file in place only when it is closed. */
export async function pickedFileSink(file: FileSystemFileHandle): Promise<FileSink> {
  const stream = await file.createWritable().catch(failed);
  return {
    write: (bytes) => stream.write(bytes as Uint8Array<ArrayBuffer>).catch(failed),
    close: () => stream.close().catch(failed),
    abort: () => stream.abort(),
  };
}

/** Fills a new folder inside a picked one. It never overwrites, and leaves nothing if it fails. */
export async function fillNewFolder(
  parent: Folder,
  name: string,
  fill: (create: (path: string) => Promise<FileSink>) => Promise<void>,
): Promise<void> {
  const folder = await folderAt(parent, name, true).catch(failed);
  if ((await childrenIn(folder)).length > 0) {
    throw new LanceError('conflict', `${parent.name} already has a folder named ${name}. Choose another place.`);
  }
  try {
    await fill(async (path) => pickedFileSink(await fileAt(folder, path, true).catch(failed)));
  } catch (error) {
    await parent.removeEntry(name, { recursive: true }).catch(() => {});
    throw error;
  }
}
