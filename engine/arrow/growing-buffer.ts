import { allocate, LIMITS } from '../limits.ts';

/** Gives zeroed, aligned bytes. */
export type Allocator = (length: number) => Uint8Array;

/** Zeroed bytes that double when they run out. With a right first guess they are allocated once. */
export class GrowingBuffer {
  bytes: Uint8Array;

  constructor(expectedBytes: number, allocateFirst: Allocator = allocate) {
    this.bytes = allocateFirst(expectedBytes);
  }

  /** The buffer, now at least `length` bytes long. */
  reserve(length: number): Uint8Array {
    if (length > this.bytes.length) {
      const grown = allocate(Math.max(length, Math.min(this.bytes.length * 2, LIMITS.decodedBytes.max)));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    return this.bytes;
  }

  finish(length: number): Uint8Array {
    return this.reserve(length).subarray(0, length);
  }
}
