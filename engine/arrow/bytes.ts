// Little-endian reads that check their bounds, for bytes that came from a dataset.
import { corrupt } from '../errors.ts';

export const NO_BYTES = new Uint8Array(0);

function checkBounds(bytes: Uint8Array, start: number, length: number): void {
  if (!(start >= 0 && length >= 0 && start + length <= bytes.length)) {
    throw corrupt(`${length} bytes at ${start} lie outside their buffer of ${bytes.length}`);
  }
}

export function bytesAt(bytes: Uint8Array, start: number, length: number): Uint8Array {
  checkBounds(bytes, start, length);
  return bytes.subarray(start, start + length);
}

/** An unsigned integer of `width` bytes. Inexact above 2^53, where any size fails its own check. */
export function uintAt(bytes: Uint8Array, start: number, width: number): number {
  checkBounds(bytes, start, width);
  let value = 0;
  for (let i = start + width - 1; i >= start; i--) value = value * 256 + bytes[i];
  return value;
}

export interface TypedArrayClass<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
}

/** Reads bytes as wider values, copying only when they are misaligned. */
export function viewAs<T>(Type: TypedArrayClass<T>, bytes: Uint8Array): T {
  const aligned = bytes.byteOffset % Type.BYTES_PER_ELEMENT === 0 ? bytes : new Uint8Array(bytes);
  return new Type(aligned.buffer, aligned.byteOffset, Math.floor(aligned.length / Type.BYTES_PER_ELEMENT));
}

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

export type Uints = Uint8Array | Uint16Array | Uint32Array;

/** Unsigned integers of 8, 16 or 32 bits. */
export function viewAsUints(bytes: Uint8Array, bits: number): Uints {
  if (bits === 8) return bytes;
  return bits === 16 ? viewAs(Uint16Array, bytes) : viewAs(Uint32Array, bytes);
}

/** Below this a loop beats `set`, which needs a view object for each call. */
const SHORT_COPY = 48;

export function copyBytes(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): void {
  if (end - start > SHORT_COPY) target.set(source.subarray(start, end), at);
  else for (let from = start, to = at; from < end; ) target[to++] = source[from++];
}
