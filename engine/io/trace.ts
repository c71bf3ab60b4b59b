// What the request queue did, as plain data for the status line and the reads view.

export interface TracedRequest {
  id: number;
  /** A byte range, a whole file, a file's size, a listing, or a range that the cache served without a request. */
  kind: 'range' | 'whole' | 'size' | 'list' | 'cached';
  /** The store's location; `path` is relative to it. */
  store: string;
  path: string;
  start: number;
  end: number;
  /** The bytes that were asked for. The rest of the range is gaps between merged reads. */
  wantedBytes: number;
  /** The first row that waits for this request. */
  priority: number;
  /** The reads that were merged into this request: at most `MAX_TRACED_PARTS` of `partCount`. */
  parts: TracedPart[];
  partCount: number;
  /** Times in milliseconds on `performance.now()`. */
  queuedAt: number;
  startedAt: number;
  endedAt?: number;
  attempts: number;
  outcome: 'running' | 'done' | 'missing' | 'failed' | 'cancelled';
}

export interface TracedPart {
  start: number;
  end: number;
  /** The column that it serves, or what else it is, such as "file metadata". */
  label: string;
}

export interface TracedDecode {
  id: number;
  kind: 'decode';
  label: string;
  priority: number;
  rows: number;
  startedAt: number;
  endedAt: number;
}

export type TraceEntry = TracedRequest | TracedDecode;

export const MAX_TRACED_PARTS = 16;
/** With the cap on parts, this holds a trace to about 4 MB. */
const MAX_ENTRIES = 4000;

export class Trace {
  /** Since the dataset was opened, whatever has left `entries`. */
  readonly totals = { requests: 0, bytes: 0, cacheHits: 0, cachedBytes: 0 };
  /** The newest entries, oldest first. A running request is updated in place. */
  readonly entries: TraceEntry[] = [];
  private readonly listeners = new Set<(entry: TraceEntry) => void>();
  private nextId = 1;

  /** Calls `listener` when an entry is added and when it ends. Returns the function that unsubscribes. */
  subscribe(listener: (entry: TraceEntry) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Gives the entry its id. */
  add<Entry extends TraceEntry>(entry: Entry): Entry {
    entry.id = this.nextId++;
    if (this.entries.push(entry) > MAX_ENTRIES) this.entries.splice(0, MAX_ENTRIES / 4);
    this.notify(entry);
    return entry;
  }

  notify(entry: TraceEntry): void {
    for (const listener of this.listeners) listener(entry);
  }
}
