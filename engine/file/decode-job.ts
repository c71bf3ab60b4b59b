import type { ArrayData } from '../arrow/array-data.ts';
import type { LanceField } from '../arrow/field.ts';
import { locateError } from '../errors.ts';
import { decodeStructural, type StructuralPlan } from './structural/decode.ts';

/** Fetched bytes and how to decode them. It is plain data, so any thread can run it. */
export type DecodeJob = { file: string; field: LanceField } & { format: 'structural'; plan: StructuralPlan };

export type DecodeRunner = (job: DecodeJob) => Promise<ArrayData>;

export async function runDecodeJob(job: DecodeJob): Promise<ArrayData> {
  try {
    return await decodeStructural(job.field, job.plan);
  } catch (error) {
    throw locateError(error, { file: job.file });
  }
}
