const ESCAPE: u32 = 255;
/** The table is 256 symbols of 8 bytes, then their lengths. */
const LENGTHS: usize = 2048;

function lengthOf(table: usize, code: u32): usize {
  return load<u8>(table + code, LENGTHS);
}

function symbolOf(table: usize, code: u32): u64 {
  return load<u64>(table + code * 8);
}

/** Rewrites `offsets` in place. Returns the size of the output, or -1 for a code without a symbol. */
export function expandFsst(table: usize, codes: usize, offsets: usize, rows: u32, output: usize): i32 {
  let from = codes + load<u32>(offsets);
  let to = output;
  store<u32>(offsets, 0);
  for (let row: u32 = 1; row <= rows; row++) {
    const end = codes + load<u32>(offsets + row * 4);
    while (from < end) {
      if (from + 4 <= end) {
        const a = load<u8>(from, 0) as u32;
        const b = load<u8>(from, 1) as u32;
        const c = load<u8>(from, 2) as u32;
        const d = load<u8>(from, 3) as u32;
        const aLength = lengthOf(table, a);
        const bLength = lengthOf(table, b);
        const cLength = lengthOf(table, c);
        const dLength = lengthOf(table, d);
        // Escapes and unknown codes have length 0, so one test clears all four.
        if (aLength * bLength * cLength * dLength !== 0) {
          store<u64>(to, symbolOf(table, a));
          store<u64>(to + aLength, symbolOf(table, b));
          to += aLength + bLength;
          store<u64>(to, symbolOf(table, c));
          store<u64>(to + cLength, symbolOf(table, d));
          to += cLength + dLength;
          from += 4;
          continue;
        }
      }
      const code = load<u8>(from++) as u32;
      const length = lengthOf(table, code);
      if (length !== 0) {
        store<u64>(to, symbolOf(table, code));
        to += length;
      } else if (code === ESCAPE && from < end) {
        store<u8>(to++, load<u8>(from++));
      } else {
        return -1;
      }
    }
    store<u32>(offsets + row * 4, (to - output) as u32);
  }
  return (to - output) as i32;
}
