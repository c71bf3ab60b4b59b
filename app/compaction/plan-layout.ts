// Where a plan's fragments, tasks and results lie. Results lie below their sources, so that no ribbons cross.
import type { DrawnPlan, DrawnTable } from '../../workers/compaction/drawn-plan.ts';
import { itemBefore } from '../storage/pictures/scene.ts';
import { sumOver } from '../ui/sum.ts';
import { between, centered, type Span, spaced, taskSpan } from './flow-drawing.ts';

export type SizedBy = 'rows' | 'bytes' | 'count';

export interface PlanFraming {
  sizedBy: SizedBy;
  zoom: number;
  /** The position of the fragment in the middle, when zoomed in. */
  around: number;
}

/** Each fragment gets up to this much before its size counts, so that the small ones, which matter most, show. */
const BASE_WIDTH = 24;
const MAX_BASE_SHARE = 0.4;
const MIN_OUTPUTS_WIDTH = 44;

/** At this zoom every fragment has its full base width, even on a phone. */
export const maxZoom = (count: number) => 2 ** Math.max(0, Math.ceil(Math.log2(count / 8)));

/** Each fragment is `base` wide, and `scale` more for each unit of its size. */
export function edgesWithBase(sizes: Float64Array | undefined, count: number, width: number) {
  const total = sizes ? sumOver(sizes, 0, count) : 0;
  const base = total === 0 ? width / count : Math.min(BASE_WIDTH, (width * MAX_BASE_SHARE) / count);
  const scale = total === 0 ? 0 : (width - base * count) / total;
  const edges = new Float64Array(count + 1);
  for (let i = 0; i < count; i++) edges[i + 1] = edges[i] + base + (sizes?.[i] ?? 0) * scale;
  return { edges, base, scale };
}

export class PlanLayout {
  /** Of every fragment. Those outside the picture lie on its borders. */
  readonly edges: Float64Array;
  /** The fragments in sight. */
  readonly first: number;
  readonly end: number;
  readonly #base: number;
  readonly #scale: number;
  readonly #sizes?: Float64Array;
  readonly #outputSizes?: Float64Array;

  constructor(
    table: DrawnTable,
    private readonly plan: DrawnPlan,
    { sizedBy, zoom, around }: PlanFraming,
    width: number,
  ) {
    const count = table.ids.length;
    const whole = width * zoom;
    const sizes = sizedBy === 'count' ? undefined : table[sizedBy];
    const { edges, base, scale } = edgesWithBase(sizes, count, whole);
    [this.#base, this.#scale, this.#sizes] = [base, scale, sizes];
    this.#outputSizes = sizedBy === 'count' ? undefined : plan.outputs[sizedBy];
    const left = Math.max(0, Math.min(whole - width, (edges[around] + edges[around + 1] - width) / 2));
    for (let i = 0; i <= count; i++) edges[i] = Math.max(0, Math.min(width, edges[i] - left));
    this.edges = edges;
    this.first = this.positionAt(0);
    this.end = itemBefore(count, (i) => edges[i] >= width) + 1;
  }

  positionAt(x: number): number {
    return itemBefore(this.edges.length - 1, (i) => this.edges[i] > x);
  }

  spanOf(first: number, end: number): Span {
    return between(this.edges[first], this.edges[end]);
  }

  /** Of a task's results, on the scale of its sources as far as those are in sight. */
  madeWidth(task: number): number {
    const { tasks, outputs } = this.plan;
    const [first, end] = [tasks.first[task], tasks.end[task]];
    const natural = (sizes: Float64Array | undefined, start: number, stop: number) =>
      (stop - start) * this.#base + (sizes ? sumOver(sizes, start, stop) * this.#scale : 0);
    const made = natural(this.#outputSizes, outputs.starts[task], outputs.starts[task + 1]);
    return this.spanOf(first, end).width * Math.min(1, made / natural(this.#sizes, first, end));
  }

  /** A task's sources, the task, and its results, which are the outputs from `from` up to `to`. */
  placeTask(task: number) {
    const { tasks, outputs } = this.plan;
    const [from, to] = [outputs.starts[task], outputs.starts[task + 1]];
    const sources = spaced(this.spanOf(tasks.first[task], tasks.end[task]));
    const least = Math.min(MIN_OUTPUTS_WIDTH, sources.width * 0.6);
    const made = centered(sources, Math.min(sources.width, Math.max(least, this.madeWidth(task))));
    return { sources, made, task: taskSpan(sources, made.width), from, to };
  }
}
