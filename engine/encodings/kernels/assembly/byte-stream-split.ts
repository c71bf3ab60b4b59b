function zipBytes(a: v128, b: v128): v128 {
  return v128.shuffle<u8>(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

/** Four values from four streams, as 32-bit words. */
function joinFour(from: usize, count: u32): v128 {
  const low = zipBytes(v128.load32_zero(from), v128.load32_zero(from + count));
  const high = zipBytes(v128.load32_zero(from + count * 2), v128.load32_zero(from + count * 3));
  return v128.shuffle<u16>(low, high, 0, 8, 1, 9, 2, 10, 3, 11);
}

/** For values of 32 or 64 bits. */
export function joinByteStreams(streams: usize, bits: u32, count: u32, output: usize): void {
  for (let row: u32 = 0; row < count; row += 4) {
    const low = joinFour(streams + row, count);
    if (bits === 32) {
      v128.store(output + row * 4, low);
    } else {
      const high = joinFour(streams + count * 4 + row, count);
      v128.store(output + row * 8, v128.shuffle<u32>(low, high, 0, 4, 1, 5));
      v128.store(output + row * 8, v128.shuffle<u32>(low, high, 2, 6, 3, 7), 16);
    }
  }
}
