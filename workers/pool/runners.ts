// What the engine's `decode` and `encode` options take. The pool itself loads with the first bulk job.
import { type ArrayData, byteLengthOf } from '../../engine/arrow/array-data.ts';
import { type DecodeRunner, runDecodeJob } from '../../engine/file/decode-job.ts';
import type { EncodedPage, EncodeRunner } from '../../engine/file/write/encode-job.ts';
import type { PoolJob } from './jobs.ts';

// Smaller jobs take less time than a trip to another thread.
const BULK_ROWS = 16_384;
const BULK_BYTES = 256 * 1024;

async function runOnPool(job: PoolJob): Promise<unknown> {
  return (await import('./shared-pool.ts')).sharedPool.run(job);
}

export const decodeOnPool: DecodeRunner = (job, rows) =>
  rows < BULK_ROWS ? runDecodeJob(job) : (runOnPool({ kind: 'decode', job }) as Promise<ArrayData>);

export const encodeOnPool: EncodeRunner = async (job) => {
  const bytes = job.parts.reduce((sum, part) => sum + byteLengthOf(part), 0);
  // Vectors are stored as they are, so there is no work to move.
  const isBulk = bytes >= BULK_BYTES && job.field.type.kind !== 'fixedList';
  const run = isBulk ? runOnPool : (await import('./jobs.ts')).runPoolJob;
  return run({ kind: 'encode', job }) as Promise<EncodedPage[]>;
};
