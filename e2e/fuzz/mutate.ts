const EDGES = [0, 1, 2, 7, 8, 0x7f, 0x80, 0xff, 0x400, 0x7fff, 0xffff, 2 ** 24, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1];

/** A damaged copy of `original`. All but a cut lands between `start` and `end`. */
export function mutate(original: Uint8Array, { start, end }, random: () => number): Uint8Array {
  const below = (bound) => Math.floor(random() * bound);
  if (random() < 0.01) return original.slice(0, below(original.length));
  const bytes = new Uint8Array(original);
  const region = bytes.subarray(start, end);
  for (let edits = random() < 0.7 ? 1 : 2 + below(4); edits > 0; edits--) {
    // Headers and tables sit at the ends of a region.
    const edge = below(Math.min(region.length, 48));
    const at = [below(region.length), below(region.length), edge, region.length - 1 - edge][below(4)];
    const kind = below(8);
    if (kind < 2) region[at] ^= 1 << below(8);
    else if (kind === 2) region[at] = below(256);
    else if (kind === 3) region[at] += below(2) ? 1 : -1;
    else if (kind === 4) region.fill(below(2) ? 0 : 255, at, at + 1 + below(9));
    else if (kind === 5)
      region.copyWithin(at, ...[below(region.length)].flatMap((from) => [from, from + 1 + below(16)]));
    else {
      const [value, width] = [EDGES[below(EDGES.length)], 2 ** below(4)];
      for (let i = 0; i < width; i++) region[at - (at % width) + i] = value / 256 ** i;
    }
  }
  return bytes;
}
