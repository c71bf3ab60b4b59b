// A histogram in one pass and fixed memory, whose bars begin at round numbers.

/** How a kind of value is divided. Each level's width is a whole multiple of the one below. */
export interface Scale {
  lowestLevel: number;
  width(level: number): number;
  /** Where bin `index` begins, rounded as a filter's literal would be. */
  edge(index: number, level: number): number;
  /** How many bins of a level make a round bar. */
  groups(level: number): number[];
}

/** Bins `start` up to `end` of a level. */
export interface Bin {
  start: number;
  end: number;
  level: number;
  count: number;
}

const FINE_BINS = 2048;
/** Bins stay this much wider than the gaps between the numbers in them. */
const MAX_INDEX = { float32: 2 ** 19, float64: 2 ** 40 };

export class Histogram {
  min = Number.POSITIVE_INFINITY;
  max = Number.NEGATIVE_INFINITY;
  #level: number;
  #counts = new Map<number, number>();

  constructor(
    readonly scale: Scale,
    readonly precision: keyof typeof MAX_INDEX = 'float64',
  ) {
    this.#level = scale.lowestLevel;
  }

  /** Skips what is not finite. `min` and `max` are those of the rest. */
  add(numbers: Float64Array, min: number, max: number): void {
    this.min = Math.min(this.min, min);
    this.max = Math.max(this.max, max);
    this.#widen();
    const level = this.#level;
    const width = this.scale.width(level);
    const first = Math.floor(min / width) - 1;
    const edges = Float64Array.from({ length: Math.floor(max / width) - first + 4 }, (_, at) =>
      this.scale.edge(first + at, level),
    );
    const counts = new Float64Array(edges.length);
    for (let row = 0; row < numbers.length; row++) {
      const number = numbers[row];
      if (!Number.isFinite(number)) continue;
      // Division may round across an edge, and a filter compares with the edge itself.
      const at = Math.floor(number / width) - first;
      counts[number < edges[at] ? at - 1 : number >= edges[at + 1] ? at + 1 : at]++;
    }
    counts.forEach((count, at) => {
      if (count > 0) this.#counts.set(first + at, (this.#counts.get(first + at) ?? 0) + count);
    });
  }

  bins(atMost: number): Bin[] {
    if (this.#counts.size === 0) return [];
    const [low, high] = [Math.min(...this.#counts.keys()), Math.max(...this.#counts.keys())];
    const spanOf = (group: number) => Math.floor(high / group) - Math.floor(low / group) + 1;
    const group = this.scale.groups(this.#level).find((size) => spanOf(size) <= atMost) ?? FINE_BINS;
    const first = Math.floor(low / group);
    const bins = Array.from({ length: spanOf(group) }, (_, at) => ({
      start: (first + at) * group,
      end: (first + at + 1) * group,
      level: this.#level,
      count: 0,
    }));
    for (const [index, count] of this.#counts) bins[Math.floor(index / group) - first].count += count;
    return bins;
  }

  #widen(): void {
    const magnitude = Math.max(-this.min, this.max);
    const least = Math.max(this.max / FINE_BINS - this.min / FINE_BINS, magnitude / MAX_INDEX[this.precision]);
    while (this.scale.width(this.#level) < least) {
      const factor = Math.round(this.scale.width(this.#level + 1) / this.scale.width(this.#level));
      const merged = new Map<number, number>();
      for (const [index, count] of this.#counts) {
        const wider = Math.floor(index / factor);
        merged.set(wider, (merged.get(wider) ?? 0) + count);
      }
      this.#counts = merged;
      this.#level++;
    }
  }
}
