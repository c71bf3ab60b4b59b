import { allocate } from '../limits.ts';

/** Holds the largest chunk that Lance writes: 32,768 values of 8 bytes. */
const scratch = new Uint8Array(256 * 1024);

/** Room for one decoded chunk, with any content, valid until the next call. Saves an allocation for each chunk. */
export function scratchBytes(length: number): Uint8Array {
  return length <= scratch.length ? scratch.subarray(0, length) : allocate(length);
}
