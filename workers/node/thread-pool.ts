import { availableParallelism } from 'node:os';
import { MessageChannel, Worker } from 'node:worker_threads';
import type { Endpoint } from 'comlink';
import { connectToWorker } from '../pool/channel.ts';
import { type PoolJob, runPoolJob } from '../pool/jobs.ts';
import { MAX_THREADS, Pool, type PoolWorker } from '../pool/pool.ts';

/** Built beside this file. Where a bundler has left it behind, the thread fails and the caller's does the work. */
const THREAD_FILE = './pool-thread.js';

function spawn(): PoolWorker<PoolJob, unknown> {
  const { port1: port, port2 } = new MessageChannel();
  const thread = new Worker(new URL(THREAD_FILE, import.meta.url), {
    workerData: port2,
    transferList: [port2],
    execArgv: [],
  });
  const { ready, run } = connectToWorker(port as unknown as Endpoint);
  let running = 0;
  // Only a job in flight keeps the process alive.
  thread.unref();
  port.unref();
  return {
    ready,
    run(job) {
      if (running++ === 0) thread.ref();
      return run(job).finally(() => --running === 0 && thread.unref());
    },
    failure: new Promise((_, reject) => thread.once('error', reject)),
    stop: () => void thread.terminate(),
  };
}

const asked = Number.parseInt(process.env.LANCELET_THREADS ?? '', 10);

/** How many jobs can run at once, the calling thread's included. */
export const threads = asked >= 1 ? asked : Math.min(MAX_THREADS, availableParallelism());

export const threadPool = new Pool(threads - 1, spawn, runPoolJob);
