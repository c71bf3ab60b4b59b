import type { DrawnPlan, DrawnTable } from '../../workers/compaction/drawn-plan.ts';
import { FRAGMENT_COLORS } from '../storage/pictures/fragment-strip.tsx';
import { forEachRun, type Pen, type Scene } from '../storage/pictures/scene.ts';
import { formatBytes, formatCount, plural } from '../ui/format.ts';
import { shortCount } from '../ui/short-count.ts';
import { sumOver } from '../ui/sum.ts';
import {
  between,
  bottomOf,
  CAPTION_HEIGHT,
  caption,
  centered,
  FLOW_COLORS,
  filling,
  label,
  NARROW_WIDTH,
  paintFragment,
  partOf,
  phrase,
  RIBBON_ALPHA,
  ribbon,
  type Span,
  spaced,
  type Tier,
  tiersFrom,
} from './flow-drawing.ts';
import { type Stretch, stretchesOf, weighBundle } from './plan-bundle.ts';
import { type PlanFraming, PlanLayout } from './plan-layout.ts';
import { wordingsOf } from './plan-words.ts';

export interface PlanDrawing extends PlanFraming {
  table: DrawnTable;
  plan: DrawnPlan;
  /** How far each task is, while the plan runs. */
  shares?: Float32Array;
  /** Set once it has run, when sizes are estimates no more. */
  madeVersion?: number;
}

const BAND = { height: 4, labelled: 22, bare: 6 };
const MAX_BANDS = 4;
const KEPT_ALPHA = 0.06;
/** Narrower fragments share a ribbon. */
const RIBBON_WIDTH = 5;
const BUNDLE_TASK_WIDTH = 62;
/** A reason is not repeated within this distance, unless there is ample room. */
const [ECHO_DISTANCE, ROOMY_WIDTH] = [280, 60];

export class PlanScene implements Scene {
  readonly height: number;
  readonly layout: PlanLayout;
  readonly #stretches: Stretch[];
  readonly #tiers: ReturnType<typeof tiersFrom>;
  readonly #bands: (DrawnTable['indices'][number] & { isLost: boolean })[];

  constructor(
    private readonly drawing: PlanDrawing,
    private readonly width: number,
  ) {
    const { table, plan } = drawing;
    const isLost = (name: string) => plan.indices.some((index) => index.name === name && index.upkeep === 'uncovered');
    this.#bands = table.indices.slice(0, MAX_BANDS).map((index) => ({ ...index, isLost: isLost(index.name) }));
    this.#tiers = tiersFrom(CAPTION_HEIGHT + this.#bands.length * BAND.labelled, width);
    this.layout = new PlanLayout(table, plan, drawing, width);
    this.#stretches = stretchesOf(plan, this.layout, width);
    this.height = bottomOf(this.#tiers.after) + this.#bands.length * BAND.bare + CAPTION_HEIGHT + 2;
  }

  indexAt(x: number): number {
    return Math.min(this.layout.end - 1, this.layout.positionAt(x));
  }

  boxesOf(position: number) {
    const { layout } = this;
    if (position < layout.first || position >= layout.end) return [];
    const { before, tasks, after } = this.#tiers;
    const span = spaced(layout.spanOf(position, position + 1));
    const task = this.drawing.plan.taskOf[position];
    if (this.#stretches.find(({ end }) => end > position)?.isBundle) return [{ ...span, ...before }];
    if (task < 0) return [before, after].map((tier) => ({ ...span, ...tier }));
    const placed = layout.placeTask(task);
    const made = placed.to > placed.from ? [{ ...placed.made, ...after }] : [];
    return [{ ...span, ...before }, { ...placed.task, ...tasks }, ...made];
  }

  paint(pen: Pen): void {
    const { taskOf } = this.drawing.plan;
    const saidAt = new Map<number, number>();
    for (const stretch of this.#stretches) {
      const { first, end, isBundle } = stretch;
      if (isBundle) this.#paintBundle(pen, stretch);
      else if (taskOf[first] < 0) this.#paintKept(pen, first, end, saidAt);
      else this.#paintTask(pen, taskOf[first], first, end);
    }
    this.#paintCaptions(pen);
  }

  #forEachBlock(first: number, end: number, paint: (span: Span, first: number, end: number) => void): void {
    forEachRun(this.layout.edges.subarray(first, end + 1), (from, to) => {
      const span = this.layout.spanOf(first + from, first + to);
      // Gaps between blocks that stand for many would read as single fragments.
      const unbroken = { x: Math.round(span.x), width: Math.round(span.x + span.width) - Math.round(span.x) };
      paint(to > from + 1 ? unbroken : spaced(span), first + from, first + to);
    });
  }

  #sizeLine(rows: number, bytes: number, mark = ''): string[] {
    return this.drawing.sizedBy === 'bytes' ? [mark + formatBytes(bytes)] : [plural(rows, 'row'), shortCount(rows)];
  }

