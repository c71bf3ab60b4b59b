// The rows of an export as a stream of batches, each bounded in bytes.
import { byteLengthOf, type RowRange } from '../../arrow/array-data.ts';
import { bytesOf } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { isBlob, someField } from '../../file/read-types.ts';
import { copyRows } from '../../table/commit/copy-rows.ts';
import type { ColumnBatch } from '../../table/commit/fragment-writer.ts';
import { readInHalves } from '../../table/read-in-halves.ts';
import { scanRows } from '../../table/scan.ts';
import type { Snapshot } from '../../table/snapshot.ts';

/** Table offsets in any order, and beside them the values of the extra column if there is one. */
export interface OffsetBatch {
  offsets: Float64Array;
  extra?: Float32Array;
}

export type ChosenRows = RowRange | AsyncIterable<OffsetBatch> | Iterable<OffsetBatch>;

export interface ExportedTable {
  fields: LanceField[];
  metadata: Record<string, string>;
  batches: AsyncIterable<ColumnBatch>;
}

const BATCH_BYTES = 8 * 2 ** 20;
const FIRST_BATCH_ROWS = 8;
const MAX_BATCH_ROWS = 2 ** 16;

/** `extra` is a float32 column that is not in the table, and comes first. Blobs come with their bytes. */
export function chosenRows(
  snapshot: Snapshot,
  fields: LanceField[],
  rows: ChosenRows,
  { extra, signal }: { extra?: LanceField; signal?: AbortSignal } = {},
): ExportedTable {
  const declared = snapshot.manifest.declaredFields;
  const blobNames = new Set(declared.filter((field) => someField(field, isBlob)).map(({ name }) => name));
  const plain = fields.filter(({ name }) => !blobNames.has(name));
  const omit = ({ name }: LanceField) => !blobNames.has(name) || !fields.some((field) => field.name === name);
  const blobs = copyRows(snapshot, { omit }).fields;
  const read = [...plain, ...blobs];
  const order = fields.map(({ name }) => read.findIndex((field) => field.name === name));

  /** Batches grow from a few rows, since only reading rows tells how large they are. */
  let batchRows = FIRST_BATCH_ROWS;
  async function* taken(offsets: Float64Array): AsyncGenerator<ColumnBatch> {
    const take = async ({ start, end }: RowRange) => ({
      columns: await snapshot.take(plain, offsets.subarray(start, end), { signal }),
      length: end - start,
    });
    for (let start = 0; start < offsets.length; ) {
      for await (const batch of readInHalves({ start, end: Math.min(offsets.length, start + batchRows) }, take)) {
        const bytes = batch.columns.reduce((sum, column) => sum + byteLengthOf(column), 1);
        const fitting = Math.floor((BATCH_BYTES * batch.length) / bytes);
        batchRows = Math.max(1, Math.min(8 * batchRows, MAX_BATCH_ROWS, fitting));
        start += batch.length;
        yield batch;
      }
    }
  }

  async function* withBlobs(range: RowRange): AsyncGenerator<ColumnBatch> {
    let start = range.start;
    for await (const { columns, length } of copyRows(snapshot, { omit, ranges: [range], signal }).batches) {
      const others = await snapshot.read(plain, [{ start, end: start + length }], { signal });
      start += length;
      yield { columns: [...others, ...columns], length };
    }
  }

  async function* atOffsets(offsets: Float64Array): AsyncGenerator<ColumnBatch> {
    if (blobs.length === 0) yield* taken(offsets);
    else for (const range of rangesInOrder(offsets)) yield* withBlobs(range);
  }

  async function* batches(): AsyncGenerator<ColumnBatch> {
    if ('start' in rows) {
      const all = blobs.length > 0 ? withBlobs(rows) : scanRows(snapshot, plain, { ranges: [rows], signal });
      for await (const { columns, length } of all) yield { columns: order.map((at) => columns[at]), length };
      return;
    }
    for await (const chosen of rows) {
      let done = 0;
      for await (const { columns, length } of atOffsets(chosen.offsets)) {
        const first =
          extra && chosen.extra ? [{ length, values: bytesOf(chosen.extra.slice(done, done + length)) }] : [];
        done += length;
        yield { columns: [...first, ...order.map((at) => columns[at])], length };
      }
    }
  }

  const exported = order.map((at) => read[at]);
  return { fields: extra ? [extra, ...exported] : exported, metadata: snapshot.metadata, batches: batches() };
}

/** Runs of consecutive offsets, in the order given. */
function* rangesInOrder(offsets: Float64Array): Generator<RowRange> {
  for (let at = 0; at < offsets.length; ) {
    const start = offsets[at];
    let end = start + 1;
    for (at++; offsets[at] === end; at++) end++;
    yield { start, end };
  }
}
