// Exact nearest neighbours: every vector within the filter is measured, and no vector index is used.
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { getBit } from '../arrow/bitmap.ts';
import { bytesOf } from '../arrow/bytes.ts';
import type { FixedWidthType, LanceField } from '../arrow/field.ts';
import { sumOf } from '../arrow/sum.ts';
import { floatFormatOf } from '../arrow/text/number-text.ts';
import { viewRows } from '../arrow/view-rows.ts';
import { measureVectors } from '../encodings/vector-distance.ts';
import { invalid } from '../errors.ts';
import { Pacer } from '../io/pacer.ts';
import { project } from '../table/projection.ts';
import type { Snapshot } from '../table/snapshot.ts';
import type { Filter } from './filter.ts';
import { scanMatches } from './filtered-scan.ts';
import { excerpt } from './sql/mistake.ts';
import { smallIntegers } from './values/arrays.ts';
import { floatsOf, roundFloat } from './values/floats.ts';
import { typeNamed, typeText } from './values/types.ts';

export type Metric = 'l2' | 'cosine' | 'dot';

const MAX_NEIGHBOURS = 100_000;

export interface NearestOptions {
  column: string;
  vector: ArrayLike<number>;
  metric?: Metric;
  k?: number;
  filter?: Filter;
  signal?: AbortSignal;
}

/** Nearest first, and ties in table order. */
export interface Neighbours {
  offsets: Float64Array;
  distances: Float32Array;
  rowsDone: number;
}

/** Lance's distances. `sums` holds the squared distance, the dot product and the vector's squared length. */
const DISTANCES = new Map<string, (sums: Float64Array, at: number, queryLength: number) => number>([
  ['l2', (sums, at) => sums[at]],
  ['cosine', (sums, at, queryLength) => 1 - sums[at + 1] / (Math.sqrt(sums[at + 2]) * queryLength)],
  ['dot', (sums, at) => 1 - sums[at + 1]],
]);

function canSearch({ type, children: [item] }: LanceField): boolean {
  if (type.kind !== 'fixedList' || type.size === 0) return false;
  return floatFormatOf(item) !== undefined || (item.type.kind === 'int' && item.type.bits === 8);
}

/** A null item makes its vector's distance NaN. */
function itemsOf({ children: [field] }: LanceField, data: ArrayData): Float32Array | Float64Array {
  const [items] = buffered(data).children;
  const { validity, values, length } = buffered(items);
  const numbers = floatFormatOf(field)
    ? floatsOf(field, items)
    : new Float32Array(smallIntegers(field.type as FixedWidthType, values.subarray(0, length)));
  return validity ? numbers.map((number, i) => (getBit(validity, i) ? number : Number.NaN)) : numbers;
}

/** Undefined for a null. */
export function vectorAt(field: LanceField, data: ArrayData, row: number): Float64Array | undefined {
  if (data.validity && !getBit(data.validity, row)) return undefined;
  return new Float64Array(itemsOf(field, viewRows(field, data, row, row + 1)));
}

/** Numbers between commas or spaces, as JSON, Python and NumPy print them. */
export function parseVector(text: string): Float64Array {
  const inner = /\[([^[\]]*)\]/.exec(text)?.[1] ?? text;
  const parts = inner.split(/[\s,;()]+/).filter(Boolean);
  const wrong = parts.find((part) => !Number.isFinite(Number(part)));
  if (wrong === undefined && parts.length > 0) return Float64Array.from(parts, Number);
  throw invalid(
    `${wrong ? `"${excerpt(wrong)}" is no number` : 'This is empty'}. Paste a whole vector, such as [0.1, 0.2, 0.3].`,
  );
}

function queryFor(field: LanceField, { column, vector, metric }: NearestOptions): Float64Array {
  if (field.type.kind !== 'fixedList' || !canSearch(field))
    throw invalid(`"${column}" holds ${typeText(field)}. Choose a column of vectors: fixed-size lists of floats.`);
  const { size } = field.type;
  if (vector?.length !== size)
    throw invalid(`The vector has ${vector?.length ?? 0} numbers. Give ${size}, as in "${column}".`);
  const { type } = field.children[0];
  const query = Float64Array.from(vector, (number) => roundFloat(number, type.kind === 'float' ? type.bits : 32));
  if (!query.every(Number.isFinite)) throw invalid('The vector holds NaN, a null or too large a number. Give another.');
  if (metric === 'cosine' && query.every((number) => number === 0))
    throw invalid('A vector of zeros has no direction. Give another, or use the metric l2.');
  return query;
}

/** Gives the best so far after each batch; the last is the answer. Rows without a distance are left out. */
export async function* findNearest(snapshot: Snapshot, options: NearestOptions): AsyncGenerator<Neighbours> {
  const { column, metric = 'l2', k = 10, filter, signal } = options;
  if (typeof column !== 'string') throw invalid('Give "column": the name of a column of vectors.');
  const [{ field, source, extract }] = project(snapshot.fields, [column]);
  const distanceOf = DISTANCES.get(metric);
  if (!distanceOf) throw invalid(`There is no metric "${metric}". Choose l2, cosine or dot.`);
  if (!Number.isInteger(k) || k < 1 || k > MAX_NEIGHBOURS)
    throw invalid(`"k" is ${k}. Give a whole number from 1 to ${MAX_NEIGHBOURS}.`);
  const query = queryFor(field, options);
  const queryLength = Math.sqrt(sumOf(query, (number) => number * number));
  const pacer = new Pacer(signal);
  const best: { offset: number; distance: number }[] = [];
  let worst: number | undefined;
  const trim = () => {
    best.sort((a, b) => a.distance - b.distance || 0).splice(k);
    worst = best[k - 1]?.distance;
  };
  const answer = (rowsDone: number) => ({
    offsets: Float64Array.from(best, ({ offset }) => offset),
    distances: Float32Array.from(best, ({ distance }) => distance),
    rowsDone,
  });
  for await (const { offsets, length, columns, rowsDone } of scanMatches(snapshot, [source], { filter, signal })) {
    const data = extract(columns[0]);
    const sums = length > 0 ? measureVectors(itemsOf(field, data), query) : new Float64Array();
    for (let row = 0; row < length; row++) {
      const distance = Math.fround(distanceOf(sums, 3 * row, queryLength));
      if (Number.isNaN(distance) || (worst !== undefined && distance >= worst)) continue;
      if (data.validity && !getBit(data.validity, row)) continue;
      if (best.push({ offset: offsets[row], distance }) >= 2 * k) trim();
    }
    trim();
    await pacer.rest();
    if (rowsDone < snapshot.rowCount) yield answer(rowsDone);
  }
  yield answer(snapshot.rowCount);
}

export async function nearestRows(snapshot: Snapshot, options: NearestOptions): Promise<Neighbours> {
  let last: Neighbours | undefined;
  for await (last of findNearest(snapshot, options));
  return last as Neighbours;
}

/** The column that Lance adds to the results of a search. */
export function distanceColumn(distances: Float32Array): { field: LanceField; data: ArrayData } {
  return {
    field: { ...typeNamed('float'), name: '_distance' },
    data: { length: distances.length, values: bytesOf(distances) },
  };
}
