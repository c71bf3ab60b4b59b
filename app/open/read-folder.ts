export type PathAndFile = [path: string, file: File];

/** Folders that are large and never part of a dataset. */
const SKIPPED_FOLDERS = ['.git', 'node_modules'];

/** Every file under a dropped folder, by its path in it. No content is read. */
export async function readFolder(
  root: FileSystemDirectoryEntry,
  { signal, onProgress }: { signal: AbortSignal; onProgress(files: number): void },
): Promise<PathAndFile[]> {
  const files: PathAndFile[] = [];
  const folders = [{ folder: root, prefix: '' }];
  for (const { folder, prefix } of folders) {
    const reader = folder.createReader();
    // Chromium gives at most 100 entries a call.
    for (let batch = await nextBatch(reader); batch.length > 0; batch = await nextBatch(reader)) {
      signal.throwIfAborted();
      const reads = batch.map(async (entry) => {
        const path = prefix + entry.name;
        if (entry.isFile) files.push([path, await fileOf(entry as FileSystemFileEntry)]);
        else if (!SKIPPED_FOLDERS.includes(entry.name)) {
          folders.push({ folder: entry as FileSystemDirectoryEntry, prefix: `${path}/` });
        }
      });
      await Promise.all(reads);
      onProgress(files.length);
    }
  }
  return files;
}

const nextBatch = (reader: FileSystemDirectoryReader) =>
  new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));

const fileOf = (entry: FileSystemFileEntry) => new Promise<File>((resolve, reject) => entry.file(resolve, reject));
