import { wrap } from 'comlink';
import { type PoolJob, runPoolJob } from './jobs.ts';
import { Pool, type PoolWorker } from './pool.ts';
import { transferCopies } from './transferable.ts';

/** Beyond this, copying between threads is the bottleneck. */
const MAX_WORKERS = 7;

function spawn(): PoolWorker<PoolJob, unknown> {
  const worker = new Worker(new URL('./pool-worker.ts', import.meta.url), { type: 'module', name: 'lancelet-pool' });
  const run = wrap<(job: PoolJob) => { result: unknown }>(worker);
  return {
    run: async (job) => (await run(transferCopies(job))).result,
    failure: new Promise((_, reject) => worker.addEventListener('error', reject)),
    stop: () => worker.terminate(),
  };
}

/** The calling thread takes jobs too, so one core is left for it. */
const size = typeof Worker === 'function' ? Math.min(MAX_WORKERS, navigator.hardwareConcurrency - 1) : 0;

/** How many jobs can run at once, the calling thread's included. */
export const poolThreads = size + 1;

export const sharedPool = new Pool(size, spawn, runPoolJob);
