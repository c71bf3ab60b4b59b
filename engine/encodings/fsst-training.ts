// Learns FSST symbols from a sample (Boncz, Neumann and Leis, 2020). Each round compresses the sample with the
// symbols so far, then keeps those symbols, and joins of neighbouring ones, that covered the most bytes.
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { partAt } from '../arrow/ranges.ts';
import { ESCAPE, SYMBOL_BYTES } from './fsst.ts';
import { compressFsst, SymbolMatcher } from './fsst-compress.ts';

const SAMPLE_BYTES = 32 * 1024;
/** No string gives more than this at one place of the sample, so that a few long ones cannot fill it. */
const PIECE_BYTES = 256;
/** The share of the sample that each round sees. Early symbols are short and common, so little is enough. */
const ROUNDS = [1 / 8, 1 / 4, 1 / 2, 1 / 2, 1, 1];
/** A symbol's code, or 256 plus a plain byte. */
const TOKENS = 512;
/** A byte without a symbol costs two, so single bytes are worth more than their length. */
const SINGLE_BYTE_WEIGHT = 8;

/** Pieces from all over the text. `phase` shifts them, so that two samples differ. */
function sampleOf(data: ArrayData, phase: number): ArrayData {
  const { length, offsets: from, values: text } = buffered(data);
  const size = from[length];
  const values = new Uint8Array(Math.min(size, SAMPLE_BYTES) + PIECE_BYTES);
  const offsets = [0];
  for (let used = 0; used < values.length - PIECE_BYTES; ) {
    // Steps of the golden ratio spread evenly, however few are taken.
    const position = Math.floor(((phase + offsets.length * 0.618033988749895) % 1) * size);
    const row = partAt(from, position);
    const start = position - ((position - from[row]) % PIECE_BYTES);
    const piece = text.subarray(start, Math.min(from[row + 1], start + PIECE_BYTES));
    values.set(piece, used);
    used += piece.length;
    offsets.push(used);
  }
  return { length: offsets.length - 1, offsets: Int32Array.from(offsets), values };
}

/** How often each token occurs, and then each pair of tokens. */
let counts: Uint16Array | undefined;

function gainsOf(matcher: SymbolMatcher, sample: ArrayData, mayJoin: boolean): Map<string, number> {
  const { offsets, values: codes } = buffered(compressFsst(matcher, sample, SAMPLE_BYTES));
  const textOf = (token: number) => (token < 256 ? matcher.symbols[token] : String.fromCharCode(token - 256));
  counts ??= new Uint16Array(TOKENS * (TOKENS + 1));
  const tally = counts;
  const seen: number[] = [];
  const count = (index: number) => tally[index]++ === 0 && seen.push(index);
  for (let row = 0, at = 0; row < sample.length; row++) {
    for (let previous = -1; at < offsets[row + 1]; at++) {
      const token = codes[at] === ESCAPE ? 256 + codes[++at] : codes[at];
      const symbol = textOf(token);
      // A symbol may lose its place to its own first byte, alone or joined to what came before.
      const firstByte = symbol.length > 1 ? 256 + symbol.charCodeAt(0) : -1;
      count(token);
      if (firstByte >= 0) count(firstByte);
      if (mayJoin && previous >= 0) count((previous + 1) * TOKENS + token);
      if (mayJoin && previous >= 0 && firstByte >= 0) count((previous + 1) * TOKENS + firstByte);
      previous = token;
    }
  }
  const gains = new Map<string, number>();
  const fewest = Math.max(2, offsets[sample.length] / 4000);
  for (const index of seen) {
    const times = tally[index];
    tally[index] = 0;
    const head = index < TOKENS ? '' : textOf(Math.floor(index / TOKENS) - 1);
    if (head && (times < fewest || head.length === SYMBOL_BYTES)) continue;
    const symbol = (head + textOf(index % TOKENS)).slice(0, SYMBOL_BYTES);
    gains.set(symbol, (gains.get(symbol) ?? 0) + times * (symbol.length === 1 ? SINGLE_BYTE_WEIGHT : symbol.length));
  }
  return gains;
}

export interface TrainedFsst {
  matcher: SymbolMatcher;
  /** Compressed over plain size, on a sample that the training has not seen. */
  ratio: number;
}

/** The strings must not all be empty. */
export function trainFsst(data: ArrayData): TrainedFsst {
  const sample = sampleOf(data, 0);
  let matcher = new SymbolMatcher([]);
  for (const [round, share] of ROUNDS.entries()) {
    const gains = gainsOf(matcher, { ...sample, length: Math.ceil(sample.length * share) }, round < ROUNDS.length - 1);
    matcher = new SymbolMatcher([...gains].sort((a, b) => b[1] - a[1]).map(([symbol]) => symbol));
  }
  const check = buffered(sampleOf(data, Math.SQRT1_2));
  return { matcher, ratio: buffered(compressFsst(matcher, check)).values.length / check.offsets[check.length] };
}
