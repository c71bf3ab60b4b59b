import type { DrawnPlan, DrawnTable } from '../../workers/compaction/drawn-plan.ts';
import { FRAGMENT_COLORS } from '../storage/pictures/fragment-strip.tsx';
import { forEachRun, type Pen, type Scene } from '../storage/pictures/scene.ts';
import { formatBytes, formatCount, plural } from '../ui/format.ts';
import {
  bottomOf,
  CAPTION_HEIGHT,
  caption,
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
  shortCount,
  spaced,
  type Tier,
  tiersFrom,
} from './flow-drawing.ts';
import { type PlanFraming, PlanLayout, sumOver } from './plan-layout.ts';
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

export class PlanScene implements Scene {
  readonly height: number;
  readonly layout: PlanLayout;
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
    this.height = bottomOf(this.#tiers.after) + this.#bands.length * BAND.bare + CAPTION_HEIGHT + 2;
  }

  indexAt(x: number): number {
    return this.layout.positionAt(x);
  }

  boxesOf(position: number) {
    const { layout } = this;
    if (position < layout.first || position >= layout.end) return [];
    const { before, tasks, after } = this.#tiers;
    const span = spaced(layout.spanOf(position, position + 1));
    const task = this.drawing.plan.taskOf[position];
    if (task < 0) return [before, after].map((tier) => ({ ...span, ...tier }));
    const placed = layout.placeTask(task);
    const made = placed.to > placed.from ? [{ ...placed.made, ...after }] : [];
    return [{ ...span, ...before }, { ...placed.task, ...tasks }, ...made];
  }

  paint(pen: Pen): void {
    const { layout, drawing } = this;
    const { taskOf, reasonOf } = drawing.plan;
    // A stretch is one task, or neighbours that are left for one reason.
    const starts: number[] = [];
    for (let i = layout.first; i < layout.end; i++) {
      const isSame = taskOf[i] === taskOf[i - 1] && (taskOf[i] >= 0 || reasonOf[i] === reasonOf[i - 1]);
      if (i === layout.first || !isSame) starts.push(i);
    }
    starts.push(layout.end);
    forEachRun(
      starts.map((start) => layout.edges[start]),
      (from, to) => {
        const [first, end] = [starts[from], starts[to]];
        if (to > from + 1) this.#paintCrowd(pen, first, end);
        else if (taskOf[first] < 0) this.#paintKept(pen, first, end);
        else this.#paintTask(pen, taskOf[first], first, end);
      },
    );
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

  #paintKept(pen: Pen, first: number, end: number): void {
    const { before, after } = this.#tiers;
    const { reasons, reasonOf } = this.drawing.plan;
    const span = spaced(this.layout.spanOf(first, end));
    ribbon(pen, { ...span, ...before }, { ...span, ...after }, 'var(--text-muted)', KEPT_ALPHA);
    for (const tier of [before, after]) this.#paintFragments(pen, tier, first, end, FLOW_COLORS.kept);
    const lane = { ...span, y: bottomOf(before), height: after.y - bottomOf(before) };
    phrase(pen, lane, wordingsOf(reasons[reasonOf[first]].text));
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

  /** Stretches too narrow to tell apart: the more of them is taken, the stronger the colour. */
  #paintCrowd(pen: Pen, first: number, end: number): void {
    const { before, tasks, after } = this.#tiers;
    const { table, plan, shares } = this.drawing;
    let [taken, done, refused, deletedLeft] = [0, 0, 0, 0];
    for (let i = first; i < end; i++) {
      const task = plan.taskOf[i];
      if (task < 0) deletedLeft += table.deletedRows[i];
      else if (plan.tasks.refusal[task] >= 0) refused++;
      else [taken, done] = [taken + 1, done + (shares?.[task] ?? 1)];
    }
    const x = Math.round(this.layout.edges[first]);
    const span = { x, width: Math.round(this.layout.edges[end]) - x };
    const count = end - first;
    const rows = sumOver(table.rows, first, end);
    const color = refused > taken ? FLOW_COLORS.refused : FLOW_COLORS.task;
    const strength = (taken + refused) / count;
    const progress = (done + refused) / count;
    const alpha = KEPT_ALPHA + (RIBBON_ALPHA - KEPT_ALPHA) * strength;
    ribbon(pen, { ...span, ...before }, { ...span, ...after }, strength > 0 ? color : 'var(--text-muted)', alpha);
    pen.fill({ ...span, ...tasks }, color, progress);
    for (const tier of [before, after]) {
      const box = { ...span, ...tier };
      const isAfter = tier === after;
      pen.fill(box, FLOW_COLORS.kept);
      const fill = refused > taken ? FLOW_COLORS.refusedSoft : isAfter ? FLOW_COLORS.made : FLOW_COLORS.taken;
      pen.fill(box, fill, isAfter ? progress : strength);
      paintFragment(pen, box, 'transparent', (isAfter ? deletedLeft : sumOver(table.deletedRows, first, end)) / rows);
      this.#paintBands(
        pen,
        span,
        tier,
        ({ covers, isLost }) => sumOver(covers, first, end) * 2 > count && !(isAfter && isLost && strength > 0.5),
      );
    }
  }

  #paintCaptions(pen: Pen): void {
    const { table, plan, madeVersion } = this.drawing;
    const { fragmentsAfter, bytesRead, bytesWritten } = plan.totals;
    const isPlan = madeVersion === undefined;
    const figures = (version: string, count: number, bytes: string) =>
      `${version}${plural(count, 'fragment')} · ${bytes}`;
    const replaced = isPlan ? bytesRead : sumOver(plan.tasks.bytesRead, 0, plan.tasks.bytesRead.length);
    const mark = isPlan && plan.tasks.first.length > 0 ? '≈ ' : '';
    const bytesAfter = mark + formatBytes(table.totalBytes - replaced + bytesWritten);
    const now = figures(`version ${table.version} · `, table.ids.length, formatBytes(table.totalBytes));
    const then = figures(isPlan ? '' : `version ${madeVersion} · `, fragmentsAfter, bytesAfter);
    const order =
      plan.outputs.rows.length > 0 && this.width >= NARROW_WIDTH ? ' · new ones go to the end of the table' : '';
    caption(pen, 0, this.width, 'Before', now);
    caption(pen, this.height - CAPTION_HEIGHT, this.width, 'After', then + order);
    for (const [i, { name }] of this.#bands.entries())
      pen.text(`Covered by the index ${name}`, 0, CAPTION_HEIGHT + i * BAND.labelled + 7, { maxWidth: this.width });
  }
}
