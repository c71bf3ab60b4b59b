// Streams a dataset's files into a zip or a folder.

import { sumOf } from '../../arrow/sum.ts';
import { fillSink } from '../../io/opfs/fill-sink.ts';
import type { FileSink, Store, StoreOptions } from '../../io/store.ts';
import type { SizedFile } from './dataset-files.ts';

export interface ExportProgress {
  bytes: number;
  totalBytes: number;
}

export interface ExportOptions extends StoreOptions {
  onProgress?(progress: ExportProgress): void;
}

const PIECE_BYTES = 4 * 2 ** 20;

function pieceReader(store: Store, files: SizedFile[], { signal, onProgress }: ExportOptions) {
  const totalBytes = sumOf(files, ({ size }) => size);
  let bytes = 0;
  return async function* ({ path, size }: SizedFile): AsyncGenerator<Uint8Array> {
    // The version hint and tags may be replaced while we read.
    const isReplaceable = path.endsWith('.json');
    for (let start = 0; start < size; start += PIECE_BYTES) {
      const end = Math.min(size, start + PIECE_BYTES);
      yield await (isReplaceable ? store.readAll(path, { signal }) : store.read(path, start, end, { signal }));
      bytes += end - start;
      onProgress?.({ bytes, totalBytes });
      if (isReplaceable) return;
    }
  };
}

/** Files are stored as they are, so that the zip can be read in place by ranges. It does not close the sink. */
export async function writeZip(
  store: Store,
  files: SizedFile[],
  folder: string,
  sink: FileSink,
  options: ExportOptions,
): Promise<void> {
  const { ZipWriter } = await import('@zip.js/zip.js/lib/zip-core-custom.js');
  const piecesOf = pieceReader(store, files, options);
  const target = new WritableStream<Uint8Array>({ write: (bytes) => sink.write(bytes) });
  const zip = new ZipWriter(target, { level: 0, useWebWorkers: false });
  for (const file of files) {
    const pieces = piecesOf(file);
    const readable = new ReadableStream<Uint8Array>({
      async pull(controller) {
        const { done, value } = await pieces.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
    });
    await zip.add(`${folder}/${file.path}`, { readable }, { zip64: file.size >= 2 ** 31 });
  }
  await zip.close();
}

export async function writeFiles(
  store: Store,
  files: SizedFile[],
  create: (path: string) => Promise<FileSink>,
  options: ExportOptions,
): Promise<void> {
  const piecesOf = pieceReader(store, files, options);
  for (const file of files)
    await fillSink(await create(file.path), async (sink) => {
      for await (const piece of piecesOf(file)) await sink.write(piece);
    });
}
