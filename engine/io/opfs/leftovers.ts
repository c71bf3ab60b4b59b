// What a closed tab or a killed worker leaves outside any dataset's files, and zips that were made for a download.
import type { FileSink } from '../store.ts';
import { fillSink } from './fill-sink.ts';
import {
  bytesIn,
  childrenIn,
  type FileHandle,
  type Folder,
  fileAt,
  folderAt,
  remove,
  storageError,
  unlessMissing,
} from './handles.ts';
import { ifUnused, writerLock } from './locks.ts';
import { OpfsStore } from './opfs-store.ts';
import type { Workspace } from './workspace.ts';

/** A page cannot tell when a download has ended. Copying a local file takes far less than this. */
const EXPORT_KEPT_MS = 15 * 60_000;

type Visit = (parent: Folder, child: Folder | FileHandle) => Promise<void>;

async function visitExports(workspace: Workspace, visit: Visit, madeBefore = Number.POSITIVE_INFINITY): Promise<void> {
  const exports = await workspace.folder('exports');
  for (const file of await childrenIn(exports)) {
    if (Number.parseInt(file.name, 10) >= madeBefore) continue;
    await ifUnused(writerLock(file.name), () => visit(exports as Folder, file));
  }
}

/** Resolves to their size. Whatever a live tab is still writing is left out. */
export async function findLeftovers(workspace: Workspace, { reclaim = false } = {}): Promise<number> {
  let bytes = 0;
  const discard: Visit = (parent, child) => remove(parent, child.name);
  const visit: Visit = async (parent, child) => {
    bytes += await bytesIn(child);
    if (reclaim) await discard(parent, child);
  };
  try {
    await visitExports(workspace, discard, Date.now() - EXPORT_KEPT_MS);
    await visitExports(workspace, visit);
    const datasets = (await workspace.folder('datasets')) as Folder;
    for (const folder of await workspace.folders()) {
      await ifUnused(writerLock(folder.name), async () => {
        if (!(await workspace.entryIn(folder))) return visit(datasets, folder);
        const staging = await unlessMissing(folderAt(folder, 'staging'));
        for (const draft of await childrenIn(staging)) await visit(staging as Folder, draft);
      });
    }
  } catch (error) {
    throw storageError(error);
  }
  return bytes;
}

/** A file on disk that a download can read from, so that an export of any size takes no memory. */
export async function writeExport(workspace: Workspace, fill: (sink: FileSink) => Promise<void>): Promise<File> {
  await findLeftovers(workspace);
  const folder = (await workspace.folder('exports', true)) as Folder;
  const id = `${Date.now()}-${crypto.randomUUID()}`;
  await fillSink(await new OpfsStore({ id, location: 'exports', folder, staging: folder }).create(id), fill);
  return (await fileAt(folder, id)).getFile();
}
