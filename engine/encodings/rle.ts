// Runs of equal values: one buffer of values and one of run lengths.

import { bytesAt, type Uints, uintAt, viewAs, viewAsUints } from '../arrow/bytes.ts';
import { corrupt, unsupported } from '../errors.ts';
import type { EncodingOf, WordBits } from './encoding.ts';
import { kernelsFor } from './kernels/index.ts';
import { scratchBytes } from './scratch.ts';

/** Below this a loop beats a call to `fill`. */
const SHORT_RUN = 24;

function expandRuns(bits: WordBits, valueBytes: Uint8Array, lengths: Uints, output: Uint8Array, count: number): number {
  let filled = 0;
  if (bits === 64) {
    const values = viewAs(Int32Array, valueBytes);
    const target = viewAs(Int32Array, output);
    for (let run = 0; run < lengths.length && filled < count; run++) {
      const low = values[run * 2];
      const high = values[run * 2 + 1];
      for (const end = Math.min(count, filled + lengths[run]); filled < end; filled++) {
        target[filled * 2] = low;
        target[filled * 2 + 1] = high;
      }
    }
  } else {
    const values = viewAsUints(valueBytes, bits);
    const target = viewAsUints(output, bits);
    for (let run = 0; run < lengths.length && filled < count; run++) {
      const end = Math.min(count, filled + lengths[run]);
      if (end - filled > SHORT_RUN) target.fill(values[run], filled, end);
      else for (let i = filled; i < end; i++) target[i] = values[run];
      filled = end;
    }
  }
  return filled;
}

/** Older writers let the last runs pass the count; the excess is cut off. */
export function decodeRle(
  { bits, lengthBits }: EncodingOf<'rle'>,
  valueBytes: Uint8Array,
  lengthBytes: Uint8Array,
  count: number,
): Uint8Array {
  if (lengthBits === 64) throw unsupported('run lengths of 64 bits');
  const lengths = viewAsUints(lengthBytes, lengthBits);
  if (valueBytes.length !== (lengths.length * bits) / 8) throw corrupt('runs and their lengths differ in number');
  if (count > lengths.length * 2 ** lengthBits) throw corrupt(`${lengths.length} runs cannot hold ${count} values`);
  const kernels = lengthBits === 8 ? kernelsFor(valueBytes.length + lengths.length) : undefined;
  const output = scratchBytes((count * bits) / 8);
  const filled = kernels?.holds(output)
    ? kernels.run.expandRuns(
        kernels.put(valueBytes),
        kernels.put(lengths),
        lengths.length,
        bits,
        output.byteOffset,
        count,
      )
    : expandRuns(bits, valueBytes, lengths, output, count);
  if (filled < count) throw corrupt(`runs hold ${filled} values instead of ${count}`);
  return output;
}

// | u64 size of the values | values | run lengths |
export function splitRleBlock(bytes: Uint8Array): [values: Uint8Array, lengths: Uint8Array] {
  const values = bytesAt(bytes, 8, uintAt(bytes, 0, 8));
  return [values, bytes.subarray(8 + values.length)];
}
