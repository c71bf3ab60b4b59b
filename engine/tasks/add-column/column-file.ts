// Writes one fragment's file of the new column. A file has a slot for every physical row, deleted ones included.
import type { ArrayData } from '../../arrow/array-data.ts';
import { isList, isVariableWidth, type LanceField } from '../../arrow/field.ts';
import { firstIndex } from '../../arrow/ranges.ts';
import { concatArrays, nullArray, selectRows } from '../../arrow/select.ts';
import { type ColumnBatch, FragmentWriter, type WrittenFile } from '../../table/commit/fragment-writer.ts';
import { checkWritable } from '../../table/commit/writable.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { asStored, type NewColumn, writeStep } from './new-column.ts';
import { openPart, type StepOptions } from './parts.ts';
import type { FilePlan, PartSlice } from './plan-files.ts';

const WINDOW_BYTES = 8 * 2 ** 20;
const MAX_WINDOW_ROWS = 2 ** 16;

/** Plain data. */
export interface ColumnFile {
  taskId: string;
  fragmentId: number;
  /** Absent for a fragment without rows. */
  file?: WrittenFile;
}

/** A slice, with the physical row of each of its values. */
async function openSlice(
  base: Snapshot,
  { part, start, end }: PartSlice,
  firstRow: number,
  deleted: Uint32Array,
  signal?: AbortSignal,
) {
  const { read, rowsOf } = openPart(base, part, signal);
  const rows = await rowsOf(start, end);
  let skipped = firstIndex(deleted.length, (i) => deleted[i] - i > rows[0] - firstRow);
  const slots = new Uint32Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const live = rows[i] - firstRow;
    while (deleted[skipped] - skipped <= live) skipped++;
    slots[i] = live + skipped;
  }
  return { slots, read: (field: LanceField, from: number, to: number) => read(field, start + from, start + to) };
}

type OpenSlice = Awaited<ReturnType<typeof openSlice>>;

/** What a slot without a value holds. Where null is forbidden the row is a deleted one, so any value will do. */
async function fillerOf({ valueField: field, noNulls }: NewColumn, [first]: OpenSlice[]): Promise<ArrayData> {
  if (!noNulls) return nullArray(field, 1);
  if (isVariableWidth(field) || isList(field) || !first) return { ...nullArray(field, 1), validity: undefined };
  return first.read(field, 0, 1);
}

async function readWindow(field: LanceField, slices: OpenSlice[], filler: ArrayData, start: number, end: number) {
  const order = new Uint32Array(end - start);
  const reads: Promise<ArrayData>[] = [];
  let next = 1;
  for (const { slots, read } of slices) {
    const [from, to] = [start, end].map((row) => firstIndex(slots.length, (i) => slots[i] >= row));
    if (from < to) reads.push(read(field, from, to));
    for (let i = from; i < to; i++) order[slots[i] - start] = next++;
  }
  const pieces = await Promise.all(reads);
  if (pieces[0]?.length === order.length) return pieces[0];
  return selectRows(field, concatArrays(field, [filler, ...pieces]), order);
}

async function* windows(
  base: Snapshot,
  column: NewColumn,
  plan: FilePlan,
  signal?: AbortSignal,
): AsyncGenerator<ColumnBatch> {
  const { valueField } = column;
  const fragment = base.fragments[plan.position];
  const deleted = await base.reader(fragment).deletedRows(signal);
  const firstRow = base.fragmentStarts[plan.position];
  const slices = await Promise.all(plan.slices.map((slice) => openSlice(base, slice, firstRow, deleted, signal)));
  const filler = await fillerOf(column, slices);
  const rowBytes = plan.slices.reduce((most, { part }) => Math.max(most, part.valueBytes / part.rows), 1);
  const windowRows = Math.min(MAX_WINDOW_ROWS, Math.ceil(WINDOW_BYTES / rowBytes));
  for (let start = 0; start < fragment.physicalRows; start += windowRows) {
    const end = Math.min(start + windowRows, fragment.physicalRows);
    yield {
      columns: [asStored(column, await readWindow(valueField, slices, filler, start, end))],
      length: end - start,
    };
  }
}

/** Each run writes a file of its own, so a failed one can simply be repeated. */
export async function writeColumnFile(
  base: Snapshot,
  column: NewColumn,
  plan: FilePlan,
  options: StepOptions = {},
): Promise<ColumnFile> {
  const shape = { fields: [column.field], metadata: base.metadata, format: checkWritable(base).format };
  const [written] = await writeStep(base, column, (write) => {
    const writer = new FragmentWriter(write, { ...options, ...shape, rowsInFile: () => Number.POSITIVE_INFINITY });
    return writer.writeAll(windows(base, column, plan, options.signal));
  });
  return { taskId: column.taskId, fragmentId: plan.fragmentId, file: written?.files[0] };
}
