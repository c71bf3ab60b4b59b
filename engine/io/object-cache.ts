import { LRUCache } from 'lru-cache';
import { SharedWork } from './abort.ts';

/** What an entry costs beyond its own bytes. */
export const ENTRY_OVERHEAD = 256;

export interface CacheLoad<T> {
  load(signal: AbortSignal): Promise<T>;
  bytesOf(value: T): number;
}

/** Parsed metadata, page indexes and deletions, bounded in bytes. Callers who ask at once share one load. */
export class ObjectCache {
  private readonly values: LRUCache<string, object>;
  private readonly loading = new Map<string, SharedWork<object>>();

  constructor(maxBytes: number) {
    this.values = new LRUCache({ maxSize: maxBytes });
  }

  has(key: string): boolean {
    return this.values.has(key);
  }

  async get<T extends object>(key: string, signal: AbortSignal | undefined, how: CacheLoad<T>): Promise<T> {
    signal?.throwIfAborted();
    return (this.values.get(key) ?? (this.loading.get(key) ?? this.start(key, how)).wait(signal)) as T;
  }

  private start<T extends object>(key: string, { load, bytesOf }: CacheLoad<T>): SharedWork<object> {
    const controller = new AbortController();
    const forget = () => this.loading.get(key) === work && this.loading.delete(key);
    const result = load(controller.signal)
      .then((value) => {
        this.values.set(key, value, { size: Math.ceil(bytesOf(value)) + ENTRY_OVERHEAD });
        return value;
      })
      .finally(forget);
    const work: SharedWork<object> = new SharedWork(result, () => {
      forget();
      controller.abort();
    });
    this.loading.set(key, work);
    return work;
  }
}
