import type { RowRange } from '../arrow/array-data.ts';
import { NO_BYTES } from '../arrow/bytes.ts';
import { corrupt, locateError } from '../errors.ts';
import { checkLimit } from '../limits.ts';
import type { DatasetIo } from './dataset-io.ts';
import { type ByteRange, mergeReads } from './merge-reads.ts';
import type { Store } from './store.ts';

/** Travels with a read from the table layer down to the queue. */
export interface ReadContext {
  signal?: AbortSignal;
  /** The first row that waits for the read. */
  priority: number;
  /** For the trace: the column that it serves. */
  label: string;
  /** Whether the cache should keep the bytes. A scan passes it by. */
  keep: boolean;
  /** Told of each page that the read touches, for the inspector. */
  onPage?(visit: { column: number; page: number; ranges: RowRange[]; priority: number }): void;
}

/** Ranges this close become one read before they reach the queue, which would merge them anyway. */
const NEIGHBOURS = { maxGap: 2048, maxBytes: Number.POSITIVE_INFINITY };

/** One file of known size, read through its dataset's queue and caches. */
export class FileHandle {
  private readonly key: string;

  constructor(
    readonly io: DatasetIo,
    readonly store: Store,
    readonly path: string,
    readonly size: number,
  ) {
    this.key = `${store.location}\n${path}`;
  }

  /** `knownSize` saves a round trip; 0 means unknown, as in a manifest. */
  static async open(
    io: DatasetIo,
    store: Store,
    path: string,
    knownSize: number,
    signal?: AbortSignal,
  ): Promise<FileHandle> {
    return new FileHandle(io, store, path, knownSize || (await io.queue.wrap(store).size(path, { signal })));
  }

  async read(start: number, end: number, { signal, priority, label, keep }: ReadContext): Promise<Uint8Array> {
    signal?.throwIfAborted();
    const { store, path, size } = this;
    if (start === end) return NO_BYTES;
    if (!(start >= 0 && start < end && end <= size)) {
      throw corrupt(`${path} has ${size} bytes, yet refers to bytes ${start} to ${end}`, { file: path, offset: start });
    }
    checkLimit('decodedBytes', end - start);
    return this.io.ranges.read(this.key, { store, path, start, end, priority, label }, keep, signal);
  }

  /** The bytes of each range. Many small ones cost little more than one. */
  async readMany(ranges: readonly ByteRange[], context: ReadContext): Promise<Uint8Array[]> {
    const groups = mergeReads(ranges, NEIGHBOURS);
    if (ranges.some(({ start, end }) => start > end))
      throw corrupt('a value ends before it starts', { file: this.path });
    const fetched = await Promise.all(groups.map(({ start, end }) => this.read(start, end, context)));
    return groups.flatMap((group, i) =>
      group.parts.map(({ start, end }) => fetched[i].subarray(start - group.start, end - group.start)),
    );
  }

  /** Starts reading bytes that will probably be needed. If they are, the real read waits for this one. */
  prefetch(start: number, end: number, context: ReadContext): void {
    // A guess that fails costs nothing: the real read reports the failure.
    this.read(start, end, { ...context, keep: true }).catch(() => {});
  }

  isCached(name: string): boolean {
    return this.io.objects.has(`${this.key}\n${name}`);
  }

  /** Something parsed from this file, kept under `name`. `load` gets a context that outlives any one caller. */
  cached<T extends object>(
    name: string,
    context: ReadContext,
    load: (shared: ReadContext) => Promise<T>,
    bytesOf: (value: T) => number,
  ): Promise<T> {
    return this.io.objects.get(`${this.key}\n${name}`, context.signal, {
      load: (signal) =>
        load({ ...context, signal }).catch((error) => {
          throw signal.aborted ? error : locateError(error, { file: this.path });
        }),
      bytesOf,
    });
  }
}
