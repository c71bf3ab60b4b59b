// The visual language of work on a table: what there is on top, tasks in the middle, what results below.
import { FRAGMENT_COLORS } from '../storage/pictures/fragment-strip.tsx';
import type { Box, Pen } from '../storage/pictures/scene.ts';

const tint = (color: string, percent: number) => `color-mix(in srgb, var(${color}) ${percent}%, var(--surface))`;

export const FLOW_COLORS = {
  taken: FRAGMENT_COLORS.live,
  kept: tint('--text-muted', 22),
  deleted: FRAGMENT_COLORS.deleted,
  task: 'var(--accent)',
  made: tint('--accent', 82),
  waiting: tint('--accent', 24),
  gap: tint('--warning', 35),
  refused: 'var(--warning)',
  refusedSoft: tint('--warning', 35),
};

export interface Span {
  x: number;
  width: number;
}
export interface Tier {
  y: number;
  height: number;
}

export const CAPTION_HEIGHT = 22;
export const RIBBON_ALPHA = 0.2;
const LINE_HEIGHT = 14;
const MAX_PHRASE_LINES = 4;
export const NARROW_WIDTH = 560;

export const bottomOf = ({ y, height }: Tier) => y + height;
export const between = (start: number, end: number): Span => ({ x: start, width: end - start });
export const centered = ({ x, width }: Span, inner: number): Span => ({ x: x + (width - inner) / 2, width: inner });
export const partOf = ({ x, width }: Span, from: number, to: number) => between(x + from * width, x + to * width);

/** Leaves a gap to the next span, where there is room for one. */
export function spaced({ x, width }: Span): Span {
  const start = Math.round(x);
  const whole = Math.max(1, Math.round(x + width) - start);
  return { x: start, width: whole - (whole > 12 ? 2 : whole > 4 ? 1 : 0) };
}

export function tiersFrom(top: number, width: number) {
  const [block, ribbon, task] = width < NARROW_WIDTH ? [44, 34, 22] : [52, 44, 24];
  const before = { y: top, height: block };
  const tasks = { y: bottomOf(before) + ribbon, height: task };
  return { before, tasks, after: { y: bottomOf(tasks) + ribbon, height: block } };
}

/** A task is narrower than what it reads, so that the ribbons gather. */
export function taskSpan(span: Span, wanted: number): Span {
  return centered(span, Math.min(span.width, Math.max(Math.min(wanted, span.width * 0.62), 52)));
}

/** A band from the foot of one box to the head of another. */
export function ribbon(pen: Pen, from: Box, to: Box, color: string, alpha: number): void {
  const { context } = pen;
  const [top, bottom] = [bottomOf(from) + 1, to.y - 1];
  const middle = (top + bottom) / 2;
  const [fromEnd, toEnd] = [from.x + from.width, to.x + to.width];
  context.beginPath();
  context.moveTo(from.x, top);
  context.bezierCurveTo(from.x, middle, to.x, middle, to.x, bottom);
  context.lineTo(toEnd, bottom);
  context.bezierCurveTo(toEnd, middle, fromEnd, middle, fromEnd, top);
  context.fillStyle = pen.color(color);
  context.globalAlpha = alpha;
  context.fill();
  context.globalAlpha = 1;
}

/** A block that fills from the left as its work is done. */
export function filling(pen: Pen, box: Box, color: string, share = 1): void {
  if (share < 1) pen.fill(box, FLOW_COLORS.waiting);
  if (share > 0) pen.fill({ ...box, width: box.width * Math.min(1, share) }, color);
}

const fits = (pen: Pen, text: string, width: number) => pen.context.measureText(text).width <= width;

/** Centres lines in a box. Each line lists its wordings, longest first, and is left out if none fits. */
export function label(pen: Pen, box: Box, lines: string[][], color = 'var(--text)'): void {
  if (box.width < 10) return;
  const shown = lines.flatMap((wordings) => wordings.find((text) => fits(pen, text, box.width - 5)) ?? []);
  const top = box.y + (box.height - (shown.length - 1) * LINE_HEIGHT) / 2;
  for (const [i, text] of shown.entries())
    pen.text(text, box.x + box.width / 2, top + i * LINE_HEIGHT, { color, align: 'center' });
}

function wrapped(pen: Pen, text: string, width: number): string[] | undefined {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && fits(pen, longer, width - 8)) lines[lines.length - 1] = longer;
    else if (fits(pen, word, width - 5)) lines.push(word);
    else return undefined;
  }
  return lines;
}

/** Centres the first wording that fits a box when broken into lines. In a narrow box it reads upwards. False if none fits. */
export function phrase(pen: Pen, box: Box, wordings: string[]): boolean {
  if (box.width < LINE_HEIGHT - 2) return false;
  const { context } = pen;
  for (const isUpright of [true, false]) {
    const [width, height] = isUpright ? [box.width, box.height] : [box.height, box.width + 2];
    const room = Math.min(MAX_PHRASE_LINES, height / LINE_HEIGHT);
    const lines = wordings.map((text) => wrapped(pen, text, width)).find((each) => each && each.length <= room);
    if (!lines) continue;
    context.save();
    context.translate(box.x + box.width / 2, box.y + box.height / 2);
    context.rotate(isUpright ? 0 : -Math.PI / 2);
    const middle = { x: -width / 2, y: -height / 2, width, height };
    label(
      pen,
      middle,
      lines.map((line) => [line]),
      'var(--text-muted)',
    );
    context.restore();
    return true;
  }
  return false;
}

/** Names a tier: a bold word, and figures after it. */
export function caption(pen: Pen, y: number, width: number, title: string, figures: string): void {
  const { context } = pen;
  const { font } = context;
  context.font = `600 ${font}`;
  pen.text(title, 0, y + CAPTION_HEIGHT / 2, { color: 'var(--text)' });
  const x = context.measureText(title).width + 8;
  context.font = font;
  pen.text(figures, x, y + CAPTION_HEIGHT / 2, { maxWidth: width - x });
}

/** A fragment with its deleted share on top. Its name and size keep clear of the line between the two. */
export function paintFragment(pen: Pen, box: Box, color: string, deleted: number, id?: number, size: string[] = []) {
  const cut = deleted > 0 ? Math.max(2, deleted * box.height) : 0;
  pen.fill(box, color);
  if (cut > 0) pen.fill({ ...box, height: cut }, FLOW_COLORS.deleted);
  if (id === undefined || box.width < 10) return;
  const isInLive = box.height - cut >= LINE_HEIGHT;
  const room = isInLive ? { ...box, y: box.y + cut, height: box.height - cut } : { ...box, height: cut };
  const hasTwoLines = room.height >= 2 * LINE_HEIGHT && fits(pen, `#${id}`, box.width - 5);
  const lines = hasTwoLines ? [[`#${id}`], size] : [[`#${id}`, String(id)]];
  label(pen, room, lines, isInLive ? 'var(--text)' : 'var(--on-encoding)');
}
