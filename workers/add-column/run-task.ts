// Takes values through the steps of the add-column task, and reports each so that the page can draw it.
import type { ArrayData } from '../../engine/arrow/array-data.ts';
import type { LanceField } from '../../engine/arrow/field.ts';
import { sumOf } from '../../engine/arrow/sum.ts';
import type { Snapshot } from '../../engine/table/snapshot.ts';
import { writeColumnFile } from '../../engine/tasks/add-column/column-file.ts';
import { commitColumn, discardColumnFiles } from '../../engine/tasks/add-column/finish.ts';
import { describeColumn } from '../../engine/tasks/add-column/new-column.ts';
import { type ColumnPart, stageByPosition, stageByRowId } from '../../engine/tasks/add-column/parts.ts';
import { type FilePlan, planFiles } from '../../engine/tasks/add-column/plan-files.ts';
import { runInParallel } from '../../engine/tasks/run-in-parallel.ts';
import type { Call } from '../call.ts';
import { throttled } from '../throttle.ts';
import { onPool } from '../workspace/on-pool.ts';
import { inParts, type Values } from './in-parts.ts';

export interface ColumnProgress {
  step: 'staging' | 'writing' | 'committing' | 'done';
  /** The live row of the first value. Undefined where values come with row ids. */
  rowStart?: number;
  parts: { rows: number; bytes: number }[];
  /** Which values of which part go to the fragment at `position`. Empty where there are too many to draw. */
  links: { part: number; start: number; end: number; position: number }[];
  /** For each fragment: its rows that get a value, and the size of its new file, or -1 until that is written. */
  values: Float64Array;
  fileBytes: Float64Array;
  /** The version that has the column. */
  version?: number;
}

const MAX_LINKS = 1500;
const TASKS_AT_ONCE = 4;

function linksOf(plans: FilePlan[], parts: ColumnPart[]): ColumnProgress['links'] {
  if (sumOf(plans, ({ slices }) => slices.length) > MAX_LINKS) return [];
  return plans.flatMap(({ position, slices }) =>
    slices.map(({ part, start, end }) => ({ part: parts.indexOf(part), start, end, position })),
  );
}

async function commitParts(
  { dataset: { snapshot }, signal }: Call<never>,
  column: ReturnType<typeof describeColumn>,
  parts: ColumnPart[],
  state: ColumnProgress,
  report: (isNewStep?: boolean) => void,
): Promise<Snapshot> {
  const plans = await planFiles(snapshot, column, parts, signal);
  for (const { position, slices } of plans) for (const { start, end } of slices) state.values[position] += end - start;
  Object.assign(state, { step: 'writing', links: linksOf(plans, parts) });
  report(true);
  const files = await runInParallel(plans, { concurrency: TASKS_AT_ONCE, signal }, async (plan, _, signal) => {
    const result = await writeColumnFile(snapshot, column, plan, { signal, encode: onPool.encode });
    state.fileBytes[plan.position] = result.file?.fileSizeBytes ?? 0;
    report();
    return result;
  });
  state.step = 'committing';
  report(true);
  return commitColumn(snapshot, column, files, signal);
}

/** Without a `rowStart` the batches must carry row ids. A failure leaves no file behind. */
export async function addColumn(
  call: Call<ColumnProgress>,
  field: LanceField,
  batches: AsyncIterable<Values>,
  rowStart?: number,
): Promise<ColumnProgress> {
  const { snapshot } = call.dataset;
  const column = describeColumn(snapshot, field);
  const options = { signal: call.signal, encode: onPool.encode };
  const count = snapshot.fragments.length;
  const state: ColumnProgress = {
    ...{ step: 'staging', rowStart, parts: [], links: [] },
    ...{ values: new Float64Array(count), fileBytes: new Float64Array(count).fill(-1) },
  };
  const sendOften = throttled(call.progress);
  const report = (isNewStep = false) => (isNewStep ? call.progress : sendOften)(state);
  const stage = (chunks: ArrayData[], rowIds: bigint[], nextRow?: number) =>
    nextRow === undefined
      ? stageByRowId(snapshot, column, chunks, rowIds, options)
      : stageByPosition(snapshot, column, chunks, nextRow, options);
  try {
    report(true);
    const parts: ColumnPart[] = [];
    for await (const { chunks, rowIds } of inParts(column.valueField, batches, snapshot.rowCount)) {
      call.signal.throwIfAborted();
      const part = await stage(chunks, rowIds, rowStart === undefined ? undefined : (parts.at(-1)?.rowEnd ?? rowStart));
      parts.push(part);
      state.parts.push({ rows: part.rows, bytes: part.file?.bytes ?? 0 });
      report();
    }
    const { version } = await commitParts(call, column, parts, state, report);
    return { ...state, step: 'done', version };
  } catch (error) {
    await Promise.allSettled([discardColumnFiles(snapshot, column)]);
    throw error;
  }
}
