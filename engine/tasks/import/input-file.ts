import { isAbort, LanceError } from '../../errors.ts';
import { splitAddress } from '../../io/address.ts';
import { BlobStore } from '../../io/blob-store.ts';
import { concatBytes } from '../../io/concat-bytes.ts';
import { addressOf, openAddress } from '../../io/open-store.ts';
import type { Store, StoreOptions } from '../../io/store.ts';
import type { StoreAccess } from '../../io/store-access.ts';

/** A File or Blob, a URL, or in Node a path. */
export type ImportSource = Blob | string | URL;

/** Small enough that the strings parsed from one chunk die young. */
const CHUNK_BYTES = 2 ** 19;
/** Deflate expands up to a thousand times, and some platforms give all that one piece holds at once. */
const GZIP_PIECE_BYTES = 2 ** 16;

export class InputFile {
  /** How far the current pass over the file has come. */
  bytesRead = 0;
  onRead?: () => void;

  private constructor(
    private readonly store: Store,
    readonly name: string,
    readonly size: number,
    private readonly signal?: AbortSignal,
  ) {}

  static async open(source: ImportSource, { signal, ...access }: StoreOptions & StoreAccess = {}): Promise<InputFile> {
    if (source instanceof Blob) {
      const name = (source as Partial<File>).name || 'The file';
      return new InputFile(new BlobStore([[name, source]], name), name, source.size, signal);
    }
    const { parent, name } = splitAddress(addressOf(source));
    const store = await openAddress(parent, access);
    return new InputFile(store, name, await store.size(name, { signal }), signal);
  }

  read(start: number, end: number): Promise<Uint8Array> {
    return this.store.read(this.name, start, end, { signal: this.signal });
  }

  advance(bytesRead: number): void {
    this.bytesRead = bytesRead;
    this.onRead?.();
  }

  /** The content from start to end, unpacked if the file is gzipped. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    const [first, second] = await this.read(0, Math.min(2, this.size));
    yield* first === 0x1f && second === 0x8b ? this.#unpacked() : this.#pieces(CHUNK_BYTES);
  }

  async firstChunk(): Promise<Uint8Array> {
    for await (const chunk of this.chunks()) return chunk;
    return new Uint8Array();
  }

  async *#pieces(bytes: number): AsyncGenerator<Uint8Array> {
    for (let start = 0; start < this.size; start += bytes) {
      const piece = await this.read(start, Math.min(start + bytes, this.size));
      this.advance(start + piece.length);
      yield piece;
    }
  }

  async *#unpacked(): AsyncGenerator<Uint8Array> {
    const pieces = this.#pieces(GZIP_PIECE_BYTES);
    const { readable, writable } = new DecompressionStream('gzip');
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    const feed = async () => {
      for await (const piece of pieces) await writer.write(piece as Uint8Array<ArrayBuffer>);
      await writer.close();
    };
    let failure: unknown;
    feed().catch((error) => {
      failure = error;
      return writer.abort(error).catch(() => {});
    });
    let parts: Uint8Array<ArrayBuffer>[] = [];
    try {
      for (let size = 0, done = false; !done; ) {
        const next = await reader.read();
        done = next.done;
        if (next.value) parts.push(next.value);
        size += next.value?.length ?? 0;
        if (size < CHUNK_BYTES && !done) continue;
        this.signal?.throwIfAborted();
        yield concatBytes(parts);
        [parts, size] = [[], 0];
      }
    } catch (cause) {
      const error = failure instanceof LanceError || isAbort(failure) ? failure : cause;
      if (error instanceof LanceError || isAbort(error)) throw error;
      const message = `${this.name} is a damaged or incomplete gzip file. Copy it again.`;
      throw new LanceError('corrupt', message, { file: this.name, cause });
    } finally {
      await reader.cancel().catch(() => {});
    }
  }
}
