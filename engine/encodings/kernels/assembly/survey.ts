const BLOCK_VALUES: u32 = 1024;

function surveyOf<Word>(values: usize, count: u32, widths: usize, changes: usize): void {
  const size = sizeof<Word>();
  for (let first: u32 = 0, block: u32 = 0; first < count; first += BLOCK_VALUES, block++) {
    const start = values + first * size;
    const end = start + min(BLOCK_VALUES, count - first) * size;
    let all = v128.splat<u64>(0);
    let same: u32 = 0;
    let at = start;
    for (; at + 16 <= end; at += 16) {
      const words = v128.load(at);
      all = v128.or(all, words);
      same += popcnt(v128.bitmask<Word>(v128.eq<Word>(words, v128.load(at - size))));
    }
    let bits = v128.extract_lane<u64>(all, 0) | v128.extract_lane<u64>(all, 1);
    for (; at < end; at += size) {
      bits |= load<Word>(at) as u64;
      same += (load<Word>(at) === load<Word>(at - size)) as u32;
    }
    for (let half: u64 = 32; half >= ((size * 8) as u64); half >>= 1)
      bits = (bits | (bits >> half)) & ((1 << half) - 1);
    store<u8>(widths + block, (64 - clz(bits)) as u8);
    store<u16>(changes + block * 2, ((end - start) / size - same) as u16);
  }
}

/** The first value is compared with the one before it in memory. */
export function surveyWords(values: usize, count: u32, bits: u32, widths: usize, changes: usize): void {
  if (bits === 8) surveyOf<u8>(values, count, widths, changes);
  else if (bits === 16) surveyOf<u16>(values, count, widths, changes);
  else if (bits === 32) surveyOf<u32>(values, count, widths, changes);
  else surveyOf<u64>(values, count, widths, changes);
}

function collectRunsOf<Word>(values: usize, count: u32, runValues: usize, lengths: usize): u32 {
  const size = sizeof<Word>();
  const end = values + count * size;
  let runs: u32 = 0;
  for (let at = values; at < end; runs++) {
    const start = at;
    const stop = min(end, at + 255 * size);
    const value = v128.load_splat<Word>(at);
    let equalBytes: u32 = 16;
    for (; equalBytes === 16 && at < stop; at += equalBytes) {
      equalBytes = ctz(~v128.bitmask<u8>(v128.eq<Word>(v128.load(at), value)));
    }
    at = min(at, stop);
    store<Word>(runValues + runs * size, load<Word>(start));
    store<u8>(lengths + runs, ((at - start) / size) as u8);
  }
  return runs;
}

/** Returns the number of runs, none of which is longer than 255. */
export function collectRuns(values: usize, count: u32, bits: u32, runValues: usize, lengths: usize): u32 {
  if (bits === 8) return collectRunsOf<u8>(values, count, runValues, lengths);
  if (bits === 16) return collectRunsOf<u16>(values, count, runValues, lengths);
  if (bits === 32) return collectRunsOf<u32>(values, count, runValues, lengths);
  return collectRunsOf<u64>(values, count, runValues, lengths);
}
