// The writing side of general.ts, which gives the framing.
import { compressBlock, compressBound } from 'lz4js';
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { GrowingBuffer } from '../arrow/growing-buffer.ts';
import { type Block, type ChunkEncoder, putUint } from './encoder.ts';
import type { Codec, Encoding } from './encoding.ts';

export interface Compressor {
  codec: Codec;
  level?: number;
  compress(bytes: Uint8Array): Uint8Array;
}

/** LZ4 forbids a match to start this close to the end of a block. lz4js lets it, and Lance then refuses the block. */
const MATCH_LIMIT = 12;

/** Where the first sequence that breaks `MATCH_LIMIT`, or else the last one, starts in the block and in the input. */
function lastSequence(block: Uint8Array, plainSize: number): [at: number, plainAt: number] {
  let at = 0;
  const lengthOf = (nibble: number) => {
    let length = nibble;
    for (let byte = nibble === 15 ? 255 : 0; byte === 255; length += byte) byte = block[at++];
    return length;
  };
  for (let plainAt = 0; ; ) {
    const start = at;
    const token = block[at++];
    const literals = lengthOf(token >> 4);
    if (plainAt + literals > plainSize - MATCH_LIMIT) return [start, plainAt];
    at += literals + 2;
    plainAt += literals + lengthOf(token & 15) + 4;
  }
}

let hashTable: Uint32Array | undefined;

function compressLz4(bytes: Uint8Array): Uint8Array {
  const framed = new Uint8Array(4 + compressBound(bytes.length));
  putUint(framed, 0, 4, bytes.length);
  const block = framed.subarray(4);
  hashTable = hashTable?.fill(0) ?? new Uint32Array(2 ** 16);
  // Without any match, lz4js writes nothing.
  const hasMatches = compressBlock(bytes, block, 0, bytes.length, hashTable) > 0;
  let [at, plainAt] = hasMatches ? lastSequence(block, bytes.length) : [0, 0];
  const literals = bytes.length - plainAt;
  block[at++] = Math.min(literals, 15) << 4;
  for (let rest = literals - 15; rest >= 0; rest -= 255) block[at++] = Math.min(rest, 255);
  block.set(bytes.subarray(plainAt), at);
  return framed.subarray(0, 4 + at + literals);
}

const LZ4: Compressor = { codec: 'lz4', compress: compressLz4 };

/** Undefined for zstd where a page forbids WebAssembly; values are then stored without it. */
export async function loadCompressor(codec: Codec, level?: number): Promise<Compressor | undefined> {
  if (codec === 'lz4') return LZ4;
  const { Zstd } = await import('@hpcc-js/wasm-zstd');
  const zstd = await Zstd.load().catch(() => undefined);
  if (!zstd) return undefined;
  const compress = (bytes: Uint8Array) => {
    const frame = zstd.compress(bytes, level || zstd.defaultCLevel());
    const framed = new Uint8Array(8 + frame.length);
    putUint(framed, 0, 8, bytes.length);
    framed.set(frame, 8);
    return framed;
  };
  return { codec, level, compress };
}

export function generalEncoding({ codec, level }: Compressor, values: Encoding): Encoding {
  return { kind: 'general', codec, level, values };
}

/** Only the first buffer of a chunk is compressed. */
export function compressChunks(compressor: Compressor, inner: ChunkEncoder): ChunkEncoder {
  return {
    ...inner,
    encoding: generalEncoding(compressor, inner.encoding),
    encode: (start, end) => inner.encode(start, end).map((bytes, i) => (i === 0 ? compressor.compress(bytes) : bytes)),
  };
}

export function compressWholeBlock(compressor: Compressor, { encoding, bytes }: Block): Block {
  return { encoding: generalEncoding(compressor, encoding), bytes: compressor.compress(bytes) };
}

export function compressValues(compressor: Compressor, data: ArrayData): ArrayData {
  const { length, offsets: from, values: plain } = buffered(data);
  const offsets = new Int32Array(length + 1);
  const values = new GrowingBuffer(Math.ceil(from[length] / 2));
  for (let row = 0; row < length; row++) {
    const compressed = compressor.compress(plain.subarray(from[row], from[row + 1]));
    offsets[row + 1] = offsets[row] + compressed.length;
    values.reserve(offsets[row + 1]).set(compressed, offsets[row]);
  }
  return { ...data, offsets, values: values.finish(offsets[length]) };
}
