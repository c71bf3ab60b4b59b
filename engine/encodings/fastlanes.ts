// FastLanes packs 1,024 integers of T bits into `width` bits each. They are dealt to 1,024 / T lanes; a lane is a
// stream of T values, lowest bit first, and the lanes' words alternate, so that a vector unit shifts many at once.

import { viewAs, viewAsUints } from '../arrow/bytes.ts';
import type { WordBits } from './encoding.ts';
import { kernelsFor } from './kernels/index.ts';

export const BLOCK_VALUES = 1024;

export function packedBlockBytes(width: number): number {
  return (BLOCK_VALUES * width) / 8;
}

const GROUP_ORDER = [0, 4, 2, 6, 1, 5, 3, 7];

/** Where the value at `step` of lane 0 belongs; the other lanes follow it. */
function firstIndexOfStep(step: number): number {
  return GROUP_ORDER[step >> 3] * 16 + (step & 7) * 128;
}

function unpackNarrow(packed: Uint8Array, bits: number, width: number, target: Uint8Array): void {
  const words = viewAsUints(packed, bits);
  const values = viewAsUints(target, bits);
  const lanes = BLOCK_VALUES / bits;
  const mask = -1 >>> (32 - width);
  for (let step = 0; step < bits; step++) {
    const from = Math.floor((step * width) / bits) * lanes;
    const shift = (step * width) % bits;
    const to = firstIndexOfStep(step);
    if (shift + width <= bits) {
      for (let lane = 0; lane < lanes; lane++) values[to + lane] = (words[from + lane] >>> shift) & mask;
    } else {
      for (let lane = 0; lane < lanes; lane++) {
        values[to + lane] = ((words[from + lane] >>> shift) | (words[from + lanes + lane] << (bits - shift))) & mask;
      }
    }
  }
}

/** Works on 32-bit halves, since BigInt arithmetic would allocate for each value. */
function unpackWide(packed: Uint8Array, width: number, target: Uint8Array): void {
  const words = viewAs(Int32Array, packed);
  const halves = viewAs(Int32Array, target);
  const indexOfHalf = (half: number) => (half >> 1) * 32 + (half & 1);
  if (width <= 32) target.fill(0);
  for (let step = 0; step < 64; step++) {
    for (let half = 0; half * 32 < width; half++) {
      const count = Math.min(32, width - half * 32);
      const position = step * width + half * 32;
      const shift = position & 31;
      const mask = -1 >>> (32 - count);
      const from = indexOfHalf(position >> 5);
      const next = indexOfHalf((position >> 5) + 1);
      const to = firstIndexOfStep(step) * 2 + half;
      for (let lane = 0; lane < 32; lane += 2) {
        const spill = shift + count > 32 ? words[next + lane] << (32 - shift) : 0;
        halves[to + lane] = ((words[from + lane] >>> shift) | spill) & mask;
      }
    }
  }
}

/** Fills `target`, which is aligned and holds exactly one block, from `packedBlockBytes(width)` bytes. */
export function unpackBlock(packed: Uint8Array, bits: WordBits, width: number, target: Uint8Array): void {
  const kernels = kernelsFor(packed.length + target.length);
  if (width === 0) {
    target.fill(0);
  } else if (kernels) {
    const output = kernels.holds(target) ? target.byteOffset : kernels.reserve(target.length);
    kernels.run.unpack(kernels.put(packed), output, bits, width);
    if (!kernels.holds(target)) target.set(kernels.view(output, target.length));
  } else if (bits === 64) {
    unpackWide(packed, width, target);
  } else {
    unpackNarrow(packed, bits, width, target);
  }
}

/** Goes byte by byte, which serves every word size. */
function packPlain(values: Uint8Array, bits: number, width: number, target: Uint8Array): void {
  const wordBytes = bits / 8;
  const indexOfByte = (byte: number) => Math.floor(byte / wordBytes) * 128 + (byte % wordBytes);
  target.fill(0);
  for (let step = 0; step < bits; step++) {
    for (let byte = 0; byte * 8 < width; byte++) {
      const count = Math.min(8, width - byte * 8);
      const position = step * width + byte * 8;
      const shift = position & 7;
      const from = firstIndexOfStep(step) * wordBytes + byte;
      const to = indexOfByte(position >> 3);
      const next = indexOfByte((position >> 3) + 1);
      for (let lane = 0; lane < 128; lane += wordBytes) {
        const shifted = (values[from + lane] & ((1 << count) - 1)) << shift;
        target[to + lane] |= shifted;
        if (shift + count > 8) target[next + lane] |= shifted >> 8;
      }
    }
  }
}

/** Fills `target`, of `packedBlockBytes(width)` bytes, with the low `width` bits of exactly one block of values. */
export function packBlock(values: Uint8Array, bits: WordBits, width: number, target: Uint8Array): void {
  const kernels = width > 0 && kernelsFor(values.length + target.length);
  if (kernels) {
    const output = kernels.reserve(target.length);
    kernels.run.pack(kernels.put(values), output, bits, width);
    target.set(kernels.view(output, target.length));
  } else {
    packPlain(values, bits, width, target);
  }
}
