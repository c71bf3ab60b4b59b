import { slotEntries } from '../shell/features.ts';
import { showDataset } from '../shell/navigation.ts';
import { createStore } from '../state/store.ts';
import { urlParams } from '../state/url.ts';
import { type PathAndFile, readFolder } from './read-folder.ts';

/** What is happening to files that were dropped or picked and have not become a dataset. */
export type Intake =
  | { status: 'listing'; name: string; count: number; cancel(): void }
  | { status: 'failed'; name: string; error: unknown }
  | { status: 'importing'; files: File[] };

export const intake = createStore<Intake | undefined>(undefined);

const isLance = ([path]: PathAndFile) => /\.(lance|manifest|zip)$/i.test(path);

function takeFiles(name: string, files: PathAndFile[]): void {
  const props = { files: files.map(([, file]) => file), onClose: () => intake.set(undefined) };
  const isImport =
    files.length > 0 &&
    !files.some(isLance) &&
    slotEntries('importFiles').some(({ when }) => when?.(props, urlParams.get()) ?? true);
  intake.set(isImport ? { status: 'importing', files: props.files } : undefined);
  if (!isImport) showDataset({ kind: 'files', name, files });
}

/** From a file input, with or without `webkitdirectory`. */
export function takePicked(picked: File[]): void {
  const [first] = picked;
  if (!first) return;
  const folder = first.webkitRelativePath.split('/')[0];
  const pathOf = (file: File) => (folder ? file.webkitRelativePath.slice(folder.length + 1) : file.name);
  const files = picked.map((file): PathAndFile => [pathOf(file), file]);
  takeFiles(folder || nameOfMany(picked), files);
}

/** It must be called during the drop event: afterwards the browser empties `transfer`. */
export async function takeDropped(transfer: DataTransfer): Promise<void> {
  const items = [...transfer.items]
    .filter(({ kind }) => kind === 'file')
    .map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const name = nameOfMany(items.flatMap(({ entry, file }) => entry ?? file ?? []));
  const controller = new AbortController();
  const cancel = () => {
    controller.abort();
    intake.set(undefined);
  };
  let files: PathAndFile[] = [];
  try {
    for (const { entry, file } of items) {
      if (entry?.isDirectory) {
        const onProgress = (count: number) =>
          controller.signal.aborted || intake.set({ status: 'listing', name, count: files.length + count, cancel });
        const inside = await readFolder(entry as FileSystemDirectoryEntry, { signal: controller.signal, onProgress });
        // Several things at once are the contents of a dataset or of a database.
        const prefix = items.length > 1 ? `${entry.name}/` : '';
        files = files.concat(inside.map(([path, content]) => [prefix + path, content]));
      } else if (file) files.push([file.name, file]);
    }
    if (!controller.signal.aborted && items.length > 0) takeFiles(name, files);
  } catch (error) {
    if (!controller.signal.aborted) intake.set({ status: 'failed', name, error });
  }
}

function nameOfMany(things: { name: string }[]): string {
  return things.length === 1 ? things[0].name : 'Your files';
}
