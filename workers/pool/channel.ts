// Both ends of the line between a pool and one of its workers.
import { type Endpoint, expose, wrap } from 'comlink';
import { fromPlainError, type PlainError, toPlainError } from '../error-transfer.ts';
import { type PoolJob, runPoolJob } from './jobs.ts';
import type { PoolWorker } from './pool.ts';
import { transferCopies, transferOwned } from './transferable.ts';

const service = {
  ping() {},
  run: (job: PoolJob): Promise<{ result?: unknown; error?: PlainError }> =>
    runPoolJob(job).then(
      (result) => transferOwned({ result }),
      (error) => ({ error: toPlainError(error) }),
    ),
};

export function serveJobs(endpoint: Endpoint): void {
  expose(service, endpoint);
}

export function connectToWorker(endpoint: Endpoint): Pick<PoolWorker<PoolJob, unknown>, 'ready' | 'run'> {
  const remote = wrap<typeof service>(endpoint);
  return {
    ready: remote.ping(),
    async run(job) {
      const { result, error } = await remote.run(transferCopies(job));
      if (error) throw fromPlainError(error);
      return result;
    },
  };
}
