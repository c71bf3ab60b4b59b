import type { LanceField } from '../../engine/arrow/field.ts';
import type { Cell } from '../../workers/values/cell.ts';
import { isBlobDescriptor, typeLabel } from '../ui/type-label.ts';

export const MIN_WIDTH = 48;
export const MAX_WIDTH = 1200;
const PADDING = 22;
const ERROR_WIDTH = 148;
const PICTURE_WIDTH = { vector: 104, image: 56 };
/** How wide a column grows by itself: a number is worth showing whole, a text is not. */
const AUTO_WIDTH = { number: 720, text: 360, code: 280, picture: 260 };

/** From the header alone, by counting: measuring 2,000 names would delay the first paint. */
export function initialWidth(field: LanceField, least: number): number {
  // A blob's cells fetch their own content, so their column cannot grow to fit it.
  if (isBlobDescriptor(field)) return AUTO_WIDTH.picture;
  const header = Math.max(field.name.length * 7.6 + 18, Math.min(typeLabel(field).length, 28) * 6);
  return Math.round(Math.max(least, Math.min(260, header + PADDING)));
}

let ruler: { context: CanvasRenderingContext2D; text: string; code: string } | undefined;

function textWidth(text: string, isCode: boolean): number {
  if (!ruler) {
    const style = getComputedStyle(document.body);
    const font = (size: string, family: string) => `${style.getPropertyValue(size)} ${style.getPropertyValue(family)}`;
    const context = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
    ruler = { context, text: font('--text-m', '--font'), code: font('--text-s', '--font-mono') };
  }
  ruler.context.font = isCode ? ruler.code : ruler.text;
  return ruler.context.measureText(text).width * 1.04;
}

/** A canvas has no tabular figures, in which signs are as wide as digits too. */
const tabular = (text: string) => text.replace(/[\d+-]/g, '0');

/** The width that the longest of these cells needs. Without `whole`, no more than its kind deserves. */
export function contentWidth(cells: Cell[], whole = false): number {
  const [longest] = cells.filter(({ kind }) => kind !== 'error').sort((a, b) => b.text.length - a.text.length);
  if (!longest) return cells.length > 0 ? ERROR_WIDTH : 0;
  const { kind, text } = longest;
  const picture = kind === 'vector' || kind === 'image' ? PICTURE_WIDTH[kind] : 0;
  const limit = picture
    ? AUTO_WIDTH.picture
    : kind === 'number' || kind === 'code'
      ? AUTO_WIDTH[kind]
      : AUTO_WIDTH.text;
  const width = picture + textWidth(kind === 'text' ? text : tabular(text), kind === 'code' || picture > 0) + PADDING;
  return Math.ceil(Math.min(whole ? MAX_WIDTH : limit, width));
}
