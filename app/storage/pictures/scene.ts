// What a picture on a canvas is made of, and the drawing steps that all of them share.
import { resolveColor } from '../../ui/encoding-colors.ts';
import { sumOver } from '../../ui/sum.ts';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A picture laid out for one width. Its items are numbered from 0. */
export interface Scene {
  height: number;
  paint(pen: Pen): void;
  indexAt(x: number, y: number): number | undefined;
  boxesOf(index: number): Box[];
  /** Where the up and down keys lead, if not to the item before and after. */
  vertical?(index: number, step: 1 | -1): number;
}

interface TextStyle {
  color?: string;
  align?: CanvasTextAlign;
  /** Longer text is shortened, or left out if little of it would remain. */
  maxWidth?: number;
}

const MIN_SHORTENED_LENGTH = 4;

/** Draws in CSS pixels and CSS colours. */
export class Pen {
  private readonly colors = new Map<string, string>();

  constructor(readonly context: CanvasRenderingContext2D) {
    const style = getComputedStyle(context.canvas);
    context.font = `${style.fontSize} ${style.fontFamily}`;
    context.textBaseline = 'middle';
  }

  color(css: string): string {
    const resolved = this.colors.get(css) ?? resolveColor(css);
    this.colors.set(css, resolved);
    return resolved;
  }

  /** Corners are rounded only where there is room for it. */
  fill({ x, y, width, height }: Box, color: string, alpha = 1): void {
    const { context } = this;
    context.fillStyle = this.color(color);
    context.globalAlpha = alpha;
    context.beginPath();
    context.roundRect(x, y, width, height, width > 5 && height > 3 ? 2 : 0);
    context.fill();
    context.globalAlpha = 1;
  }

  dot(x: number, y: number, radius: number, color: string): void {
    const { context } = this;
    context.fillStyle = this.color(color);
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
  }

  text(text: string, x: number, y: number, style: TextStyle = {}): void {
    const { color = 'var(--text-muted)', align = 'left', maxWidth = Number.POSITIVE_INFINITY } = style;
    const { context } = this;
    if (maxWidth < 8) return;
    const fitting = Math.floor((text.length * maxWidth) / context.measureText(text).width);
    if (fitting < text.length && fitting - 2 < MIN_SHORTENED_LENGTH) return;
    context.fillStyle = this.color(color);
    context.textAlign = align;
    context.fillText(fitting < text.length ? `${text.slice(0, fitting - 2)}…` : text, x, y + 0.5);
  }

  /** A block with a hairline after it and its label inside, as far as they fit. */
  block(box: Box, color: string, label?: string, alpha = 1): void {
    const x = Math.round(box.x);
    const width = Math.round(box.x + box.width) - x;
    this.fill({ ...box, x, width: width > 2 ? width - 1 : Math.max(1, width) }, color, alpha);
    if (label && alpha === 1)
      this.text(label, x + 5, box.y + box.height / 2, { color: 'var(--on-encoding)', maxWidth: width - 10 });
  }
}

/** The first index below `length` at which `isPast` holds, less one: the item that a position falls in. */
export function itemBefore(length: number, isPast: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return Math.max(0, low - 1);
}

const MIN_ITEM_WIDTH = 5;

/** What the whole width stands for, to set several pictures to one scale. */
export interface Room {
  count: number;
  total: number;
}

/** The edges of items side by side. Small ones stay visible while that takes under a third of the width. */
export function edgesOf(sizes: ArrayLike<number>, width: number, room?: Room): Float64Array {
  const { count, total } = room ?? { count: sizes.length, total: sumOver(sizes) };
  const base = total === 0 ? width / count : count * MIN_ITEM_WIDTH < width / 3 ? MIN_ITEM_WIDTH : 0;
  const scale = total === 0 ? 0 : (width - base * count) / total;
  const edges = new Float64Array(sizes.length + 1);
  for (let i = 0; i < sizes.length; i++) edges[i + 1] = edges[i] + base + sizes[i] * scale;
  return edges;
}

/** Calls `paint` for each item, or for each run of items that are too narrow to show alone. */
export function forEachRun(edges: ArrayLike<number>, paint: (first: number, end: number) => void): void {
  const count = edges.length - 1;
  for (let first = 0; first < count; ) {
    let end = first + 1;
    while (end < count && edges[end] - edges[first] < 3 && edges[end + 1] - edges[end] < 3) end++;
    paint(first, end);
    first = end;
  }
}
