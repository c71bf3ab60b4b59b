import { connectToWorker } from './channel.ts';
import { type PoolJob, runPoolJob } from './jobs.ts';
import { Pool, type PoolWorker } from './pool.ts';

/** Beyond this, copying between threads is the bottleneck. */
const MAX_THREADS = 8;

function spawn(): PoolWorker<PoolJob, unknown> {
  const worker = new Worker(new URL('./pool-worker.ts', import.meta.url), { type: 'module', name: 'lancelet-pool' });
  return {
    ...connectToWorker(worker),
    failure: new Promise((_, reject) => worker.addEventListener('error', reject)),
    stop: () => worker.terminate(),
  };
}

/** How many jobs can run at once, the calling thread's included. */
export const poolThreads = typeof Worker === 'function' ? Math.min(MAX_THREADS, navigator.hardwareConcurrency) : 1;

export const sharedPool = new Pool(poolThreads - 1, spawn, runPoolJob);
