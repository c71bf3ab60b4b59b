// zonemap.lance has the least and the greatest value of each stretch of a fragment's rows.
import type { RowRange } from '../../arrow/array-data.ts';
import { mayGive, passesNull } from './condition.ts';
import { IndexFile, type Lookup } from './index-file.ts';

/** The rows that cannot pass, by the id of their fragment and in no order. */
export async function searchZones(lookup: Lookup): Promise<Map<number, RowRange[]>> {
  const { condition, pacer } = lookup;
  const file = await IndexFile.open(lookup, 'zonemap.lance');
  const counts = ['fragment_id', 'zone_start', 'zone_length', 'null_count', 'nan_count', 'negative_nan_count'];
  const [wantsNull, minAt, maxAt, ...readers] = await Promise.all([
    passesNull(condition, pacer),
    file.cells('min'),
    file.cells('max'),
    ...counts.map((name) => (name === 'negative_nan_count' && !file.has(name) ? () => 0 : file.cells(name, 'uint'))),
  ]);
  const wantsNaN = () => mayGive(condition.expression, true, { low: Number.NaN, high: Number.NaN });
  const ruledOut = new Map<number, RowRange[]>();
  for (let row = 0; row < file.rows; row++) {
    const [fragment, start, length, nulls, nans, negativeNans] = readers.map((cellAt) => Number(cellAt(row)));
    // Some releases let a NaN stand for a bound, where it says nothing of the numbers.
    const [low, high] = [minAt(row), maxAt(row)].map((bound) => (Number.isNaN(bound) ? null : bound));
    const mayPass =
      (nulls > 0 && wantsNull) ||
      (nans + negativeNans > 0 && wantsNaN()) ||
      (nulls < length && mayGive(condition.expression, true, { low, high }));
    const zone = { start, end: start + length };
    if (!mayPass && !ruledOut.get(fragment)?.push(zone)) ruledOut.set(fragment, [zone]);
  }
  return ruledOut;
}
