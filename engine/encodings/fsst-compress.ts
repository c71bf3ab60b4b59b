// Replaces stretches of strings by the codes of a symbol table, always taking the longest symbol that fits.
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { viewAs } from '../arrow/bytes.ts';
import { GrowingBuffer } from '../arrow/growing-buffer.ts';
import { firstIndex } from '../arrow/ranges.ts';
import { putUint } from './encoder.ts';
import { ESCAPE, MAGIC, SYMBOL_BYTES } from './fsst.ts';
import { kernelsFor } from './kernels/index.ts';

// A matcher is one buffer, which the kernel reads too. In it, `ESCAPE` stands for "no symbol".
// | 256 symbols | their lengths | code by first byte | code by hash of three bytes | code by first two bytes |
const LENGTHS = 256 * SYMBOL_BYTES;
const BY_BYTE = LENGTHS + 256;
const BY_HASH = BY_BYTE + 256;
const HASH_BITS = 14;
const BY_PAIR = BY_HASH + 2 ** HASH_BITS;
/** Lance wants every table at the size of a full one. */
export const SYMBOL_TABLE_BYTES = 8 + 256 * (SYMBOL_BYTES + 1);

function hashOf(word: number): number {
  return Math.imul(word & 0xffffff, 0x9e3779b1) >>> (32 - HASH_BITS);
}

export class SymbolMatcher {
  readonly bytes = new Uint8Array(BY_PAIR + 2 ** 16).fill(ESCAPE, BY_BYTE, BY_PAIR);
  /** Each is a string of bytes, one to a character. */
  readonly symbols: string[] = [];

  /** Takes candidates in order until the codes run out. Of those with the same first three bytes, one gets in. */
  constructor(candidates: Iterable<string>) {
    const { bytes, symbols } = this;
    const words = viewAs(Int32Array, bytes);
    for (const symbol of candidates) {
      const code = symbols.length;
      if (code === ESCAPE) break;
      words[code * 2] = words[code * 2 + 1] = 0;
      for (let i = 0; i < symbol.length; i++) bytes[code * SYMBOL_BYTES + i] = symbol.charCodeAt(i);
      const slot = symbol.length === 1 ? BY_BYTE + words[code * 2] : BY_HASH + hashOf(words[code * 2]);
      if (symbol.length > 2 && bytes[slot] !== ESCAPE) continue;
      if (symbol.length !== 2) bytes[slot] = code;
      bytes[LENGTHS + code] = symbol.length;
      symbols.push(symbol);
    }
    bytes[LENGTHS + ESCAPE] = 1;
    for (let second = 0; second < 256; second++) bytes.copyWithin(BY_PAIR + second * 256, BY_BYTE, BY_HASH);
    for (const [code, { length }] of symbols.entries()) if (length === 2) bytes[BY_PAIR + words[code * 2]] = code;
  }

  /** The table as `parseSymbolTable` reads it. */
  toSymbolTable(): Uint8Array {
    const count = this.symbols.length;
    const table = new Uint8Array(SYMBOL_TABLE_BYTES);
    table.set([count, 0, 0, 1]);
    putUint(table, 4, 4, MAGIC);
    table.set(this.bytes.subarray(0, count * SYMBOL_BYTES), 8);
    table.set(this.bytes.subarray(LENGTHS, LENGTHS + count), 8 + count * SYMBOL_BYTES);
    return table;
  }
}

function codeAt(matcher: Uint8Array, text: Uint8Array, at: number, end: number): number {
  if (end - at === 1) return matcher[BY_BYTE + text[at]];
  const pair = text[at] | (text[at + 1] << 8);
  const code = end - at > 2 ? matcher[BY_HASH + hashOf(pair | (text[at + 2] << 16))] : ESCAPE;
  const length = matcher[LENGTHS + code];
  let matches = code !== ESCAPE && at + length <= end;
  for (let i = 0; matches && i < length; i++) matches = text[at + i] === matcher[code * SYMBOL_BYTES + i];
  return matches ? code : matcher[BY_PAIR + pair];
}

/** Compresses the rows of `from`, and writes where each ends to `offsets`, counting on from `offsets[0]`. */
function compressRows(matcher: Uint8Array, text: Uint8Array, from: Int32Array, offsets: Int32Array): Uint8Array {
  const rows = from.length - 1;
  const size = from[rows] - from[0];
  const kernels = kernelsFor(matcher.length + 3 * size + from.byteLength);
  if (kernels) {
    const ends = kernels.put(from);
    const input = kernels.put(text.subarray(from[0], from[rows]));
    const output = kernels.reserve(2 * size);
    const written = kernels.run.compressFsst(kernels.put(matcher), input, ends, rows, output, offsets[0]);
    offsets.set(viewAs(Int32Array, kernels.view(ends, from.byteLength)));
    return kernels.view(output, written);
  }
  const codes = new Uint8Array(2 * size);
  let written = 0;
  for (let row = 0, at = from[0]; row < rows; row++) {
    for (const end = from[row + 1]; at < end; ) {
      const code = codeAt(matcher, text, at, end);
      codes[written++] = code;
      if (code === ESCAPE) codes[written++] = text[at];
      at += matcher[LENGTHS + code];
    }
    offsets[row + 1] = offsets[0] + written;
  }
  return codes.subarray(0, written);
}

/** Text goes through the kernels' memory in slices that stay in the processor's cache. */
const SLICE_BYTES = 256 * 1024;

export function compressFsst(matcher: SymbolMatcher, data: ArrayData, expectedBytes = 0): ArrayData {
  const { length, offsets: from, values: text } = buffered(data);
  const offsets = new Int32Array(length + 1);
  const values = new GrowingBuffer(Math.ceil(expectedBytes));
  for (let start = 0; start < length; ) {
    const end = firstIndex(length, (row) => from[row] > from[start] + SLICE_BYTES);
    const codes = compressRows(matcher.bytes, text, from.subarray(start, end + 1), offsets.subarray(start, end + 1));
    values.reserve(offsets[end]).set(codes, offsets[start]);
    start = end;
  }
  return { ...data, offsets, values: values.finish(offsets[length]) };
}
