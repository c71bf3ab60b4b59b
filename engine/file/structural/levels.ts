// Repetition and definition levels: one entry for each value, and one for each list that is null or empty.
// Loops over them add comparisons as numbers, since a branch on a level is often mispredicted.
import { buffered, type RowRange } from '../../arrow/array-data.ts';
import { bytesOf, copyBytes, viewAs } from '../../arrow/bytes.ts';
import { uintField } from '../../arrow/field.ts';
import { countRows, pushRange } from '../../arrow/ranges.ts';
import { decodeBlock } from '../../encodings/decode.ts';
import type { Encoding } from '../../encodings/encoding.ts';
import { kernelsFor } from '../../encodings/kernels/index.ts';
import { corrupt } from '../../errors.ts';
import { allocate, checkLimit } from '../../limits.ts';
import { countLists, type Layer, maxLevelWithSlot } from './layers.ts';

export interface Levels {
  /** Absent without lists. */
  rep?: Uint16Array;
  /** Absent when everything is valid. */
  def?: Uint16Array;
}

const LEVEL_FIELD = uintField(16);

export function allocateLevels(count: number): Uint16Array {
  return viewAs(Uint16Array, allocate(count * 2));
}

/** The result may sit in scratch space. */
export function decodeLevels(encoding: Encoding, bytes: Uint8Array, count: number): Uint16Array {
  checkLimit('decodedBytes', count * 2);
  return viewAs(Uint16Array, buffered(decodeBlock(encoding, LEVEL_FIELD, bytes, count)).values);
}

function selectEntries(levels: Uint16Array, ranges: RowRange[]): Uint16Array {
  if ((ranges.at(-1)?.end ?? 0) > levels.length) throw corrupt('a page has fewer levels than rows');
  if (ranges.length === 1) return levels.subarray(ranges[0].start, ranges[0].end);
  const selected = allocate(countRows(ranges) * 2);
  const source = bytesOf(levels);
  let at = 0;
  for (const { start, end } of ranges) {
    copyBytes(source, start * 2, end * 2, selected, at);
    at += (end - start) * 2;
  }
  return viewAs(Uint16Array, selected);
}

export function selectLevels({ rep, def }: Levels, entries: RowRange[]): Levels {
  return { rep: rep && selectEntries(rep, entries), def: def && selectEntries(def, entries) };
}

/** Fewer levels are counted sooner than they are copied to a kernel. */
const MANY_LEVELS = 128;

function countAtMost(levels: Uint16Array, start: number, end: number, most: number): number {
  const kernels = end - start >= MANY_LEVELS && end <= levels.length && kernelsFor((end - start) * 2);
  if (kernels) return kernels.run.countAtMost(kernels.put(levels.subarray(start, end)), end - start, most);
  let count = 0;
  for (let i = start; i < end; i++) count += +(levels[i] <= most);
  return count;
}

/** How many of the entries from `start` to `end` stand for a stored value. */
export function countValues(def: Uint16Array | undefined, layers: Layer[], start: number, end: number): number {
  return def ? countAtMost(def, start, end, maxLevelWithSlot(layers, 0)) : end - start;
}

/** The first entry from `start` that begins a row, once `skipped` rows have been passed over; `end` after the last. */
function skipRows(rep: Uint16Array, rowLevel: number, start: number, end: number, skipped: number): number {
  let position = start;
  let seen = 0;
  // An entry starts one row at most, so a leap of as many entries as there are rows left cannot go too far.
  while (rowLevel > 0 && Math.min(skipped - seen, end - position) >= MANY_LEVELS) {
    const leap = Math.min(skipped - seen, end - position);
    seen += leap - countAtMost(rep, position, position + leap, rowLevel - 1);
    position += leap;
  }
  for (; position < end; position++) {
    seen += +(rep[position] >= rowLevel);
    if (seen > skipped) return position;
  }
  if (seen < skipped) throw corrupt('a page holds fewer rows than it claims');
  return end;
}

/**
 * Adds to `entries` those that make up some rows, within the entries of `span`.
 * Row 0 is the first that starts there; entries before it belong to an earlier row.
 */
export function entriesOfRows(
  rep: Uint16Array,
  layers: Layer[],
  span: RowRange,
  rows: RowRange[],
  entries: RowRange[],
): void {
  const rowLevel = countLists(layers);
  let position = span.start;
  let row = 0;
  for (const { start, end } of rows) {
    const first = skipRows(rep, rowLevel, position, span.end, start - row);
    position = skipRows(rep, rowLevel, first, span.end, end - start);
    pushRange(entries, first, position);
    row = end;
  }
}

/** The stored values that ranges of entries stand for. */
export function valuesOfEntries(def: Uint16Array | undefined, layers: Layer[], entries: RowRange[]): RowRange[] {
  if (!def) return entries;
  const values: RowRange[] = [];
  let position = 0;
  let value = 0;
  for (const { start, end } of entries) {
    const first = value + countValues(def, layers, position, start);
    value = first + countValues(def, layers, start, end);
    pushRange(values, first, value);
    position = end;
  }
  return values;
}
