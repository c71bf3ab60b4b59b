// The stored columns of a table, and rows to try them on.
import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { bytesOfRows } from '../../arrow/view-rows.ts';
import { invalid, LanceError } from '../../errors.ts';
import { runDecodeJob } from '../../file/decode-job.ts';
import { isBlob, isJsonText, someField } from '../../file/read-types.ts';
import { isPackedStruct } from '../../file/schema.ts';
import { fieldAlong, leafPaths } from '../../file/write/structural/field-encoder.ts';
import { asWritten } from '../../table/as-written.ts';
import type { Fragment, FragmentFile } from '../../table/fragment.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { type StoredColumn, scheduleRows } from './measure.ts';

export interface LabColumn {
  /** The path to a leaf, with dots. */
  name: string;
  /** A blob's bytes are stored as they are, so there is nothing to try. */
  isBlob: boolean;
}

export interface Sample extends StoredColumn {
  fragment: Fragment;
  file: FragmentFile;
  data: ArrayData;
}

/** A first look at this many rows tells how many fill the sample. */
const FIRST_ROWS = 2048;

const nameOf = (path: LanceField[]) => path.map((field) => field.name).join('.');

export function labColumns({ fields }: Snapshot): LabColumn[] {
  return fields.flatMap(leafPaths).map((path) => ({ name: nameOf(path), isBlob: path.some(isBlob) }));
}

/** The path to a leaf, with the types that its column has. */
export function findLeaf({ fields }: Snapshot, name: string): LanceField[] {
  const path = fields.flatMap(leafPaths).find((candidate) => nameOf(candidate) === name);
  if (!path || path.some(isBlob))
    throw invalid(`"${name}" is no column of encoded values. Pick another from the list.`);
  return path.map((field) => {
    // A map with half its entries is a list.
    if (field.type.kind === 'map')
      return { ...field, type: { kind: 'list', large: false }, logicalType: 'list.struct' };
    return isJsonText(field) ? { ...field, type: { kind: 'binary', large: true } } : field;
  });
}

/** The first rows of the largest fragment that stores the column. Deleted ones count, as they do in its pages. */
export async function readSample(
  snapshot: Snapshot,
  path: LanceField[],
  bytes: number,
  signal?: AbortSignal,
): Promise<Sample> {
  const wanted = fieldAlong(path);
  for (const fragment of snapshot.fragments.toSorted((a, b) => b.physicalRows - a.physicalRows)) {
    const [source] = snapshot.reader(fragment).sourcesOf(wanted);
    if (!source || fragment.physicalRows === 0) continue;
    const reader = await snapshot.reader(fragment).open(source.file, { signal });
    const isPacked = reader.format !== '0.1' && someField(wanted, isPackedStruct);
    const field = isPacked ? asWritten(wanted, reader).field : wanted;
    const column = { reader, field, columns: source.columns };
    const rowsFilling = (rowBytes: number) => Math.min(reader.rows, Math.max(1, Math.floor(bytes / rowBytes)));
    const read = async (rows: number) => runDecodeJob(await scheduleRows(column, rows, signal));
    const first = await read(
      Math.min(FIRST_ROWS, rowsFilling((8 * reader.storedBytes(field, source.columns)) / reader.rows)),
    );
    const rows = rowsFilling(bytesOfRows(field, first, 0, first.length) / first.length);
    return { ...column, fragment, file: source.file, data: rows === first.length ? first : await read(rows) };
  }
  throw new LanceError('not-found', `No fragment stores values of "${nameOf(path)}" yet. Pick another column.`);
}
