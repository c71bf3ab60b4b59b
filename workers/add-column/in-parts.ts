import { type ArrayData, byteLengthOf } from '../../engine/arrow/array-data.ts';
import type { LanceField } from '../../engine/arrow/field.ts';
import { sliceArray } from '../../engine/arrow/select.ts';

export interface Values {
  values: ArrayData;
  /** One for each value, unless they go by position. */
  rowIds?: bigint[];
}

/** A table's worth of values comes in about this many parts, within the limits below. */
const PARTS = 6;
const [MIN_ROWS, MAX_ROWS] = [256, 2 ** 18];
const MAX_BYTES = 32 * 2 ** 20;

/** Cuts and joins batches of any size into parts, each of which is staged as one file. */
export async function* inParts(field: LanceField, batches: AsyncIterable<Values>, tableRows: number) {
  const partRows = Math.max(MIN_ROWS, Math.min(MAX_ROWS, Math.ceil(tableRows / PARTS)));
  const empty = () => ({ chunks: [] as ArrayData[], rowIds: [] as bigint[], rows: 0, bytes: 0 });
  let part = empty();
  for await (const { values, rowIds } of batches) {
    for (let start = 0; start < values.length; ) {
      const end = Math.min(values.length, start + partRows - part.rows);
      const chunk = end - start === values.length ? values : sliceArray(field, values, start, end);
      part.chunks.push(chunk);
      for (let i = start; rowIds && i < end; i++) part.rowIds.push(rowIds[i]);
      part.rows += chunk.length;
      part.bytes += byteLengthOf(chunk);
      start = end;
      if (part.rows < partRows && part.bytes < MAX_BYTES) continue;
      yield part;
      part = empty();
    }
  }
  if (part.rows > 0) yield part;
}
