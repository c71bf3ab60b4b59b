import type { Allocator } from '../../arrow/growing-buffer.ts';
import { allocate } from '../../limits.ts';

const CAPACITY = 12 * 2 ** 20;

let space: Uint8Array | undefined;

/**
 * Allocates what decoding one page needs and its result does not keep: levels, keys and FSST codes.
 * Each call reuses the same memory, since touching fresh memory costs more than decoding into it.
 */
export function pageScratch(): Allocator {
  let used = 0;
  return (length) => {
    if (used + length > CAPACITY) return allocate(length);
    space ??= new Uint8Array(CAPACITY);
    const bytes = space.subarray(used, used + length).fill(0);
    used += Math.ceil(length / 8) * 8;
    return bytes;
  };
}
