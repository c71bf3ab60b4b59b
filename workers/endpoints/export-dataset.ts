// Takes a local dataset out of the browser, with all its versions.
import { fillSink } from '../../engine/io/opfs/fill-sink.ts';
import { writeExport } from '../../engine/io/opfs/leftovers.ts';
import { OverlayStore } from '../../engine/io/opfs/overlay-store.ts';
import { fillNewFolder, pickedFileSink } from '../../engine/io/opfs/picked-files.ts';
import type { Entry } from '../../engine/io/opfs/workspace.ts';
import type { FileSink } from '../../engine/io/store.ts';
import { type ExportProgress, writeFiles, writeZip } from '../../engine/tasks/export/copy-files.ts';
import { ownFiles, sourceFiles } from '../../engine/tasks/export/dataset-files.ts';
import type { Call } from '../call.ts';
import { throttled } from '../throttle.ts';
import { openLocal } from '../workspace/open-local.ts';
import { openWorkspace } from '../workspace/open-workspace.ts';

/** `new` is what a copy has added to its source. */
export type ExportScope = 'whole' | 'new';

export async function describe(_: Call, name: string): Promise<Entry & { bytes: number }> {
  const workspace = await openWorkspace();
  const entry = await workspace.find(name);
  return { ...entry, bytes: await workspace.bytesOf(entry) };
}

async function prepare(call: Call<ExportProgress>, name: string, scope: ExportScope) {
  const { workspace, entry, store } = await openLocal(name, call);
  const options = { signal: call.signal, onProgress: throttled(call.progress) };
  let files = await ownFiles(store, options);
  if (scope === 'new') files = files.filter(({ path }) => path !== entry.source?.manifest);
  else if (store instanceof OverlayStore) files = [...(await sourceFiles(store, files, options)), ...files];
  return { workspace, store, files, options, folder: `${name.replace(/\.lance$/, '')}.lance` };
}

/** Without a `picked` file, resolves to one that the page can offer as a download. */
export async function zip(
  call: Call<ExportProgress>,
  name: string,
  scope: ExportScope,
  picked?: FileSystemFileHandle,
): Promise<File | undefined> {
  const { workspace, store, files, folder, options } = await prepare(call, name, scope);
  const fill = (sink: FileSink) => writeZip(store, files, folder, sink, options);
  if (!picked) return writeExport(workspace, fill);
  await fillSink(await pickedFileSink(picked), fill);
  return undefined;
}

/** Resolves to the name of the new folder. */
export async function saveToFolder(
  call: Call<ExportProgress>,
  name: string,
  scope: ExportScope,
  picked: FileSystemDirectoryHandle,
): Promise<string> {
  const { store, files, folder, options } = await prepare(call, name, scope);
  await fillNewFolder(picked, folder, (create) => writeFiles(store, files, create, options));
  return folder;
}
