import type { ArrayData } from '../arrow/array-data.ts';
import type { LanceField } from '../arrow/field.ts';
import { locateError } from '../errors.ts';
import type { ArrayPlan } from './arrays/plan.ts';
import { convertArrays, isJsonText, someField } from './read-types.ts';
import { decodeStructural, type StructuralPlan } from './structural/decode.ts';

/** Fetched bytes and how to decode them. It is plain data, so any thread can run it. */
export type DecodeJob = { file: string; field: LanceField } & (
  | { format: 'structural'; plan: StructuralPlan }
  | { format: 'arrays'; plan: ArrayPlan }
);

/** `rows` tells a runner whether the job is worth moving to another thread. */
export type DecodeRunner = (job: DecodeJob, rows: number) => Promise<ArrayData>;

export async function runDecodeJob(job: DecodeJob): Promise<ArrayData> {
  try {
    const data =
      job.format === 'arrays'
        ? (await import('./arrays/plan.ts')).decodeArrayPlan(job.field, job.plan)
        : await decodeStructural(job.field, job.plan);
    if (!someField(job.field, isJsonText)) return data;
    const { jsonbToText } = await import('./jsonb.ts');
    return convertArrays(job.field, data, (field, array) => (isJsonText(field) ? jsonbToText(array) : undefined));
  } catch (error) {
    throw locateError(error, { file: job.file });
  }
}
