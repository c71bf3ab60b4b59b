// Numbers distinct values in order of appearance, with open addressing in a table that starts zeroed.
// Each slot is | u64 mark of the value | u32 key + 1 | u32 first row |.
const SLOT_BYTES: u32 = 16;
/** 2^64 over the golden ratio. */
const MIX: u64 = ((0x9e3779b9 as u64) << 32) | 0x7f4a7c15;

function slotOf(mark: u64, slotBits: u32): u32 {
  return (((mark ^ (mark >> 32)) * MIX) >> (64 - slotBits)) as u32;
}

function numberWordsOf<Word>(
  values: usize,
  rows: u32,
  table: usize,
  slotBits: u32,
  limit: u32,
  keys: usize,
  firstRows: usize,
): i32 {
  const mask = ((1 as u32) << slotBits) - 1;
  let size: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const mark = load<Word>(values + row * sizeof<Word>()) as u64;
    let slot = slotOf(mark, slotBits);
    let at = table + slot * SLOT_BYTES;
    while (load<u32>(at, 8) !== 0 && load<u64>(at) !== mark) at = table + (++slot & mask) * SLOT_BYTES;
    if (load<u32>(at, 8) === 0) {
      if (size === limit) return -1;
      store<u32>(firstRows + size * 4, row);
      store<u64>(at, mark);
      store<u32>(at, ++size, 8);
    }
    store<u32>(keys + row * 4, load<u32>(at, 8) - 1);
  }
  return size;
}

/** Returns the number of keys, or -1 once it passes `limit`. */
export function numberWords(
  values: usize,
  bits: u32,
  rows: u32,
  table: usize,
  slotBits: u32,
  limit: u32,
  keys: usize,
  firstRows: usize,
): i32 {
  if (bits === 16) return numberWordsOf<u16>(values, rows, table, slotBits, limit, keys, firstRows);
  if (bits === 32) return numberWordsOf<u32>(values, rows, table, slotBits, limit, keys, firstRows);
  return numberWordsOf<u64>(values, rows, table, slotBits, limit, keys, firstRows);
}

function sameBytes(first: usize, second: usize, length: u32): bool {
  for (let i: u32 = 0; i + 8 < length; i += 8) if (load<u64>(first + i) !== load<u64>(second + i)) return false;
  return load<u64>(first + length - 8) === load<u64>(second + length - 8);
}

/** As `numberWords`. `validity` is 0 without nulls. */
export function numberStrings(
  text: usize,
  offsets: usize,
  validity: usize,
  rows: u32,
  table: usize,
  slotBits: u32,
  limit: u32,
  keys: usize,
  firstRows: usize,
): i32 {
  const mask = ((1 as u32) << slotBits) - 1;
  let size: u32 = 0;
  let key: u32 = 0;
  for (let row: u32 = 0; row < rows; store<u32>(keys + row++ * 4, key)) {
    if (validity !== 0 && (((load<u8>(validity + (row >> 3)) as u32) >> (row & 7)) & 1) === 0) continue;
    const start = text + load<u32>(offsets + row * 4);
    const length = load<u32>(offsets + row * 4, 4) - load<u32>(offsets + row * 4);
    // Up to seven bytes and their length are their own mark. A longer string's is a hash with the top bit set.
    let mark = (load<u64>(start) & (((1 as u64) << ((length * 8) as u64)) - 1)) | ((length as u64) << 56);
    if (length > 7) {
      mark = length;
      for (let i: u32 = 0; i + 8 < length; i += 8) mark = rotl<u64>((mark ^ load<u64>(start + i)) * MIX, 29);
      mark = rotl<u64>((mark ^ load<u64>(start + length - 8)) * MIX, 29) | ((1 as u64) << 63);
    }
    let slot = slotOf(mark, slotBits);
    let at = table + slot * SLOT_BYTES;
    for (; load<u32>(at, 8) !== 0; at = table + (++slot & mask) * SLOT_BYTES) {
      if (load<u64>(at) !== mark) continue;
      if (length <= 7) break;
      const other = offsets + load<u32>(at, 12) * 4;
      if (load<u32>(other, 4) - load<u32>(other) === length && sameBytes(start, text + load<u32>(other), length)) break;
    }
    if (load<u32>(at, 8) === 0) {
      if (size === limit) return -1;
      store<u32>(firstRows + size * 4, row);
      store<u64>(at, mark);
      store<u32>(at, ++size, 8);
      store<u32>(at, row, 12);
    }
    key = load<u32>(at, 8) - 1;
  }
  return size;
}
