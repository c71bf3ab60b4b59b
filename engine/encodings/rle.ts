// Runs of equal values: one buffer of values and one of run lengths.

import { bytesAt, copyBytes, type Uints, uintAt, viewAs, viewAsUints } from '../arrow/bytes.ts';
import { firstIndex } from '../arrow/ranges.ts';
import { corrupt, unsupported } from '../errors.ts';
import { type Block, type ChunkEncoder, putUint, type Words } from './encoder.ts';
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

/** Run lengths are written in one byte. */
const LONGEST_RUN = 255;

/** Counts the runs of any length, and notes in `starts` where each begins. */
export function findRuns({ bits, length, bytes }: Words, starts?: Int32Array): number {
  const words = viewAsUints(bytes, Math.min(bits, 32));
  let runs = Math.min(length, 1);
  if (bits === 64) {
    for (let i = 2; i < length * 2; i += 2) {
      if (starts) starts[runs] = i >> 1;
      runs += Number(((words[i] ^ words[i - 2]) | (words[i + 1] ^ words[i - 1])) !== 0);
    }
  } else {
    for (let i = 1; i < length; i++) {
      if (starts) starts[runs] = i;
      runs += Number(words[i] !== words[i - 1]);
    }
  }
  if (starts) starts[runs] = length;
  return runs;
}

/** At most what `count` values in `runs` runs take, once the long runs are split. */
export function rleSize(count: number, runs: number, bits: WordBits): number {
  return (runs + Math.floor((count - runs) / LONGEST_RUN)) * (bits / 8 + 1);
}

export function rleEncoder(words: Words, runs: number): ChunkEncoder {
  const { bits, bytes } = words;
  const width = bits / 8;
  const starts = new Int32Array(runs + 1);
  findRuns(words, starts);
  const runAt = (index: number) => firstIndex(runs, (run) => starts[run + 1] > index);
  const sizeOf = (start: number, end: number) => rleSize(end - start, runAt(end - 1) - runAt(start) + 1, bits);
  return {
    encoding: { kind: 'rle', bits, lengthBits: 8 },
    sizeOf,
    encode(start, end) {
      const lengths = new Uint8Array(sizeOf(start, end) / (width + 1));
      const values = new Uint8Array(lengths.length * width);
      let count = 0;
      for (let at = start, run = runAt(start); at < end; count++) {
        lengths[count] = Math.min(LONGEST_RUN, end - at, starts[run + 1] - at);
        copyBytes(bytes, at * width, (at + 1) * width, values, count * width);
        at += lengths[count];
        if (at === starts[run + 1]) run++;
      }
      return [values.subarray(0, count * width), lengths.subarray(0, count)];
    },
  };
}

export function encodeRleBlock(words: Words, runs: number): Block {
  const { encoding, encode } = rleEncoder(words, runs);
  const [values, lengths] = encode(0, words.length);
  const bytes = new Uint8Array(8 + values.length + lengths.length);
  putUint(bytes, 0, 8, values.length);
  bytes.set(values, 8);
  bytes.set(lengths, 8 + values.length);
  return { encoding, bytes };
}
