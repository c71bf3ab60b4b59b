// Finds and reads the bytes that a blob's descriptor points at.
import { corrupt, invalid } from '../../errors.ts';
import { FileHandle } from '../../io/file-handle.ts';
import { openForeignFile } from '../../io/open-foreign.ts';
import type { Store, StoreOptions } from '../../io/store.ts';
import type { FragmentFile } from '../fragment.ts';
import type { TableFiles } from '../table-files.ts';

/** By their stored number. Old-style blobs are inline. The last is a managed blob that names its base. */
export const BLOB_KINDS = ['inline', 'packed', 'dedicated', 'external', 'managed', 'managed'] as const;

export type BlobKind = (typeof BLOB_KINDS)[number];

export interface BlobDescriptor {
  kind: BlobKind;
  position: number;
  /** For an external blob, 0 means all of its file. */
  size: number;
  /** The number of a sidecar file, or the base of `uri` if it has one. */
  id?: number;
  uri: string;
}

export interface BlobReadOptions extends StoreOptions {
  start?: number;
  /** Exclusive. A range that passes the blob's end stops there. */
  end?: number;
}

/** A value whose bytes are read only on request. */
export interface LanceBlob {
  readonly kind: BlobKind;
  /** For an external or managed blob: an absolute URI, or a path under one of the table's folders. */
  readonly uri?: string;
  /** Needs a request only for an external blob that is a whole file. */
  size(options?: StoreOptions): Promise<number>;
  read(options?: BlobReadOptions): Promise<Uint8Array>;
}

/** Small reads, such as of a thumbnail or a file signature, are likely to be repeated. */
const MAX_KEPT_BYTES = 2 ** 20;

/** Beside the data file: its name as a folder, and the id in 32 binary digits, lowest first. */
function sidecarPath(dataPath: string, id: number): string {
  return `${dataPath.replace(/\.lance$/, '')}/${[...id.toString(2).padStart(32, '0')].reverse().join('')}.blob`;
}

export class StoredBlob implements LanceBlob {
  readonly kind;
  readonly uri;

  constructor(
    readonly descriptor: BlobDescriptor,
    private readonly files: TableFiles,
    private readonly dataFile: FragmentFile,
    private readonly label: string,
  ) {
    this.kind = descriptor.kind;
    this.uri = descriptor.uri || undefined;
  }

  async size({ signal }: StoreOptions = {}): Promise<number> {
    const { kind, size } = this.descriptor;
    return kind === 'external' && size === 0 ? (await this.open(signal)).size : size;
  }

  async read({ start = 0, end = Number.POSITIVE_INFINITY, signal }: BlobReadOptions = {}): Promise<Uint8Array> {
    if (!(Number.isInteger(start) && start >= 0 && end >= start && Math.floor(end) === end))
      throw invalid(`${start} to ${end} is no range of bytes. Give whole numbers in order.`);
    const stop = Math.min(end, await this.size({ signal }));
    if (start >= stop) return new Uint8Array(0);
    const { position } = this.descriptor;
    const keep = stop - start <= MAX_KEPT_BYTES;
    const file = await this.open(signal);
    return file.read(position + start, position + stop, { signal, priority: 0, label: this.label, keep });
  }

  private async open(signal?: AbortSignal): Promise<FileHandle> {
    const { files, dataFile, descriptor } = this;
    if (this.kind === 'inline') return (await files.openData(dataFile, 0, signal)).file;
    const { store, path } = await this.locate();
    // The store checks the end of a read, which saves asking for the file's size.
    if (descriptor.size > 0) return new FileHandle(files.io, store, path, descriptor.position + descriptor.size);
    return files.io.objects.get(`blob ${store.location} ${path}`, signal, {
      load: (shared) => FileHandle.open(files.io, store, path, 0, shared),
      bytesOf: () => 256 + path.length,
    });
  }

  private async locate(): Promise<{ store: Store; path: string }> {
    const { files, dataFile } = this;
    const { kind, id, uri } = this.descriptor;
    if (kind === 'packed' || kind === 'dedicated') {
      const { store, path } = await files.locate('data', dataFile);
      return { store, path: sidecarPath(path, id ?? 0) };
    }
    if (uri === '') throw corrupt(`a blob in "${this.label}" names no file`, { file: dataFile.path });
    if (id !== undefined) return files.locate('', { path: uri, baseId: id });
    if (kind === 'external') return openForeignFile(files.location.root, uri, files.location.access);
    // A managed blob without a base lies under the root of the table that wrote its data file.
    const owner = files.manifest.message.basePaths.find((base) => base.id === dataFile.baseId && base.isDatasetRoot);
    return files.locate('', { path: uri, baseId: owner?.id });
  }
}
