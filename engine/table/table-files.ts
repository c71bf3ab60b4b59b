// Finds and opens the files that a manifest names.
import type * as proto from '../../proto/generated/table.js';
import { flattenFields, isVariableWidth } from '../arrow/field.ts';
import { startsOf } from '../arrow/ranges.ts';
import { corrupt } from '../errors.ts';
import { openDataFile } from '../file/open-file.ts';
import type { DataFileReader } from '../file/reader.ts';
import type { DatasetIo } from '../io/dataset-io.ts';
import { FileHandle } from '../io/file-handle.ts';
import { joinPath } from '../io/paths.ts';
import type { Store } from '../io/store.ts';
import { LIMITS } from '../limits.ts';
import { decodeDeletions } from './deletions.ts';
import { type Fragment, type FragmentDeletions, type FragmentFile, liveRows } from './fragment.ts';
import type { Manifest } from './manifest.ts';
import type { Located } from './versions/locate.ts';

/** The empty one is the root of the table or base. */
export type TableFolder = 'data' | '_deletions' | '_indices' | '';

const COLUMN_METADATA_BYTES = 256;
/** A page of strings may carry its FSST symbol table. */
const STRING_METADATA_BYTES = 2560;

interface FragmentEntry {
  message?: proto.DataFragment;
  firstRow: number;
}

export class TableFiles {
  /** Filled in when the version is opened. */
  fragments: Fragment[] = [];
  private readonly stringFieldIds: Set<number>;
  private readonly bases = new Map<number, Promise<Store | undefined>>();
  private entries?: Map<number, FragmentEntry>;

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
    const { store, dataFile } = this.location;
    if (file.baseId === undefined)
      return { store, path: folder === 'data' && dataFile ? dataFile : joinPath(folder, file.path) };
    const base = this.manifest.message.basePaths.find(({ id }) => id === file.baseId);
    if (!base)
      throw corrupt(`${file.path} is under base ${file.baseId}, which the table lacks`, { file: this.manifest.path });
    const path = joinPath(base.isDatasetRoot ? folder : '', file.path);
    // A search that failed for another file says nothing about this one.
    const known = this.bases.get(base.id) ?? Promise.resolve(undefined);
    const search = known.then(async (found) => found ?? (await import('./base-paths.ts')).findBase(this, base, path));
    this.bases.set(
      base.id,
      search.catch(() => undefined),
    );
    return { store: await search, path };
  }

  /** A fragment's message in the manifest, and the number of its first row among the table's live rows. */
  entryOf({ id }: Fragment): FragmentEntry {
    if (!this.entries) {
      const starts = startsOf(this.fragments.map(liveRows));
      const { fragments: messages } = this.manifest.message;
      this.entries = new Map(
        this.fragments.map((fragment, i) => [fragment.id, { message: messages[i], firstRow: starts[i] }]),
      );
    }
    return this.entries.get(id) ?? { firstRow: 0 };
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
