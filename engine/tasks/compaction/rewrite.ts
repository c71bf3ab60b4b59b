// One task: copies the live rows of some fragments into new files.
import type { EncodeRunner } from '../../file/write/encode-job.ts';
import { copyRows } from '../../table/commit/copy-rows.ts';
import { FragmentWriter, type WrittenFragment } from '../../table/commit/fragment-writer.ts';
import type { PendingWrite } from '../../table/commit/pending-write.ts';
import { checkWritable } from '../../table/commit/writable.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { withLineage } from './carry-lineage.ts';
import type { CompactionTask } from './plan.ts';

export interface RewriteOptions {
  maxBytesPerFile: number;
  encode?: EncodeRunner;
  signal: AbortSignal;
  onStep(written: { rows: number; bytes: number }): void;
}

/** `positions` are those of the task's fragments in the table, in rising order. */
export async function rewrite(
  write: PendingWrite,
  snapshot: Snapshot,
  { positions, outputs }: { positions: number[] } & Pick<CompactionTask, 'outputs'>,
  { onStep, ...options }: RewriteOptions,
): Promise<WrittenFragment[]> {
  const { fragmentStarts } = snapshot;
  const { signal } = options;
  const ranges = positions.map((position) => ({ start: fragmentStarts[position], end: fragmentStarts[position + 1] }));
  const { fields, metadata, batches } = copyRows(snapshot, { ranges, signal });
  const writer: FragmentWriter = new FragmentWriter(write, {
    ...options,
    fields,
    metadata,
    format: checkWritable(snapshot).format,
    // There are more files than planned where the limit on bytes has ended some early.
    rowsInFile: (index) => outputs[Math.min(index, outputs.length - 1)].rows,
    onStep: () => onStep(writer),
  });
  return withLineage(snapshot, await writer.writeAll(batches), { ranges, signal });
}
