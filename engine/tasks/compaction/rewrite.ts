// One task: copies the live rows of some fragments into new files.

import type { LanceField } from '../../arrow/field.ts';
import { LanceError } from '../../errors.ts';
import type { EncodeRunner } from '../../file/write/encode-job.ts';
import type { WritableFormat } from '../../file/write/settings.ts';
import { copyRows } from '../../table/commit/copy-rows.ts';
import { FragmentWriter, type WrittenFragment } from '../../table/commit/fragment-writer.ts';
import type { PendingWrite } from '../../table/commit/pending-write.ts';
import { checkWritable, WRITE_FORMATS } from '../../table/commit/writable.ts';
import type { Fragment } from '../../table/fragment.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { withLineage } from './carry-lineage.ts';
import type { CompactionTask } from './plan.ts';

export interface RewriteOptions {
  maxBytesPerFile: number;
  encode?: EncodeRunner;
  signal: AbortSignal;
  onStep(written: { rows: number; bytes: number }): void;
}

/** The table's format. Where it mixes formats, a source may hold what only its own, later one can. */
function formatFor(snapshot: Snapshot, sources: Fragment[]): WritableFormat {
  const used = sources.flatMap(({ files }) => files.map((file) => `${file.majorVersion}.${file.minorVersion}`));
  const { format } = checkWritable(snapshot);
  return (WRITE_FORMATS.findLast((later) => later > format && used.includes(later)) ?? format) as WritableFormat;
}

/** Format 2.0 has no null structs, but for one that a fragment does not store. That one must stay unwritten. */
function isUnwrittenStruct(snapshot: Snapshot, sources: Fragment[], field: LanceField): boolean {
  if (field.type.kind !== 'struct') return false;
  const lacking = sources.filter((source) => snapshot.reader(source).sourcesOf(field).length === 0);
  if (lacking.length === 0 || lacking.length === sources.length) return lacking.length > 0;
  const ids = lacking.slice(0, 20).map(({ id }) => id);
  const problem = `The struct "${field.name}" is null in fragments [${ids}], and a file in format 2.0 cannot hold that beside values.`;
  throw new LanceError('unsupported', `${problem} Put them in "excludedFragmentIds". Nothing was changed.`);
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
  const sources = positions.map((position) => snapshot.fragments[position]);
  const format = formatFor(snapshot, sources);
  const omit = (field: LanceField) => format === '2.0' && isUnwrittenStruct(snapshot, sources, field);
  const { fields, metadata, batches } = copyRows(snapshot, { ranges, signal, omit });
  const writer: FragmentWriter = new FragmentWriter(write, {
    ...options,
    fields,
    metadata,
    format,
    // There are more files than planned where the limit on bytes has ended some early.
    rowsInFile: (index) => outputs[Math.min(index, outputs.length - 1)].rows,
    onStep: () => onStep(writer),
  });
  return withLineage(snapshot, await writer.writeAll(batches), { ranges, signal });
}
