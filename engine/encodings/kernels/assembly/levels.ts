/** Sets a bit for each u16 level that is at most `limit`. Returns how many it set. */
export function levelsAtMost(levels: usize, count: u32, limit: u32, bitmap: usize): u32 {
  const limits = i16x8.splat(limit as i16);
  let total: u32 = 0;
  for (let row: u32 = 0; row < count; row += 8) {
    let bits = i16x8.bitmask(i16x8.le_u(v128.load(levels + row * 2), limits));
    if (count - row < 8) bits &= (1 << (count - row)) - 1;
    store<u8>(bitmap + (row >> 3), bits as u8);
    total += popcnt(bits);
  }
  return total;
}
