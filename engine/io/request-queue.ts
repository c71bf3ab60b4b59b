// One queue for each dataset: it merges neighbouring reads, runs the earliest rows first, caps what is in flight,
// retries and cancels.

import { corrupt, isAbort, isNotFound, LanceError } from '../errors.ts';
import { KiB } from '../limits.ts';
import { nextTask } from './abort.ts';
import { type ByteRange, type MergedRead, type MergeLimits, mergeReads } from './merge-reads.ts';
import { withRetries } from './retry.ts';
import type { Store, StoreOptions } from './store.ts';
import { MAX_TRACED_PARTS, Trace, type TracedRequest } from './trace.ts';

const REMOTE_MERGE: MergeLimits = { maxGap: 80 * KiB, maxBytes: 8192 * KiB };
const LOCAL_MERGE: MergeLimits = { maxGap: 8 * KiB, maxBytes: 1024 * KiB };

/** A local read this small costs less than the signal that could cancel it. */
const INSTANT_BYTES = 64 * KiB;

export interface QueueLimits {
  maxRequests: number;
  maxBytes: number;
}

export interface RangeRead extends ByteRange {
  store: Store;
  path: string;
  /** The first row that waits for these bytes; the lowest runs first. */
  priority: number;
  label: string;
}

export interface Ticket {
  /** Possibly a view on a larger buffer that holds neighbouring reads too. */
  bytes: Promise<Uint8Array>;
  /** Drops the read. Its request stops once no other read needs it. */
  cancel(): void;
}

interface Waiting extends RangeRead {
  queuedAt: number;
  isCancelled: boolean;
  running?: { controller?: AbortController; parts: Waiting[] };
  resolve(bytes: Uint8Array): void;
  reject(error: unknown): void;
}

type TraceFields = Pick<TracedRequest, 'kind' | 'path'> & Partial<TracedRequest>;

export class RequestQueue {
  readonly trace = new Trace();
  readonly totals = this.trace.totals;
  private arrivals: Waiting[] = [];
  /** Merged requests that have not started, the most urgent last. */
  private ready: (MergedRead<Waiting> & { priority: number })[] = [];
  private readonly inFlight = { requests: 0, bytes: 0 };
  private readonly originals = new WeakMap<Store, Store>();

  constructor(private readonly limits: QueueLimits = { maxRequests: 64, maxBytes: 64 * KiB * KiB }) {}

  submit(read: RangeRead): Ticket {
    let waiting: Waiting;
    const bytes = new Promise<Uint8Array>((resolve, reject) => {
      const store = this.originals.get(read.store) ?? read.store;
      // A take makes thousands of these, and spreading an object is many times slower than naming its members.
      const { path, start, end, priority, label } = read;
      waiting = {
        store,
        path,
        start,
        end,
        priority,
        label,
        running: undefined,
        queuedAt: performance.now(),
        isCancelled: false,
        resolve,
        reject,
      };
      // Waiting for the end of the task lets all columns' schedulers add their reads first.
      if (this.arrivals.push(waiting) === 1) void nextTask().then(() => this.admit());
    });
    const cancel = () => {
      waiting.isCancelled = true;
      if (waiting.running?.parts.every((part) => part.isCancelled)) waiting.running.controller?.abort();
    };
    return { bytes, cancel };
  }

  /** The same store, with every call retried and traced. For manifests, listings and other small reads. */
  wrap<S extends Store>(store: S): S {
    if (this.originals.has(store)) return store;
    const call = <T>(fields: TraceFields, options: StoreOptions | undefined, attempt: () => Promise<T>) =>
      this.perform(store, fields, attempt, options?.signal);
    const traced: Partial<Store> = {
      read: (path, start, end, options) =>
        call({ kind: 'range', path, start, end }, options, () => store.read(path, start, end, options)),
      readAll: (path, options) => call({ kind: 'whole', path }, options, () => store.readAll(path, options)),
      size: (path, options) => call({ kind: 'size', path }, options, () => store.size(path, options)),
      list:
        store.list &&
        ((path, options) => call({ kind: 'list', path }, options, async () => store.list?.(path, options))),
    };
    const wrapped = new Proxy(store, {
      get(target, name) {
        const member = Object.hasOwn(traced, name) ? traced[name as keyof Store] : Reflect.get(target, name);
        return typeof member === 'function' ? member.bind(target) : member;
      },
    });
    this.originals.set(wrapped, store);
    return wrapped;
  }

  recordCacheHit({ store, path, start, end, priority, label }: RangeRead): void {
    this.totals.cacheHits++;
    this.totals.cachedBytes += end - start;
    const parts = [{ start, end, label }];
    this.record(store, {
      kind: 'cached',
      path,
      start,
      end,
      priority,
      parts,
      partCount: 1,
      outcome: 'done',
      endedAt: performance.now(),
    });
  }

