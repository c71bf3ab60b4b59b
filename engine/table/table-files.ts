// Finds and opens the files that a manifest names.
import { flattenFields, isVariableWidth } from '../arrow/field.ts';
import { unsupported } from '../errors.ts';
import { openDataFile } from '../file/open-file.ts';
import type { DataFileReader } from '../file/reader.ts';
import type { DatasetIo } from '../io/dataset-io.ts';
import { FileHandle } from '../io/file-handle.ts';
import type { Store } from '../io/store.ts';
import { LIMITS } from '../limits.ts';
import { decodeDeletions } from './deletions.ts';
import type { FragmentDeletions, FragmentFile } from './fragment.ts';
import type { Manifest } from './manifest.ts';
import type { Located } from './versions/locate.ts';

export type TableFolder = 'data' | '_deletions' | '_indices';

const COLUMN_METADATA_BYTES = 256;
/** A page of strings may carry its FSST symbol table. */
const STRING_METADATA_BYTES = 2560;

export class TableFiles {
  private readonly stringFieldIds: Set<number>;

  constructor(
    readonly io: DatasetIo,
    readonly location: Located,
    readonly manifest: Manifest,
  ) {
    this.stringFieldIds = new Set(
      flattenFields(manifest.fields)
        .filter(isVariableWidth)
        .map((field) => field.id),
    );
  }

  /** The store that holds a file, and its path there. */
  async locate(folder: TableFolder, file: { path: string; baseId?: number }): Promise<{ store: Store; path: string }> {
    if (file.baseId !== undefined) throw unsupported('files under other base paths');
    const { store, dataFile } = this.location;
    return { store, path: dataFile ?? `${folder}/${file.path}` };
  }

  async openData(file: FragmentFile, priority: number, signal?: AbortSignal): Promise<DataFileReader> {
    return this.io.objects.get(`data ${file.baseId} ${file.path}`, signal, {
      load: async (shared) => {
        const { store, path } = await this.locate('data', file);
        const handle = await FileHandle.open(this.io, store, path, file.bytes, shared);
        const strings = file.fieldIds.filter((id) => this.stringFieldIds.has(id)).length;
        const expectedBytes = file.fieldIds.length * COLUMN_METADATA_BYTES + strings * STRING_METADATA_BYTES;
        return openDataFile(handle, { signal: shared, priority }, expectedBytes, this.manifest);
      },
      bytesOf: (reader) => reader.retainedBytes,
    });
  }

  /** The deleted row numbers, sorted. They are shared with the cache, so do not change them. */
  async readDeletions(deletions: FragmentDeletions, signal?: AbortSignal): Promise<Uint32Array> {
    if (deletions.inline) return decodeDeletions('bitmap', deletions.inline, this.manifest.path);
    return this.io.objects.get(`deletions ${deletions.baseId} ${deletions.path}`, signal, {
      load: async (shared) => {
        const { store, path } = await this.locate('_deletions', deletions);
        const bytes = await this.io.queue
          .wrap(store)
          .readAll(path, { signal: shared, maxBytes: LIMITS.metadataBytes.max });
        return decodeDeletions(deletions.kind, bytes, path);
      },
      bytesOf: (rows) => rows.byteLength,
    });
  }
}
