// FSST: each byte of a string is a code for a symbol of up to 8 bytes, or an escape followed by one plain byte.

import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { bytesAt, uintAt, viewAs } from '../arrow/bytes.ts';
import { corrupt } from '../errors.ts';
import { concatBytes } from '../io/concat-bytes.ts';
import { allocate } from '../limits.ts';
import { kernelsFor } from './kernels/index.ts';

export const ESCAPE = 255;
export const SYMBOL_BYTES = 8;
export const MAGIC = 0x46535354;

export interface SymbolTable {
  /** When off, the strings are stored as they are. */
  enabled: boolean;
  /** Eight bytes for each of 256 codes. */
  symbols: Uint8Array;
  /** For each of 256 codes; 0 where a code has no symbol. */
  lengths: Uint8Array;
}

// | u8 count | 2 bytes for the encoder | u8 enabled | u32 magic | count symbols of 8 bytes | count lengths |
export function parseSymbolTable(bytes: Uint8Array): SymbolTable {
  if (uintAt(bytes, 4, 4) !== MAGIC) throw corrupt('an FSST symbol table has no signature');
  const count = bytes[0];
  const symbols = new Uint8Array(256 * SYMBOL_BYTES);
  const lengths = new Uint8Array(256);
  symbols.set(bytesAt(bytes, 8, count * SYMBOL_BYTES));
  lengths.set(bytesAt(bytes, 8 + count * SYMBOL_BYTES, count));
  if (lengths.some((length) => length > SYMBOL_BYTES)) throw corrupt('an FSST symbol is longer than 8 bytes');
  return { enabled: (bytes[3] & 1) === 1, symbols, lengths };
}

function unknownCode(): Error {
  return corrupt('a string has an unknown FSST code');
}

function expandedOffsets({ lengths }: SymbolTable, data: ArrayData): Int32Array {
  const { offsets, values: codes } = buffered(data);
  const expanded = viewAs(Int32Array, allocate((data.length + 1) * 4));
  let size = 0;
  for (let row = 0, from = offsets[0]; row < data.length; row++) {
    for (const end = offsets[row + 1]; from < end; from++) {
      const length = lengths[codes[from]];
      if (length === 0 && (codes[from] !== ESCAPE || ++from === end)) throw unknownCode();
      size += length || 1;
    }
    expanded[row + 1] = Math.min(size, 2 ** 31 - 1);
  }
  return expanded;
}

function expandPlain(table: SymbolTable, data: ArrayData): ArrayData {
  const { lengths } = table;
  const { offsets: codeOffsets, values: codes } = buffered(data);
  const offsets = expandedOffsets(table, data);
  const size = offsets[data.length];
  // Each symbol is written whole, and the next one overwrites its excess.
  const values = allocate(size + SYMBOL_BYTES);
  const target = new DataView(values.buffer);
  const halves = viewAs(Int32Array, table.symbols);
  for (let from = codeOffsets[0], to = 0; to < size; ) {
    const code = codes[from++];
    if (code === ESCAPE) {
      values[to++] = codes[from++];
    } else {
      target.setInt32(to, halves[code * 2], true);
      target.setInt32(to + 4, halves[code * 2 + 1], true);
      to += lengths[code];
    }
  }
  return { ...data, offsets, values: values.subarray(0, size) };
}

export function decodeFsst(symbolTable: Uint8Array, data: ArrayData): ArrayData {
  const table = parseSymbolTable(symbolTable);
  if (!table.enabled) return data;
  const { offsets, values: codes } = buffered(data);
  const symbols = concatBytes([table.symbols, table.lengths]);
  const kernels = kernelsFor(symbols.length + offsets.byteLength + codes.length * (1 + SYMBOL_BYTES));
  if (!kernels) return expandPlain(table, data);
  const offsetsAt = kernels.put(offsets);
  const [tableAt, codesAt, output] = [kernels.put(symbols), kernels.put(codes), kernels.reserve(0)];
  const size = kernels.run.expandFsst(tableAt, codesAt, offsetsAt, data.length, output);
  if (size < 0) throw unknownCode();
  return {
    ...data,
    offsets: viewAs(Int32Array, kernels.copyOut(offsetsAt, offsets.byteLength)),
    values: kernels.copyOut(output, size),
  };
}
