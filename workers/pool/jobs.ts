import { type DecodeJob, runDecodeJob } from '../../engine/file/decode-job.ts';
import type { EncodeJob } from '../../engine/file/write/encode-job.ts';

export type PoolJob = { kind: 'decode'; job: DecodeJob } | { kind: 'encode'; job: EncodeJob };

export async function runPoolJob({ kind, job }: PoolJob): Promise<unknown> {
  return kind === 'decode'
    ? runDecodeJob(job)
    : (await import('../../engine/file/write/encode-job.ts')).runEncodeJob(job);
}
