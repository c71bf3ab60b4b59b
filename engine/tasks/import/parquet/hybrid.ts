// Parquet's mix of runs and packed bits, for levels, dictionary keys and booleans. hyparquet's own decoder
// grows its output for as long as a run claims, so one damaged byte would take the whole tab down.
import { readVarInt } from 'hyparquet/src/thrift.js';
import { uintAt } from '../../../arrow/bytes.ts';

export const readerOf = (bytes: Uint8Array) => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

// | varint count << 1 | value |  or  | varint groups << 1 | 1 | eight values to a group, lowest bit first |
export function decodeHybrid<T extends Uint8Array | Uint32Array>(bytes: Uint8Array, width: number, output: T): T {
  if (!(width <= 32)) throw new Error(`values claim ${width} bits`);
  const reader = readerOf(bytes);
  const mask = width === 32 ? -1 : 2 ** width - 1;
  for (let at = 0; at < output.length && width > 0; ) {
    const header = readVarInt(reader);
    const count = header >>> 1;
    if ((header & 1) === 0) {
      const size = Math.ceil(width / 8);
      output.fill(uintAt(bytes, reader.offset, size), at, at + count);
      reader.offset += size;
      at += count;
      continue;
    }
    const end = Math.min(output.length, at + count * 8);
    if (reader.offset + ((end - at) * width) / 8 > bytes.length) throw new Error('packed values are cut off');
    for (let byte = reader.offset, shift = 0; at < end; at++) {
      let value = bytes[byte] >>> shift;
      for (let have = 8 - shift, next = byte + 1; have < width; have += 8) value |= bytes[next++] << have;
      output[at] = value & mask;
      byte += (shift + width) >>> 3;
      shift = (shift + width) & 7;
    }
    reader.offset += count * width;
  }
  return output;
}
