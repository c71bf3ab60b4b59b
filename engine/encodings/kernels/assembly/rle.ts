function expandRunsOf<Word>(values: usize, lengths: usize, runs: u32, output: usize, count: u32): u32 {
  const end = output + count * sizeof<Word>();
  let to = output;
  for (let run: u32 = 0; run < runs && to < end; run++) {
    const value = v128.load_splat<Word>(values + run * sizeof<Word>());
    const stop = min(end, to + (load<u8>(lengths + run) as usize) * sizeof<Word>());
    for (let at = to; at < stop; at += 32) {
      v128.store(at, value);
      v128.store(at, value, 16);
    }
    to = stop;
  }
  return ((to - output) / sizeof<Word>()) as u32;
}

/** For run lengths of one byte. Returns how many values the runs gave, at most `count`. */
export function expandRuns(values: usize, lengths: usize, runs: u32, bits: u32, output: usize, count: u32): u32 {
  if (bits === 8) return expandRunsOf<u8>(values, lengths, runs, output, count);
  if (bits === 16) return expandRunsOf<u16>(values, lengths, runs, output, count);
  if (bits === 32) return expandRunsOf<u32>(values, lengths, runs, output, count);
  return expandRunsOf<u64>(values, lengths, runs, output, count);
}
