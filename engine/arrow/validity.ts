// Questions about validity bitmaps, where an absent bitmap means that every row is valid.
import { bitmapBytes, getBit, setBits } from './bitmap.ts';

/** Whether a row is null although `shown` has it set. */
export function hasNulls(validity: Uint8Array | undefined, length: number, shown?: Uint8Array): boolean {
  if (!validity) return false;
  for (let byte = 0; byte * 8 < length; byte++) {
    const rows = 255 >> Math.max(0, byte * 8 + 8 - length);
    if (~validity[byte] & rows & (shown ? shown[byte] : 255)) return true;
  }
  return false;
}

/** The first valid row, or -1. */
export function firstValid(validity: Uint8Array | undefined, length: number): number {
  for (let row = 0; row < length; row++) if (!validity || getBit(validity, row)) return row;
  return -1;
}

/** The validity of fixed-size lists, said once for each of their items. */
export function repeatValidity(validity: Uint8Array | undefined, length: number, size: number): Uint8Array | undefined {
  if (!validity || size === 1) return validity;
  const repeated = new Uint8Array(bitmapBytes(length * size));
  for (let row = 0; row < length; row++) if (getBit(validity, row)) setBits(repeated, row * size, (row + 1) * size);
  return repeated;
}
