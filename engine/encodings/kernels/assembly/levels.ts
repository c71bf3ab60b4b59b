// Levels are u16, and are tested eight at a time. The address of absent levels is 0, and they pass every test.

/** A bit for each of the eight entries from `entry` that exists. */
function present(entry: u32, count: u32): u32 {
  return count - entry < 8 ? (1 << (count - entry)) - 1 : 0xff;
}

function atLeast(levels: usize, entry: u32, least: u32): u32 {
  return levels === 0 ? 0xff : i16x8.bitmask(i16x8.ge_u(v128.load(levels + entry * 2), i16x8.splat(least as i16)));
}

function atMost(levels: usize, entry: u32, most: u32): u32 {
  return levels === 0 ? 0xff : i16x8.bitmask(i16x8.le_u(v128.load(levels + entry * 2), i16x8.splat(most as i16)));
}

/** A bit for each of the eight entries that opens a slot. */
function slotsAt(rep: usize, def: usize, entry: u32, count: u32, minRep: u32, maxDef: u32): u32 {
  return atLeast(rep, entry, minRep) & atMost(def, entry, maxDef) & present(entry, count);
}

export function countAtMost(levels: usize, count: u32, most: u32): u32 {
  let total: u32 = 0;
  for (let entry: u32 = 0; entry < count; entry += 8)
    total += popcnt(atMost(levels, entry, most) & present(entry, count));
  return total;
}

/** Writes a bit for each slot, and returns how many are set, or -1 unless there are exactly `slots`. */
export function markValidSlots(
  rep: usize,
  def: usize,
  count: u32,
  minRep: u32,
  maxDef: u32,
  maxValid: u32,
  emptyLevel: u32,
  slots: u32,
  bitmap: usize,
): i32 {
  let slot: u32 = 0;
  let total: u32 = 0;
  let unfinishedByte: u32 = 0;
  for (let entry: u32 = 0; entry < count; entry += 8) {
    const opens = slotsAt(rep, def, entry, count, minRep, maxDef);
    const isEmpty = atLeast(def, entry, emptyLevel) & atMost(def, entry, emptyLevel);
    let nulls = opens & ~(atMost(def, entry, maxValid) | isEmpty);
    let bits = ((1 as u32) << popcnt(opens)) - 1;
    for (; nulls !== 0; nulls &= nulls - 1) bits ^= 1 << popcnt(opens & ((nulls & -nulls) - 1));
    total += popcnt(bits);
    bits = unfinishedByte | (bits << (slot & 7));
    store<u16>(bitmap + (slot >> 3), bits as u16);
    unfinishedByte = bits >> (((slot & 7) + popcnt(opens)) & 8);
    slot += popcnt(opens);
  }
  return slot === slots ? total : -1;
}

/** Writes how many items come before each list, and then how many there are. Returns the number of lists. */
export function listOffsets(
  rep: usize,
  def: usize,
  count: u32,
  minRep: u32,
  maxDef: u32,
  itemMinRep: u32,
  itemMaxDef: u32,
  offsets: usize,
): u32 {
  let lists: u32 = 0;
  let items: u32 = 0;
  for (let entry: u32 = 0; entry < count; entry += 8) {
    const areItems = slotsAt(rep, def, entry, count, itemMinRep, itemMaxDef);
    let opens = slotsAt(rep, def, entry, count, minRep, maxDef);
    for (; opens !== 0; opens &= opens - 1)
      store<u32>(offsets + lists++ * 4, items + popcnt(areItems & ((opens & -opens) - 1)));
    items += popcnt(areItems);
  }
  store<u32>(offsets + lists * 4, items);
  return lists;
}
