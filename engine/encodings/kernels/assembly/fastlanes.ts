/** One word of every lane, whatever the word size. */
const ROW_BYTES: usize = 128;

function firstIndexOfStep(step: u32): u32 {
  // The groups come in the order 0 4 2 6 1 5 3 7, held here one to a hexadecimal digit.
  return ((0x73516240 >> ((step >> 3) * 4)) & 7) * 16 + (step & 7) * 128;
}

function maskOf<Word>(width: u32): v128 {
  return v128.splat<Word>((u64.MAX_VALUE >> (64 - width)) as Word);
}

function unpackWords<Word>(packed: usize, values: usize, width: u32): void {
  const bits = (sizeof<Word>() * 8) as u32;
  const mask = maskOf<Word>(width);
  for (let step: u32 = 0; step < bits; step++) {
    const from = packed + ((step * width) / bits) * ROW_BYTES;
    const to = values + firstIndexOfStep(step) * sizeof<Word>();
    const shift = (step * width) % bits;
    if (shift + width <= bits) {
      for (let at: usize = 0; at < ROW_BYTES; at += 32) {
        v128.store(to + at, v128.and(v128.shr<Word>(v128.load(from + at), shift), mask));
        v128.store(to + at, v128.and(v128.shr<Word>(v128.load(from + at, 16), shift), mask), 16);
      }
    } else {
      for (let at: usize = 0; at < ROW_BYTES; at += 16) {
        const low = v128.shr<Word>(v128.load(from + at), shift);
        const high = v128.shl<Word>(v128.load(from + at, ROW_BYTES), bits - shift);
        v128.store(to + at, v128.and(v128.or(low, high), mask));
      }
    }
  }
}

function packWords<Word>(values: usize, packed: usize, width: u32): void {
  const bits = (sizeof<Word>() * 8) as u32;
  const mask = maskOf<Word>(width);
  for (let step: u32 = 0; step < bits; step++) {
    const from = values + firstIndexOfStep(step) * sizeof<Word>();
    const to = packed + ((step * width) / bits) * ROW_BYTES;
    const shift = (step * width) % bits;
    for (let at: usize = 0; at < ROW_BYTES; at += 16) {
      const value = v128.and(v128.load(from + at), mask);
      v128.store(to + at, shift === 0 ? value : v128.or(v128.load(to + at), v128.shl<Word>(value, shift)));
      if (shift + width > bits) v128.store(to + at, v128.shr<Word>(value, bits - shift), ROW_BYTES);
    }
  }
}

/** `width` is at least 1. */
export function unpack(packed: usize, values: usize, bits: u32, width: u32): void {
  if (bits === 8) unpackWords<u8>(packed, values, width);
  else if (bits === 16) unpackWords<u16>(packed, values, width);
  else if (bits === 32) unpackWords<u32>(packed, values, width);
  else unpackWords<u64>(packed, values, width);
}

export function pack(values: usize, packed: usize, bits: u32, width: u32): void {
  if (bits === 8) packWords<u8>(values, packed, width);
  else if (bits === 16) packWords<u16>(values, packed, width);
  else if (bits === 32) packWords<u32>(values, packed, width);
  else packWords<u64>(values, packed, width);
}
