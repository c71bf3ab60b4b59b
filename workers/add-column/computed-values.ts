// The values of an expression over the table's own columns, for the add-column task.
import type { LanceField } from '../../engine/arrow/field.ts';
import { checkColumn, compileColumn } from '../../engine/query/computed-column.ts';
import { estimatePass } from '../../engine/query/estimate.ts';
import type { Mistake } from '../../engine/query/sql/mistake.ts';
import { scanRows } from '../../engine/table/scan.ts';
import type { Snapshot } from '../../engine/table/snapshot.ts';
import { textsOf } from '../../engine/tasks/import/retype.ts';
import type { Values } from './in-parts.ts';

export interface ExpressionTrial {
  mistake?: Mistake;
  /** The first rows of the columns that it uses, and last of the expression itself. */
  columns: { field: LanceField; values: (string | null)[] }[];
  /** Roughly what computing all of it reads. */
  bytes: number;
}

const [TRIAL_ROWS, TRIAL_LENGTH] = [6, 120];

export async function tryOut(snapshot: Snapshot, text: string, signal: AbortSignal): Promise<ExpressionTrial> {
  const mistake = await checkColumn(snapshot.fields, text);
  if (mistake) return { mistake, columns: [], bytes: 0 };
  const { field, sources, evaluate } = await compileColumn(snapshot.fields, text, '');
  const rows = Math.min(TRIAL_ROWS, snapshot.rowCount);
  const [read, { bytes }] = await Promise.all([
    snapshot.read(sources, rows > 0 ? [{ start: 0, end: rows }] : [], { signal }),
    estimatePass(snapshot, { fields: sources, signal }),
  ]);
  const data = [...read, await evaluate(read, rows, signal)];
  const columns = [...sources, field].map((each, i) => ({
    field: each,
    values: textsOf(each, data[i], rows, TRIAL_LENGTH),
  }));
  return { columns, bytes };
}

export async function computeColumn(snapshot: Snapshot, text: string, name: string, signal: AbortSignal) {
  const { field, sources, evaluate } = await compileColumn(snapshot.fields, text, name);
  async function* batches(): AsyncGenerator<Values> {
    for await (const { columns, length } of scanRows(snapshot, sources, { signal }))
      yield { values: await evaluate(columns, length, signal) };
  }
  return { field, batches: batches() };
}
