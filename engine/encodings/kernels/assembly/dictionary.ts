// Keys are u32.

export function maxKey(keys: usize, count: u32): f64 {
  let lanes = i32x4.splat(0);
  let row: u32 = 0;
  for (; row + 4 <= count; row += 4) lanes = i32x4.max_u(lanes, v128.load(keys + row * 4));
  let largest = max(
    max(i32x4.extract_lane(lanes, 0) as u32, i32x4.extract_lane(lanes, 1) as u32),
    max(i32x4.extract_lane(lanes, 2) as u32, i32x4.extract_lane(lanes, 3) as u32),
  );
  for (; row < count; row++) largest = max(largest, load<u32>(keys + row * 4));
  return largest as f64;
}

/** For values of 8 bytes. */
export function gatherWords(words: usize, keys: usize, count: u32, output: usize): void {
  for (let row: u32 = 0; row < count; row++) {
    store<u64>(output + row * 8, load<u64>(words + load<u32>(keys + row * 4) * 8));
  }
}

/** Writes `count + 1` offsets, and returns the size of the content. */
export function stringOffsets(itemOffsets: usize, keys: usize, count: u32, offsets: usize): f64 {
  let size: u64 = 0;
  store<u32>(offsets, 0);
  for (let row: u32 = 0; row < count; row++) {
    const item = itemOffsets + load<u32>(keys + row * 4) * 4;
    size += (load<u32>(item, 4) - load<u32>(item)) as u64;
    store<u32>(offsets + row * 4, size as u32, 4);
  }
  return size as f64;
}

export function gatherStrings(itemOffsets: usize, content: usize, keys: usize, count: u32, output: usize): void {
  let to = output;
  for (let row: u32 = 0; row < count; row++) {
    const item = itemOffsets + load<u32>(keys + row * 4) * 4;
    const from = content + load<u32>(item);
    const length = load<u32>(item, 4) - load<u32>(item);
    v128.store(to, v128.load(from));
    for (let at: u32 = 16; at < length; at += 16) v128.store(to + at, v128.load(from + at));
    to += length;
  }
}
