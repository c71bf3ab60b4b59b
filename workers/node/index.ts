// The package's entry in Node: the engine, with bulk encoding spread over threads unless told otherwise.
import * as engine from '../../engine/index.ts';
import { routeJobs } from '../pool/route-jobs.ts';
import { threadPool, threads } from './thread-pool.ts';

export * from '../../engine/index.ts';

// Decoding stays on the calling thread: moving its large results costs more than a second core saves.
const { encode } = routeJobs((job) => threadPool.run(job));
const writing = { encode, concurrency: threads };

export const writeDataset: typeof engine.writeDataset = (target, data, options) =>
  engine.writeDataset(target, data, { ...writing, ...options });

export const importFile: typeof engine.importFile = (target, file, options) =>
  engine.importFile(target, file, { ...writing, ...options });

export const compactFiles: typeof engine.compactFiles = (dataset, options) =>
  engine.compactFiles(dataset, { encode, ...options });
