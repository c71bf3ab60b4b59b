import { type CreateReadableOptions, type FileEntry, Reader, ZipReader } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { isAbort, LanceError } from '../../errors.ts';
import { checkLimit } from '../../limits.ts';
import { abortable } from '../abort.ts';
import { BlobCache, MAX_WHOLE_FILE_BYTES, readBlob } from '../blob-cache.ts';
import { childrenOf } from '../listing.ts';
import { joinPath } from '../paths.ts';
import type { Listing, Store, StoreOptions } from '../store.ts';
import { checkFileSize, checkRange, endsEarly, missingFile } from '../store-errors.ts';
import { isClutter, zipRoot } from './zip-root.ts';

const STORED = 0;
const DEFLATED = 8;
const LOCAL_HEADER = { bytes: 30, signature: 0x04034b50, nameLength: 26, extraLength: 28 };
/** zip.js asks for 64 kB at a time, which would be a round trip each. */
const UNPACK_READ_BYTES = 4 * 2 ** 20;

class StoreReader extends Reader<Store> {
  readonly #store: Store;
  readonly #file: string;

  constructor(store: Store, file: string, size: number) {
    super(store);
    this.#store = store;
    this.#file = file;
    this.size = size;
  }

  override createReadable(options?: CreateReadableOptions): ReadableStream<Uint8Array> {
    return super.createReadable({ ...options, chunkSize: UNPACK_READ_BYTES });
  }

  override readUint8Array(start: number, length: number): Promise<Uint8Array> {
    const end = Math.min(this.size, start + checkLimit('metadataBytes', length));
    return this.#store.read(this.#file, Math.min(start, end), end);
  }
}

/** The files in a zip archive. Stored entries are read in place by range; a compressed one is unpacked whole. */
export class ZipStore implements Store {
  readonly location: string;
  readonly remote?: boolean;
  readonly #outer: Store;
  readonly #archive: string;
  readonly #folder: string;
  readonly #unpacked = new BlobCache();
  readonly #dataOffsets = new WeakMap<FileEntry, number>();
  #entries?: Promise<Map<string, FileEntry>>;

  /** `folder` is relative to the archive's top, or to the folder that wraps its datasets. */
  constructor(outer: Store, archive: string, folder = '') {
    this.location = joinPath(outer.location, archive, folder);
    this.remote = outer.remote;
    this.#outer = outer;
    this.#archive = archive;
    this.#folder = folder && `${folder}/`;
  }

  async read(path: string, start: number, end: number, options: StoreOptions = {}): Promise<Uint8Array> {
    checkRange(path, start, end);
    const entry = await this.#entry(path, options);
    if (end > entry.uncompressedSize) throw await endsEarly(this, path, { size: entry.uncompressedSize, end });
    if (entry.encrypted || (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED)) {
      const cause = entry.encrypted ? 'is encrypted' : `uses compression method ${entry.compressionMethod}`;
      const message = `${this.#archive} ${cause}, which Lancelet does not read. Unpack it and open the folder.`;
      throw new LanceError('unsupported', message, { file: path });
    }
    if (entry.compressionMethod === DEFLATED) {
      const blob = this.#unpacked.get(path) ?? this.#unpacked.add(path, this.#unpack(entry, path));
      return readBlob(await abortable(blob, options.signal), start, end);
    }
    const offset = this.#dataOffsets.get(entry) ?? (await this.#findData(entry, options));
    return this.#outer.read(this.#archive, offset + start, offset + end, { signal: options.signal });
  }

  async readAll(path: string, options: StoreOptions & { maxBytes?: number } = {}): Promise<Uint8Array> {
    const size = await this.size(path, options);
    checkFileSize(path, size, options.maxBytes ?? MAX_WHOLE_FILE_BYTES);
    return this.read(path, 0, size, options);
  }

  async size(path: string, options: StoreOptions = {}): Promise<number> {
    return (await this.#entry(path, options)).uncompressedSize;
  }

  async list(directory: string, options: StoreOptions = {}): Promise<Listing> {
    return childrenOf(await this.#directory(options), directory, (entry) => entry.uncompressedSize);
  }

  async #entry(path: string, options: StoreOptions): Promise<FileEntry> {
    const entry = (await this.#directory(options)).get(path);
    if (!entry) throw missingFile(this.location, path);
    return entry;
  }

  #directory({ signal }: StoreOptions): Promise<Map<string, FileEntry>> {
    this.#entries ??= this.#readDirectory().catch((error) => {
      this.#entries = undefined;
      throw this.#damaged(error);
    });
    return abortable(this.#entries, signal);
  }

  async #readDirectory(): Promise<Map<string, FileEntry>> {
    const reader = new StoreReader(this.#outer, this.#archive, await this.#outer.size(this.#archive));
    const entries = (await new ZipReader(reader, { useWebWorkers: false }).getEntries())
      .filter((entry) => !entry.directory)
      // Some Windows tools write backslashes.
      .map((entry) => ({ path: entry.filename.replaceAll('\\', '/').replace(/^\.?\//, ''), entry }))
      .filter(({ path }) => !isClutter(path));
    const paths = entries.map(({ path }) => path);
    const isFromTop = this.#folder !== '' && paths.some((path) => path.startsWith(this.#folder));
    const root = (isFromTop ? '' : zipRoot(paths)) + this.#folder;
    const inside = entries.filter(({ path }) => path.startsWith(root));
    return new Map(inside.map(({ path, entry }) => [path.slice(root.length), entry]));
  }

  /** The data follows a local header whose length the central directory does not give. */
  async #findData(entry: FileEntry, { signal }: StoreOptions): Promise<number> {
    const bytes = await this.#outer.read(this.#archive, entry.offset, entry.offset + LOCAL_HEADER.bytes, { signal });
    const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const isSound =
      header.getUint32(0, true) === LOCAL_HEADER.signature && entry.compressedSize === entry.uncompressedSize;
    if (!isSound) throw this.#damaged(new Error(`bad header of ${entry.filename}`));
    const variable = header.getUint16(LOCAL_HEADER.nameLength, true) + header.getUint16(LOCAL_HEADER.extraLength, true);
    const offset = entry.offset + LOCAL_HEADER.bytes + variable;
    this.#dataOffsets.set(entry, offset);
    return offset;
  }

  async #unpack(entry: FileEntry, file: string): Promise<Blob> {
    if (entry.uncompressedSize > MAX_WHOLE_FILE_BYTES) {
      const message = `${file} is too large to unpack here. Unpack the archive, or make it with "zip -0".`;
      throw new LanceError('limit', message, { file });
    }
    const parts: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    const sink = new WritableStream<Uint8Array<ArrayBuffer>>({
      write(part) {
        size += part.length;
        if (size > entry.uncompressedSize) throw new Error(`${file} is longer than stated`);
        parts.push(part);
      },
    });
    await entry.getData(sink, { checkCrc32: true }).catch((error) => {
      throw this.#damaged(error);
    });
    return new Blob(parts);
  }

  #damaged(error: unknown): unknown {
    if (error instanceof LanceError || isAbort(error)) return error;
    const problem = error instanceof Error ? error.message : error;
    const message = `${this.#archive} is damaged or is not a zip archive (${problem}). Copy it again.`;
    return new LanceError('corrupt', message, { file: this.#archive, cause: error });
  }
}
