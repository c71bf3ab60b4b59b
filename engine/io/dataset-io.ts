import { ObjectCache } from './object-cache.ts';
import { RangeCache } from './range-cache.ts';
import { RequestQueue } from './request-queue.ts';

const DEFAULT_CACHE_BYTES = 96 * 2 ** 20;

/** The queue and caches of one dataset. Its versions can share them, since data files never change. */
export class DatasetIo {
  readonly queue = new RequestQueue();
  readonly ranges: RangeCache;
  readonly objects: ObjectCache;

  constructor(cacheBytes = DEFAULT_CACHE_BYTES) {
    const half = Math.max(1, Math.floor(cacheBytes / 2));
    this.ranges = new RangeCache(this.queue, half);
    this.objects = new ObjectCache(half);
  }
}
