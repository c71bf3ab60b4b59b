// Runs of equal values: one buffer of values and one of run lengths.

import { bytesAt, copyBytes, type Uints, uintAt, viewAs, viewAsUints } from '../arrow/bytes.ts';
import { corrupt, unsupported } from '../errors.ts';
import { type Block, type ChunkEncoder, MAX_CHUNK_VALUES, putUint, type Words } from './encoder.ts';
import type { EncodingOf, WordBits } from './encoding.ts';
import { BLOCK_VALUES } from './fastlanes.ts';
import { kernelsFor } from './kernels/index.ts';
import { scratchBytes } from './scratch.ts';
import type { Survey } from './survey.ts';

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

/** Run lengths are written in one byte. */
const LONGEST_RUN = 255;

/** At most what `count` values in `runs` runs take, once the long runs are split. */
export function rleSize(count: number, runs: number, bits: WordBits): number {
  return (runs + Math.floor((count - runs) / LONGEST_RUN)) * (bits / 8 + 1);
}

/** The values and the lengths of the runs from `start` to `end`, valid until something else is encoded. */
function collectRuns({ bits, bytes }: Words, start: number, end: number): [values: Uint8Array, lengths: Uint8Array] {
  const width = bits / 8;
  const count = end - start;
  const kernels = kernelsFor(count * (2 * width + 1));
  if (kernels) {
    const input = kernels.put(bytes.subarray(start * width, end * width));
    const [values, lengths] = [kernels.reserve(count * width), kernels.reserve(count)];
    const runs = kernels.run.collectRuns(input, count, bits, values, lengths);
    return [kernels.view(values, runs * width), kernels.view(lengths, runs)];
  }
  const [values, lengths] = [new Uint8Array(count * width), new Uint8Array(count)];
  let runs = 0;
  for (let at = start * width; at < end * width; at += width) {
    let goesOn = runs > 0 && lengths[runs - 1] < LONGEST_RUN;
    for (let i = at; goesOn && i < at + width; i++) goesOn = bytes[i] === bytes[i - width];
    if (!goesOn) copyBytes(bytes, at, at + width, values, runs++ * width);
    lengths[runs - 1]++;
  }
  return [values.subarray(0, runs * width), lengths.subarray(0, runs)];
}

/** The size of a whole page. Where runs are long, only collecting them tells how many are split. */
export function estimateRle(words: Words, { runs }: Survey): number {
  const { bits, length } = words;
  let stored = runs;
  if (length / LONGEST_RUN > runs / 10) {
    stored = 0;
    for (let start = 0; start < length; start += MAX_CHUNK_VALUES)
      stored += collectRuns(words, start, Math.min(length, start + MAX_CHUNK_VALUES))[1].length;
  }
  return stored * (bits / 8 + 1);
}

export function rleEncoder(words: Words, { changes }: Survey): ChunkEncoder {
  return {
    encoding: { kind: 'rle', bits: words.bits, lengthBits: 8 },
    sizeOf(start, end) {
      let runs = 1;
      for (let block = Math.floor(start / BLOCK_VALUES); block * BLOCK_VALUES < end; block++) runs += changes[block];
      return rleSize(end - start, Math.min(runs, end - start), words.bits);
    },
    encode: (start, end) => collectRuns(words, start, end),
  };
}

export function encodeRleBlock(words: Words): Block {
  const [values, lengths] = collectRuns(words, 0, words.length);
  const bytes = new Uint8Array(8 + values.length + lengths.length);
  putUint(bytes, 0, 8, values.length);
  bytes.set(values, 8);
  bytes.set(lengths, 8 + values.length);
  return { encoding: { kind: 'rle', bits: words.bits, lengthBits: 8 }, bytes };
}
