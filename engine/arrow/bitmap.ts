// Arrow bitmaps: one bit per row, lowest bit first.

export function bitmapBytes(bits: number): number {
  return Math.ceil(bits / 8);
}

export function getBit(bitmap: Uint8Array, index: number): boolean {
  return ((bitmap[index >>> 3] >> (index & 7)) & 1) === 1;
}

export function setBit(bitmap: Uint8Array, index: number): void {
  bitmap[index >>> 3] |= 1 << (index & 7);
}

export function setBits(bitmap: Uint8Array, start: number, end: number): void {
  let index = start;
  while (index < end && index & 7) setBit(bitmap, index++);
  const wholeBytes = (end - index) >>> 3;
  bitmap.fill(255, index >>> 3, (index >>> 3) + wholeBytes);
  for (index += wholeBytes * 8; index < end; index++) setBit(bitmap, index);
}

/** The target bits must still be clear. */
export function copyBits(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): void {
  let from = start;
  let to = at;
  for (; from < end && to & 7; from++, to++) if (getBit(source, from)) setBit(target, to);
  const shift = from & 7;
  for (; from + 8 <= end; from += 8, to += 8) {
    const byte = from >>> 3;
    target[to >>> 3] = shift === 0 ? source[byte] : (source[byte] >> shift) | (source[byte + 1] << (8 - shift));
  }
  for (; from < end; from++, to++) if (getBit(source, from)) setBit(target, to);
}

/** The rows that are valid in both; an absent bitmap means all rows. */
export function bothValid(first?: Uint8Array, second?: Uint8Array): Uint8Array | undefined {
  return first && second ? first.map((byte, i) => byte & second[i]) : (first ?? second);
}
