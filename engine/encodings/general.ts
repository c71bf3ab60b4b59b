// General compression of a buffer or of each value.
// LZ4: | u32 plain size | raw block |      zstd: | u64 plain size | frame |, or in old files the frame alone.
import { decompressBlock } from 'lz4js';
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { uintAt, viewAs } from '../arrow/bytes.ts';
import { corrupt } from '../errors.ts';
import { allocate } from '../limits.ts';
import type { Codec } from './encoding.ts';
import { decompressZstdInto, decompressZstdStream, isZstdFrame, loadZstd } from './zstd.ts';

const HEADER_BYTES = { lz4: 4, zstd: 8 };
/** No block of either codec expands further, so a larger claim is refused before it is allocated. */
const MAX_EXPANSION = { lz4: 255, zstd: 32_768 };

/** Decoding is synchronous, so the codecs that it needs are loaded first. */
export async function loadCodec(codec: Codec): Promise<void> {
  if (codec === 'zstd') await loadZstd();
}

function plainSize(codec: Codec, bytes: Uint8Array): number {
  if (bytes.length === 0) return 0;
  const size = uintAt(bytes, 0, HEADER_BYTES[codec]);
  if (size > bytes.length * MAX_EXPANSION[codec])
    throw corrupt(`${bytes.length} bytes of ${codec} claim to hold ${size}`);
  return size;
}

function decompressInto(codec: Codec, bytes: Uint8Array, target: Uint8Array): void {
  if (target.length === 0) return;
  const body = bytes.subarray(HEADER_BYTES[codec]);
  const size = codec === 'zstd' ? decompressZstdInto(body, target) : decompressBlock(body, target, 0, body.length, 0);
  if (size !== target.length) throw corrupt(`${codec} data holds ${size} bytes instead of ${target.length}`);
}

export function decompress(codec: Codec, bytes: Uint8Array): Uint8Array {
  if (codec === 'zstd' && isZstdFrame(bytes) && !isZstdFrame(bytes.subarray(8))) return decompressZstdStream(bytes);
  const plain = allocate(plainSize(codec, bytes));
  decompressInto(codec, bytes, plain);
  return plain;
}

export function decompressValues(codec: Codec, data: ArrayData): ArrayData {
  const { length, offsets: from, values: packed } = buffered(data);
  const valueAt = (row: number) => packed.subarray(from[row], from[row + 1]);
  const offsets = viewAs(Int32Array, allocate((length + 1) * 4));
  let size = 0;
  for (let row = 0; row < length; row++) {
    size += plainSize(codec, valueAt(row));
    offsets[row + 1] = size;
  }
  const values = allocate(size);
  for (let row = 0; row < length; row++)
    decompressInto(codec, valueAt(row), values.subarray(offsets[row], offsets[row + 1]));
  return { ...data, offsets, values };
}
