// Runs of equal values: one buffer of values and one of run lengths.
import { bytesAt, uintAt, viewAs, viewAsUints } from '../arrow/bytes.ts';
import { corrupt, unsupported } from '../errors.ts';
import type { EncodingOf } from './encoding.ts';
import { scratchBytes } from './scratch.ts';

/** Below this a loop beats a call to `fill`. */
const SHORT_RUN = 24;

export function decodeRle(
  { bits, lengthBits }: EncodingOf<'rle'>,
  valueBytes: Uint8Array,
  lengthBytes: Uint8Array,
  count: number,
): Uint8Array {
  if (lengthBits === 64) throw unsupported('run lengths of 64 bits');
  const lengths = viewAsUints(lengthBytes, lengthBits);
  if (valueBytes.length !== (lengths.length * bits) / 8) throw corrupt('runs and their lengths differ in number');
  const output = scratchBytes((count * bits) / 8);
  let filled = 0;
  // Older writers let the last runs pass the count.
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
  if (filled < count) throw corrupt(`runs hold ${filled} values instead of ${count}`);
  return output;
}

// | u64 size of the values | values | run lengths |
export function splitRleBlock(bytes: Uint8Array): [values: Uint8Array, lengths: Uint8Array] {
  const values = bytesAt(bytes, 8, uintAt(bytes, 0, 8));
  return [values, bytes.subarray(8 + values.length)];
}
