// The parts of a matcher, as in ../../fsst-compress.ts.
const LENGTHS: usize = 2048;
const BY_BYTE: usize = LENGTHS + 256;
const BY_HASH: usize = BY_BYTE + 256;
const HASH_BITS: u32 = 14;
const BY_PAIR: usize = BY_HASH + (1 << HASH_BITS);
const ESCAPE: u32 = 255;

/** The code for the text at `from`, the byte there, and from bit 16 on how many bytes the code stands for. */
function match(matcher: usize, from: usize, end: usize): u32 {
  const word = load<u64>(from);
  const low = word as u32;
  const left = (end - from) as u32;
  const long = load<u8>(matcher + (((low & 0xffffff) * 0x9e3779b1) >> (32 - HASH_BITS)), BY_HASH) as u32;
  const short = load<u8>(matcher + select<u32>(BY_PAIR + (low & 0xffff), BY_BYTE + (low & 0xff), left > 1)) as u32;
  const longLength = load<u8>(matcher + long, LENGTHS) as u32;
  const differences = (word ^ load<u64>(matcher + long * 8)) << ((64 - longLength * 8) as u64);
  // Which of the two wins cannot be predicted, so a mask picks it and no branch.
  const isLong = -(((differences === 0) as u32) & ((longLength <= left) as u32) & ((long !== ESCAPE) as u32));
  const shortMatch = short | ((load<u8>(matcher + short, LENGTHS) as u32) << 16);
  return ((long | (longLength << 16)) & isLong) | (shortMatch & ~isLong) | ((low & 0xff) << 8);
}

function put(to: usize, found: u32): usize {
  store<u16>(to, found);
  return to + 1 + (((found & 0xff) === ESCAPE) as u32);
}

/** Goes on with the rows whose ends lie from `row` up to `stop`, and replaces each end by its address in the output. */
function compressRest(matcher: usize, origin: usize, row: usize, stop: usize, from: usize, to: usize): usize {
  for (; row < stop; row += 4) {
    for (const end = origin + load<u32>(row); from < end; ) {
      const found = inline.always(match(matcher, from, end));
      to = inline.always(put(to, found));
      from += found >> 16;
    }
    store<u32>(row, to);
  }
  return to;
}

/**
 * Rewrites `offsets` in place, from `base` on. `text` starts at the first offset. Returns the size of the output.
 * Each match waits for the one before it, so the two halves of the rows take turns and fill each other's waits.
 */
export function compressFsst(matcher: usize, text: usize, offsets: usize, rows: u32, output: usize, base: u32): u32 {
  const origin = text - load<u32>(offsets);
  const middle = offsets + 4 + (rows >> 1) * 4;
  const stop = offsets + 4 + rows * 4;
  let rowA = offsets + 4;
  let rowB = middle;
  let fromA = text;
  let fromB = origin + load<u32>(middle - 4);
  const outputB = output + (fromB - text) * 2;
  let toA = output;
  let toB = outputB;
  while (rowA < middle && rowB < stop) {
    const endA = origin + load<u32>(rowA);
    const endB = origin + load<u32>(rowB);
    while (fromA < endA && fromB < endB) {
      const foundA = inline.always(match(matcher, fromA, endA));
      const foundB = inline.always(match(matcher, fromB, endB));
      toA = inline.always(put(toA, foundA));
      toB = inline.always(put(toB, foundB));
      fromA += foundA >> 16;
      fromB += foundB >> 16;
    }
    if (fromA === endA) {
      store<u32>(rowA, toA);
      rowA += 4;
    } else {
      store<u32>(rowB, toB);
      rowB += 4;
    }
  }
  toA = compressRest(matcher, origin, rowA, middle, fromA, toA);
  toB = compressRest(matcher, origin, rowB, stop, fromB, toB);
  memory.copy(toA, outputB, toB - outputB);
  store<u32>(offsets, base);
  for (let row = offsets + 4; row < stop; row += 4) {
    store<u32>(row, load<u32>(row) - output + base - (row < middle ? 0 : outputB - toA));
  }
  return (toA - output + toB - outputB) as u32;
}