  private admit(): void {
    const byStore = groupBy(this.arrivals.splice(0), (read) => read.store);
    for (const [store, reads] of byStore) {
      for (const ofFile of groupBy(reads, (read) => read.path).values()) {
        const wanted = ofFile.filter((read) => !read.isCancelled).sort((a, b) => a.start - b.start);
        for (const { start, end, parts } of mergeReads(wanted, store.remote ? REMOTE_MERGE : LOCAL_MERGE)) {
          this.ready.push({
            start,
            end,
            parts,
            priority: parts.reduce((min, part) => Math.min(min, part.priority), Infinity),
          });
        }
      }
    }
    this.ready.sort((a, b) => b.priority - a.priority || b.start - a.start);
    this.startReady();
  }

  private startReady(): void {
    for (let next = this.ready.at(-1); next; next = this.ready.at(-1)) {
      const { requests, bytes } = this.inFlight;
      // With nothing in flight even an oversized request runs, so the caps cannot deadlock.
      const isFull = requests >= this.limits.maxRequests || bytes + next.end - next.start > this.limits.maxBytes;
      if (isFull && requests > 0) return;
      this.ready.pop();
      const parts = next.parts.filter((part) => !part.isCancelled);
      if (parts.length > 0) void this.run(parts, next.priority);
    }
  }

  private async run(parts: Waiting[], priority: number): Promise<void> {
    const { store, path, start, queuedAt } = parts[0];
    const end = parts.reduce((max, part) => Math.max(max, part.end), 0);
    const isInstant = !store.remote && end - start <= INSTANT_BYTES;
    const running = { controller: isInstant ? undefined : new AbortController(), parts };
    const signal = running.controller?.signal;
    for (const part of parts) part.running = running;
    const wantedBytes = Math.min(
      end - start,
      parts.reduce((sum, part) => sum + part.end - part.start, 0),
    );
    const tracedParts = parts.slice(0, MAX_TRACED_PARTS).map(({ start, end, label }) => ({ start, end, label }));
    const fields: TraceFields = {
      kind: 'range',
      path,
      start,
      end,
      priority,
      queuedAt,
      wantedBytes,
      parts: tracedParts,
      partCount: parts.length,
    };
    this.inFlight.requests++;
    this.inFlight.bytes += end - start;
    try {
      const bytes = await this.perform(store, fields, () => store.read(path, start, end, { signal }), signal);
      if (bytes.length !== end - start)
        throw corrupt(`${path} ends too soon`, { file: path, offset: start + bytes.length });
      for (const part of parts)
        part.resolve(new Uint8Array(bytes.buffer, bytes.byteOffset + part.start - start, part.end - part.start));
    } catch (error) {
      for (const part of parts) part.reject(error);
    } finally {
      this.inFlight.requests--;
      this.inFlight.bytes -= end - start;
      this.startReady();
    }
  }

  private async perform<T>(
    store: Store,
    fields: TraceFields,
    attempt: () => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    const entry = this.record(store, fields);
    try {
      const result = await withRetries(() => {
        entry.attempts++;
        this.totals.requests++;
        return attempt();
      }, signal);
      if (result instanceof Uint8Array) this.totals.bytes += result.length;
      if (result instanceof Uint8Array && entry.kind === 'whole') entry.end = entry.wantedBytes = result.length;
      entry.outcome = 'done';
      return result;
    } catch (error) {
      const isCancelled = signal?.aborted || isAbort(error);
      entry.outcome = isCancelled ? 'cancelled' : isNotFound(error) ? 'missing' : 'failed';
      if (isCancelled || error instanceof LanceError) throw error;
      const message = `Reading ${entry.path} from ${store.location} failed. Check the store; its error is the cause of this one.`;
      throw new LanceError('network', message, { file: entry.path, cause: error });
    } finally {
      entry.endedAt = performance.now();
      this.trace.notify(entry);
    }
  }

  private record(store: Store, fields: TraceFields): TracedRequest {
    const now = performance.now();
    const {
      kind,
      path,
      start = 0,
      end = 0,
      wantedBytes = end - start,
      priority = 0,
      parts = [],
      partCount = 0,
    } = fields;
    const { queuedAt = now, endedAt, outcome = 'running' } = fields;
    return this.trace.add<TracedRequest>({
      id: 0,
      kind,
      store: store.location,
      path,
      start,
      end,
      wantedBytes,
      priority,
      parts,
      partCount,
      queuedAt,
      startedAt: now,
      endedAt,
      attempts: 0,
      outcome,
    });
  }
}

function groupBy<Key, Item>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
