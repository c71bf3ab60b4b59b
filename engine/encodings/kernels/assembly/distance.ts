function sumOf(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/**
 * For each f32 vector, three f64 sums: its squared distance from the f64 query, its dot product with it,
 * and its squared length.
 */
export function measureVectors(vectors: usize, query: usize, size: u32, count: u32, output: usize): void {
  for (let row: u32 = 0; row < count; row++) {
    const vector = vectors + row * size * 4;
    let distance = f64x2.splat(0);
    let dot = distance;
    let length = distance;
    for (let at: u32 = 0; at < size; at += 2) {
      const hasPair = at + 1 < size;
      const item = f64x2.promote_low_f32x4(
        hasPair ? v128.load64_zero(vector + at * 4) : v128.load32_zero(vector + at * 4),
      );
      const target = hasPair ? v128.load(query + at * 8) : v128.load64_zero(query + at * 8);
      const difference = f64x2.sub(item, target);
      distance = f64x2.add(distance, f64x2.mul(difference, difference));
      dot = f64x2.add(dot, f64x2.mul(item, target));
      length = f64x2.add(length, f64x2.mul(item, item));
    }
    store<f64>(output + row * 24, sumOf(distance));
    store<f64>(output + row * 24, sumOf(dot), 8);
    store<f64>(output + row * 24, sumOf(length), 16);
  }
}
