import { routeJobs } from './route-jobs.ts';

// The pool itself loads with the first bulk job.
export const { decode: decodeOnPool, encode: encodeOnPool } = routeJobs(async (job) =>
  (await import('./shared-pool.ts')).sharedPool.run(job),
);
