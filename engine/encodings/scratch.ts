import { allocate } from '../limits.ts';
import { kernelsFor, SCRATCH_BYTES } from './kernels/index.ts';

let plainScratch: Uint8Array | undefined;

/**
 * Room for one decoded chunk, with any content, valid until something else is decoded.
 * It saves an allocation for each chunk, and lies where the kernels can write to it.
 */
export function scratchBytes(length: number): Uint8Array {
  if (length > SCRATCH_BYTES) return allocate(length);
  const kernels = kernelsFor(0);
  if (kernels) return kernels.scratch(length);
  plainScratch ??= new Uint8Array(SCRATCH_BYTES);
  return plainScratch.subarray(0, length);
}