  #paintFragments(pen: Pen, tier: Tier, first: number, end: number, color: string): void {
    const { ids, rows, deletedRows, bytes } = this.drawing.table;
    this.#forEachBlock(first, end, (span, from, to) => {
      const deleted = sumOver(deletedRows, from, to) / sumOver(rows, from, to);
      const size = this.#sizeLine(rows[from], bytes[from]);
      paintFragment(pen, { ...span, ...tier }, color, deleted, to === from + 1 ? ids[from] : undefined, size);
      this.#paintBands(pen, span, tier, ({ covers }) => sumOver(covers, from, to) * 2 > to - from);
    });
  }

  #paintBands(pen: Pen, span: Span, tier: Tier, isCovered: (band: { covers: Uint8Array; isLost: boolean }) => boolean) {
    for (const [i, band] of this.#bands.entries()) {
      const isAbove = tier === this.#tiers.before;
      const y = isAbove ? CAPTION_HEIGHT + (i + 1) * BAND.labelled - BAND.bare : bottomOf(tier) + 2 + i * BAND.bare;
      pen.fill({ ...span, y, height: BAND.height }, isCovered(band) ? FRAGMENT_COLORS.covered : 'var(--line)');
    }
  }

  /** `saidAt` holds where each reason was last written. */
  #paintKept(pen: Pen, first: number, end: number, saidAt: Map<number, number>): void {
    const { before, after } = this.#tiers;
    const { reasons, reasonOf } = this.drawing.plan;
    const span = spaced(this.layout.spanOf(first, end));
    ribbon(pen, { ...span, ...before }, { ...span, ...after }, 'var(--text-muted)', KEPT_ALPHA);
    for (const tier of [before, after]) this.#paintFragments(pen, tier, first, end, FLOW_COLORS.kept);
    const lane = { ...span, y: bottomOf(before), height: after.y - bottomOf(before) };
    const reason = reasonOf[first];
    const isEcho =
      span.x - (saidAt.get(reason) ?? Number.NEGATIVE_INFINITY) < ECHO_DISTANCE && span.width < ROOMY_WIDTH;
    if (!isEcho && phrase(pen, lane, wordingsOf(reasons[reason].text))) saidAt.set(reason, span.x);
  }

  #paintTask(pen: Pen, index: number, first: number, end: number): void {
    const { before, tasks, after } = this.#tiers;
    const { plan, shares, madeVersion } = this.drawing;
    const { sources, task, made, from, to } = this.layout.placeTask(index);
    const isRefused = plan.tasks.refusal[index] >= 0;
    const color = isRefused ? FLOW_COLORS.refused : FLOW_COLORS.task;
    const share = isRefused ? 1 : (shares?.[index] ?? 1);
    const taskBox = { ...task, ...tasks };

    this.#paintFragments(pen, before, first, end, isRefused ? FLOW_COLORS.refusedSoft : FLOW_COLORS.taken);
    const inflow = (span: Span) => {
      const [start, stop] = [span.x, span.x + span.width].map((x) => Math.min(1, (x - sources.x) / sources.width));
      ribbon(pen, { ...span, ...before }, { ...partOf(task, start, stop), ...tasks }, color, RIBBON_ALPHA);
    };
    if (sources.width < (end - first) * RIBBON_WIDTH) inflow(sources);
    else this.#forEachBlock(first, end, inflow);

    filling(pen, taskBox, color, share);
    const name = `Task ${formatCount(index + 1)}`;
    const flow = `${name}: ${formatCount(plan.tasks.end[index] - plan.tasks.first[index])} → ${formatCount(to - from)}`;
    const wordings = isRefused ? [`${name}: refused`, 'Refused', '!'] : [flow, name, String(index + 1)];
    label(pen, taskBox, [wordings], share < 0.5 ? 'var(--text)' : 'var(--on-accent)');

    const count = to - from;
    const blocks = count * RIBBON_WIDTH > made.width ? Math.min(1, count) : count;
    for (let i = 0; i < blocks; i++) {
      const slice = partOf(made, i / blocks, (i + 1) / blocks);
      const box = { ...(i + 1 < blocks ? spaced(slice) : slice), ...after };
      const filled = Math.max(0, share * blocks - i);
      ribbon(pen, { ...partOf(task, i / blocks, (i + 1) / blocks), ...tasks }, box, color, RIBBON_ALPHA);
      filling(pen, box, isRefused ? FLOW_COLORS.refusedSoft : FLOW_COLORS.made, filled);
      const { rows, bytes } = plan.outputs;
      const size = this.#sizeLine(rows[from + i], bytes[from + i], madeVersion === undefined ? '≈ ' : '');
      const lines = blocks === count ? [['new'], size] : [[`${formatCount(count)} new`]];
      label(pen, box, lines, isRefused || filled < 0.5 ? 'var(--text)' : 'var(--on-accent)');
      this.#paintBands(pen, box, after, ({ covers, isLost }) => covers[first] === 1 && !isLost);
    }
    if (count === 0) phrase(pen, { ...sources, ...after }, ['no rows remain']);
  }

  #paintBundle(pen: Pen, stretch: Stretch): void {
    const { before, tasks: lane, after } = this.#tiers;
    const { table, plan } = this.drawing;
    const { first, end } = stretch;
    const { kept, made, tasks, isRefused, share } = weighBundle(this.drawing, this.layout, stretch);
    const span = spaced(this.layout.spanOf(first, end));
    const color = isRefused ? FLOW_COLORS.refused : FLOW_COLORS.task;
    const { edges } = this.layout;
    pen.fill({ ...span, ...before }, FLOW_COLORS.kept);
    forEachRun(edges.subarray(first, end + 1), (from, to) => {
      const x = Math.round(edges[first + from]);
      const box = { ...between(x, Math.min(span.x + span.width, Math.round(edges[first + to]))), ...before };
      let taken = 0;
      for (let i = first + from; i < first + to; i++) if (plan.taskOf[i] >= 0) taken += edges[i + 1] - edges[i];
      if (box.width <= 0) return;
      pen.fill(box, isRefused ? FLOW_COLORS.refusedSoft : FLOW_COLORS.taken, Math.min(1, taken / box.width));
      const [deleted, rows] = [table.deletedRows, table.rows].map((sizes) => sumOver(sizes, first + from, first + to));
      paintFragment(pen, box, 'transparent', deleted / rows);
    });
    const isCovered = ({ covers }: { covers: Uint8Array }) => sumOver(covers, first, end) * 2 > end - first;
    this.#paintBands(pen, span, before, isCovered);

    // Below, what is left and what is new lie side by side.
    const cut = Math.min(1, kept.width / span.width);
    const [left, taken] = [partOf(span, 0, cut), partOf(span, cut, 1)];
    if (kept.count > 0) {
      ribbon(pen, { ...span, ...before }, { ...left, ...after }, 'var(--text-muted)', KEPT_ALPHA);
      paintFragment(pen, { ...left, ...after }, FLOW_COLORS.kept, kept.deletedRows / kept.rows);
      label(pen, { ...left, ...after }, [[`${formatCount(kept.count)} left`, formatCount(kept.count)]]);
      this.#paintBands(pen, left, after, isCovered);
    }
    if (tasks === 0) return;
    const task = { ...centered(span, Math.min(span.width * 0.9, BUNDLE_TASK_WIDTH)), ...lane };
    const box = { ...centered(taken, Math.min(taken.width, Math.max(2, made.width))), ...after };
    const ink = share < 0.5 ? 'var(--text)' : 'var(--on-accent)';
    ribbon(pen, { ...span, ...before }, task, color, RIBBON_ALPHA * (1 - cut / 2));
    filling(pen, task, color, share);
    label(pen, task, [[plural(tasks, 'task'), `${formatCount(tasks)}×`]], ink);
    if (made.count === 0) return;
    ribbon(pen, task, box, color, RIBBON_ALPHA);
    filling(pen, box, isRefused ? FLOW_COLORS.refusedSoft : FLOW_COLORS.made, share);
    if (box.width > 26)
      label(pen, box, [[formatCount(made.count), shortCount(made.count)], ['new']], isRefused ? 'var(--text)' : ink);
    this.#paintBands(pen, box, after, (band) => isCovered(band) && !band.isLost);
  }

  #paintCaptions(pen: Pen): void {
    const { table, plan, madeVersion } = this.drawing;
    const { fragmentsAfter, bytesRead, bytesWritten } = plan.totals;
    const isPlan = madeVersion === undefined;
    const figures = (version: string, count: number, bytes: string) =>
      `${version}${plural(count, 'fragment')} · ${bytes}`;
    const replaced = isPlan ? bytesRead : sumOver(plan.tasks.bytesRead);
    const mark = isPlan && plan.tasks.first.length > 0 ? '≈ ' : '';
    const bytesAfter = mark + formatBytes(table.totalBytes - replaced + bytesWritten);
    const now = figures(`version ${table.version} · `, table.ids.length, formatBytes(table.totalBytes));
    const then = figures(isPlan ? '' : `version ${madeVersion} · `, fragmentsAfter, bytesAfter);
    const order =
      plan.outputs.rows.length > 0 && this.width >= NARROW_WIDTH ? ' · new ones go to the end of the table' : '';
    caption(pen, 0, this.width, 'Before', now);
    caption(pen, this.height - CAPTION_HEIGHT, this.width, 'After', then + order);
    const undrawn = table.indices.length - MAX_BANDS;
    for (const [i, { name }] of this.#bands.entries()) {
      const more = i === MAX_BANDS - 1 && undrawn > 0 ? ` (${undrawn} more not drawn)` : '';
      const y = CAPTION_HEIGHT + i * BAND.labelled + 7;
      pen.text(`Covered by the index ${name}${more}`, 0, y, { maxWidth: this.width });
    }
  }
}
