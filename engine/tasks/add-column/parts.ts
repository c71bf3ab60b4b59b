// Stages values in data files that belong to no version. A part by row id also holds each value's row, in rising order.
import { type ArrayData, buffered, byteLengthOf } from '../../arrow/array-data.ts';
import { bytesOf, viewAs } from '../../arrow/bytes.ts';
import { type LanceField, uintField } from '../../arrow/field.ts';
import { partAt } from '../../arrow/ranges.ts';
import { concatArrays, selectRows } from '../../arrow/select.ts';
import { sumOf } from '../../arrow/sum.ts';
import { invalid } from '../../errors.ts';
import type { EncodeRunner } from '../../file/write/encode-job.ts';
import { FragmentWriter } from '../../table/commit/fragment-writer.ts';
import { FragmentReader } from '../../table/fragment-reader.ts';
import { findRows } from '../../table/lineage/find-rows.ts';
import { hasStableRowIds } from '../../table/lineage/read-lineage.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { type NewColumn, writeStep } from './new-column.ts';

const ROW_FIELD: LanceField = {
  ...uintField(64),
  id: 0,
  name: '_row',
  type: { kind: 'float', bits: 64 },
  logicalType: 'double',
};

export interface StepOptions {
  signal?: AbortSignal;
  /** Runs the encoding somewhere else, such as in a pool of workers. */
  encode?: EncodeRunner;
}

/** Plain data. */
export interface ColumnPart {
  taskId: string;
  /** How many values it holds. */
  rows: number;
  /** Its first live row, and the one after its last. A part by row id need not fill that range. */
  rowStart: number;
  rowEnd: number;
  /** The size of its values in memory. */
  valueBytes: number;
  /** Absent if it has no values. */
  file?: { path: string; fieldIds: number[]; columnIndices: number[]; bytes: number };
}

export const hasGaps = ({ rows, rowStart, rowEnd }: ColumnPart) => rows < rowEnd - rowStart;

async function stage(
  base: Snapshot,
  column: NewColumn,
  chunks: ArrayData[],
  rowStart: number,
  options: StepOptions,
  at?: Float64Array,
) {
  const { taskId, valueField } = column;
  const rows = sumOf(chunks, ({ length }) => length);
  const valueBytes = sumOf(chunks, byteLengthOf);
  const part: ColumnPart = { taskId, rows, rowStart, rowEnd: at ? at[rows - 1] + 1 : rowStart + rows, valueBytes };
  if (rows === 0) return part;
  const fields = at ? [valueField, ROW_FIELD] : [valueField];
  const batches = chunks.map((chunk) => ({
    length: chunk.length,
    columns: at ? [chunk, { length: rows, values: bytesOf(at) }] : [chunk],
  }));
  const [{ files }] = await writeStep(base, column, (write) =>
    new FragmentWriter(write, { ...options, fields, metadata: {}, format: '2.2', rowsInFile: () => rows }).writeAll(
      batches,
    ),
  );
  const [{ path, fields: fieldIds, columnIndices, fileSizeBytes: bytes }] = files;
  return { ...part, file: { path, fieldIds, columnIndices, bytes } };
}

/** `chunks` are the values of the live rows from `rowStart` on. */
export async function stageByPosition(
  base: Snapshot,
  column: NewColumn,
  chunks: ArrayData[],
  rowStart: number,
  options: StepOptions = {},
): Promise<ColumnPart> {
  const rows = sumOf(chunks, ({ length }) => length);
  if (!Number.isInteger(rowStart) || rowStart < 0)
    throw invalid(`"rowStart" is ${rowStart}. Give a whole number from 0.`);
  if (rowStart + rows > base.rowCount) {
    throw invalid(
      `${rows} values from row ${rowStart} run past the table's ${base.rowCount} rows. Count live rows only.`,
    );
  }
  return stage(base, column, chunks, rowStart, options);
}

function toRowIds(given: Iterable<bigint | number>): bigint[] {
  if (!(Symbol.iterator in Object(given))) throw invalid('Give the row ids as an array or a vector.');
  return Array.from(given, (id) => {
    if (typeof id === 'bigint' || Number.isSafeInteger(id)) return BigInt(id);
    throw invalid(`${id} is not a row id. Give the whole numbers of the column _rowid.`);
  });
}

export async function stageByRowId(
  base: Snapshot,
  column: NewColumn,
  chunks: ArrayData[],
  rowIds: Iterable<bigint | number>,
  options: StepOptions = {},
): Promise<ColumnPart> {
  if (!hasStableRowIds(base.manifest)) throw invalid('The table has no stable row ids. Add the values by position.');
  const ids = toRowIds(rowIds);
  const count = sumOf(chunks, ({ length }) => length);
  if (ids.length !== count) throw invalid(`There are ${count} values but ${ids.length} row ids. Give one for each.`);
  if (count === 0) return stage(base, column, [], 0, options);
  const rows = await findRows(base, ids, options.signal);
  const missing = rows.indexOf(-1);
  if (missing >= 0) throw invalid(`No live row of version ${base.version} has the id ${ids[missing]}. Leave it out.`);
  const sorted = rows.toSorted();
  const repeat = sorted.find((row, i) => row === sorted[i - 1]);
  if (repeat !== undefined) throw invalid(`The row id ${ids[rows.indexOf(repeat)]} has two values. Give it one.`);
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) order[sorted[i] === rows[i] ? i : partAt(sorted, rows[i])] = i;
  const values = selectRows(column.valueField, concatArrays(column.valueField, chunks), order);
  return stage(base, column, [values], sorted[0], options, sorted);
}

/** Reads a stretch of a part's values, or the rows that they are for. */
export function openPart({ files, decode }: Snapshot, part: ColumnPart, signal?: AbortSignal) {
  const stored = part.file ? [{ ...part.file, majorVersion: 2, minorVersion: 2 }] : [];
  const reader = new FragmentReader({ id: -1, physicalRows: part.rows, deletedRows: 0, files: stored }, files, decode);
  const read = async (field: LanceField, start: number, end: number) =>
    (await reader.read([field], [{ start, end }], { signal, keep: false }))[0];
  return {
    read,
    async rowsOf(start: number, end: number): Promise<Float64Array> {
      if (!hasGaps(part)) return new Float64Array(end - start).map((_, i) => part.rowStart + start + i);
      return viewAs(Float64Array, buffered(await read(ROW_FIELD, start, end)).values).subarray(0, end - start);
    },
  };
}
