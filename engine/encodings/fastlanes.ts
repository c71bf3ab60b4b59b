// FastLanes packs 1,024 integers of T bits into `width` bits each. They are dealt to 1,024 / T lanes; a lane is a
// stream of T values, lowest bit first, and the lanes' words alternate, so that a vector unit shifts many at once.
import { viewAs, viewAsUints } from '../arrow/bytes.ts';
import type { WordBits } from './encoding.ts';

export const BLOCK_VALUES = 1024;

export function packedBlockBytes(width: number): number {
  return (BLOCK_VALUES * width) / 8;
}

const GROUP_ORDER = [0, 4, 2, 6, 1, 5, 3, 7];

/** Where the value at `step` of lane 0 belongs; the other lanes follow it. */
export function firstIndexOfStep(step: number): number {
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
  if (width === 0) target.fill(0);
  else if (bits === 64) unpackWide(packed, width, target);
  else unpackNarrow(packed, bits, width, target);
}
