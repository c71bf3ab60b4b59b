// File bytes that were read or are on their way, bounded in bytes. A read fetches only what the cache lacks.
import { LRUCache } from 'lru-cache';
import { firstIndex } from '../arrow/ranges.ts';
import { SharedWork } from './abort.ts';
import type { ByteRange } from './merge-reads.ts';
import { ENTRY_OVERHEAD } from './object-cache.ts';
import type { RangeRead, RequestQueue } from './request-queue.ts';

interface Segment extends ByteRange {
  fileKey: string;
  bytes: SharedWork<Uint8Array>;
}

export class RangeCache {
  /** Each file's segments, in order and without overlaps. */
  private readonly files = new Map<string, Segment[]>();
  private readonly loaded: LRUCache<Segment, true>;

  constructor(
    private readonly queue: RequestQueue,
    maxBytes: number,
  ) {
    this.loaded = new LRUCache({ maxSize: maxBytes, dispose: (_, segment) => this.remove(segment) });
  }

  /**
   * The caller owns the result. Without `keep`, as in a scan, new bytes pass the cache by and are not copied.
   */
  async read(fileKey: string, read: RangeRead, keep: boolean, signal?: AbortSignal): Promise<Uint8Array> {
    const { start, end } = read;
    const { segments, gaps } = this.coverage(fileKey, read);
    if (gaps.length > 0 && !keep) {
      const ticket = this.queue.submit(read);
      return new SharedWork(ticket.bytes, ticket.cancel).wait(signal);
    }
    if (gaps.length === 0) this.queue.recordCacheHit(read);
    for (const segment of segments) this.loaded.get(segment);
    const pieces = [...segments, ...gaps.map((gap) => this.fetch(fileKey, { ...read, ...gap }))];
    const arrived = await Promise.all(pieces.map((piece) => piece.bytes.wait(signal)));
    const result = new Uint8Array(end - start);
    pieces.forEach((piece, i) => {
      const from = Math.max(start, piece.start);
      result.set(arrived[i].subarray(from - piece.start, end - piece.start), from - start);
    });
    return result;
  }

  private coverage(fileKey: string, { start, end }: ByteRange) {
    const all = this.files.get(fileKey) ?? [];
    const segments: Segment[] = [];
    const gaps: ByteRange[] = [];
    let position = start;
    for (let i = firstIndex(all.length, (at) => all[at].end > start); i < all.length && all[i].start < end; i++) {
      if (all[i].start > position) gaps.push({ start: position, end: all[i].start });
      segments.push(all[i]);
      position = all[i].end;
    }
    if (position < end) gaps.push({ start: position, end });
    return { segments, gaps };
  }

  private fetch(fileKey: string, read: RangeRead): Segment {
    const ticket = this.queue.submit(read);
    const arrival = ticket.bytes.then(
      (view) => {
        // A view would keep its whole merged request alive.
        const bytes = view.length === view.buffer.byteLength ? view : view.slice();
        this.loaded.set(segment, true, { size: bytes.length + ENTRY_OVERHEAD });
        if (!this.loaded.has(segment)) this.remove(segment);
        return bytes;
      },
      (error) => {
        this.remove(segment);
        throw error;
      },
    );
    const abandon = () => {
      if (this.loaded.has(segment)) return;
      this.remove(segment);
      ticket.cancel();
    };
    const segment: Segment = { fileKey, start: read.start, end: read.end, bytes: new SharedWork(arrival, abandon) };
    const all = this.files.get(fileKey) ?? [];
    this.files.set(fileKey, all);
    all.splice(
      firstIndex(all.length, (at) => all[at].start > read.start),
      0,
      segment,
    );
    return segment;
  }

  private remove(segment: Segment): void {
    const all = this.files.get(segment.fileKey) ?? [];
    const index = firstIndex(all.length, (at) => all[at].start >= segment.start);
    if (all[index] === segment) all.splice(index, 1);
    if (all.length === 0) this.files.delete(segment.fileKey);
  }
}
