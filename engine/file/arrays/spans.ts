// Stored boundaries of strings and lists, turned into Arrow offsets and the ranges of content to read next.
import type { RowRange } from '../../arrow/array-data.ts';
import { bitmapBytes, setBits } from '../../arrow/bitmap.ts';
import { viewAs, viewAsUints } from '../../arrow/bytes.ts';
import { countRows, pushRange } from '../../arrow/ranges.ts';
import { corrupt } from '../../errors.ts';
import { allocate, checkLimit } from '../../limits.ts';
import { decodeWords, type WordsPlan } from './words.ts';

export interface Spans {
  length: number;
  offsets: Int32Array;
  validity?: Uint8Array;
}

export interface BoundaryRules {
  /** Whether a page stores only the end of each row, leaving out the 0 at which the first one starts. */
  omitsZero: boolean;
  /** What is added to the end of a null row. */
  nullAdjustment?: number;
  emptyIsNull?: boolean;
}

/** Which stored boundaries some rows need: one more than there are rows in each range. */
export function boundaryRanges(ranges: RowRange[], { omitsZero }: BoundaryRules): RowRange[] {
  return ranges.map(({ start, end }) => (omitsZero ? { start: Math.max(0, start - 1), end } : { start, end: end + 1 }));
}

/** `boundaries` holds the words at `boundaryRanges(ranges, rules)`. */
export function decodeSpans(
  boundaries: WordsPlan,
  ranges: RowRange[],
  { omitsZero, nullAdjustment = Number.POSITIVE_INFINITY, emptyIsNull = false }: BoundaryRules,
): { spans: Spans; content: RowRange[] } {
  const { bits } = boundaries.format;
  if (![8, 16, 32, 64].includes(bits)) throw corrupt(`offsets claim to have ${bits} bits`);
  const words = viewAsUints(decodeWords(boundaries), Math.min(bits, 32));
  const length = countRows(ranges);
  const offsets = viewAs(Int32Array, allocate((length + 1) * 4));
  const content: RowRange[] = [];
  let validity: Uint8Array | undefined;
  let [index, row, size, position] = [0, 0, 0, 0];
  const next = () => (bits === 64 ? words[index++] + words[index++] * 2 ** 32 : words[index++]);
  for (const { start, end } of ranges) {
    const stored = omitsZero && start === 0 ? 0 : next();
    const first = stored >= nullAdjustment ? stored - nullAdjustment : stored;
    if (first < position) throw corrupt('the offsets of a page are out of order');
    position = first;
    for (const stop = row + end - start; row < stop; row++) {
      let boundary = next();
      if (boundary >= nullAdjustment || (emptyIsNull && boundary === position)) {
        if (!emptyIsNull) boundary -= nullAdjustment;
        if (!validity) {
          validity = new Uint8Array(bitmapBytes(length));
          setBits(validity, 0, length);
        }
        validity[row >>> 3] &= ~(1 << (row & 7));
      }
      if (boundary < position) throw corrupt('the offsets of a page are out of order');
      size += boundary - position;
      offsets[row + 1] = size;
      position = boundary;
    }
    pushRange(content, first, position);
  }
  checkLimit('decodedBytes', size);
  return { spans: { length, offsets, validity }, content };
}
