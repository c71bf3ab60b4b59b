import { hasStableRowIds } from '../../engine/table/lineage/read-lineage.ts';
import { ImportError, type ImportOptions, type ImportQuestion } from '../../engine/tasks/import/options.ts';
import type { ExpressionTrial } from '../add-column/computed-values.ts';
import type { FileColumn } from '../add-column/file-values.ts';
import { addColumn, type ColumnProgress } from '../add-column/run-task.ts';
import type { Call } from '../call.ts';

/** The arrays have an entry for each fragment. */
export interface ColumnTarget {
  ids: Float64Array;
  liveRows: Float64Array;
  deletedRows: Float64Array;
  stableRowIds: boolean;
}

/** A question means that nothing was written. */
export interface ColumnOutcome {
  added?: ColumnProgress;
  question?: ImportQuestion;
  /** What was assumed about the file. */
  notes?: string[];
}

export function target({ dataset: { snapshot } }: Call): ColumnTarget {
  const { fragments, manifest } = snapshot;
  return {
    ids: Float64Array.from(fragments, ({ id }) => id),
    liveRows: Float64Array.from(fragments, ({ physicalRows, deletedRows }) => physicalRows - deletedRows),
    deletedRows: Float64Array.from(fragments, ({ deletedRows }) => deletedRows),
    stableRowIds: hasStableRowIds(manifest),
  };
}

export async function fromFile(
  call: Call<ColumnProgress>,
  file: File,
  options: ImportOptions,
  choice: FileColumn,
): Promise<ColumnOutcome> {
  const { readColumn } = await import('../add-column/file-values.ts');
  const rowStart = choice.idColumn === undefined ? (choice.rowStart ?? 0) : undefined;
  const room = Math.max(0, call.dataset.snapshot.rowCount - (rowStart ?? 0));
  try {
    const { field, batches, notes } = await readColumn(file, options, choice, room, call.signal);
    return { added: await addColumn(call, field, batches, rowStart), notes: notes.map(({ message }) => message) };
  } catch (error) {
    if (error instanceof ImportError) return { question: { message: error.message, answers: error.answers } };
    throw error;
  }
}

export async function tryExpression({ dataset, signal }: Call, text: string): Promise<ExpressionTrial> {
  return (await import('../add-column/computed-values.ts')).tryOut(dataset.snapshot, text, signal);
}

export async function fromExpression(call: Call<ColumnProgress>, text: string, name: string): Promise<ColumnOutcome> {
  const { computeColumn } = await import('../add-column/computed-values.ts');
  const { field, batches } = await computeColumn(call.dataset.snapshot, text, name, call.signal);
  return { added: await addColumn(call, field, batches, 0) };
}
