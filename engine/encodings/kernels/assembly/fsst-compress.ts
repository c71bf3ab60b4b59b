// The parts of a matcher, as in ../../fsst-compress.ts.
const LENGTHS: usize = 2048;
const BY_BYTE: usize = LENGTHS + 256;
const BY_HASH: usize = BY_BYTE + 256;
const HASH_BITS: u32 = 14;
const BY_PAIR: usize = BY_HASH + (1 << HASH_BITS);
const ESCAPE: u32 = 255;

/** Rewrites `offsets` in place, from `base` on. `text` starts at the first offset. Returns the size of the output. */
export function compressFsst(matcher: usize, text: usize, offsets: usize, rows: u32, output: usize, base: u32): u32 {
  const origin = text - load<u32>(offsets);
  let from = text;
  let to = output;
  store<u32>(offsets, base);
  for (let row: u32 = 1; row <= rows; row++) {
    const end = origin + load<u32>(offsets + row * 4);
    while (from < end) {
      const word = load<u64>(from);
      const left = (end - from) as u32;
      const long = load<u8>(matcher + ((((word as u32) & 0xffffff) * 0x9e3779b1) >> (32 - HASH_BITS)), BY_HASH) as u32;
      const short = load<u8>(
        matcher + select<u32>(BY_PAIR + ((word as u32) & 0xffff), BY_BYTE + ((word as u32) & 0xff), left > 1),
      ) as u32;
      const longLength = load<u8>(matcher + long, LENGTHS) as u32;
      const differences = (word ^ load<u64>(matcher + long * 8)) << ((64 - longLength * 8) as u64);
      // Which of the two wins cannot be predicted, so a mask picks it and no branch.
      const isLong = -(((differences === 0) as u32) & ((longLength <= left) as u32) & ((long !== ESCAPE) as u32));
      const code = (long & isLong) | (short & ~isLong);
      from += (longLength & isLong) | ((load<u8>(matcher + short, LENGTHS) as u32) & ~isLong);
      store<u16>(to, code | ((word as u32) << 8));
      to += 1 + ((code === ESCAPE) as u32);
    }
    store<u32>(offsets + row * 4, base + ((to - output) as u32));
  }
  return (to - output) as u32;
}
