// All first bytes, then all second bytes, and so on, which helps a general compressor with floats.

import { corrupt } from '../errors.ts';
import type { ChunkEncoder, Words } from './encoder.ts';
import type { WordBits } from './encoding.ts';
import { kernelsFor } from './kernels/index.ts';
import { scratchBytes } from './scratch.ts';

export function decodeByteStreamSplit(bytes: Uint8Array, bits: WordBits, count: number): Uint8Array {
  const width = bits / 8;
  if (bytes.length !== count * width) throw corrupt(`${bytes.length} bytes cannot be ${count} values split by byte`);
  const kernels = bits >= 32 ? kernelsFor(bytes.length) : undefined;
  const values = scratchBytes(bytes.length);
  if (kernels?.holds(values)) {
    kernels.run.joinByteStreams(kernels.put(bytes), bits, count, values.byteOffset);
    return values;
  }
  for (let stream = 0, from = 0; stream < width; stream++) {
    for (let to = stream; to < values.length; to += width) values[to] = bytes[from++];
  }
  return values;
}

export function byteStreamSplitEncoder({ bits, bytes }: Words): ChunkEncoder {
  const width = bits / 8;
  return {
    encoding: { kind: 'byteStreamSplit', bits },
    sizeOf: (start, end) => (end - start) * width,
    encode(start, end) {
      const streams = new Uint8Array((end - start) * width);
      for (let stream = 0, to = 0; stream < width; stream++) {
        for (let from = start * width + stream; from < end * width; from += width) streams[to++] = bytes[from];
      }
      return [streams];
    },
  };
}
