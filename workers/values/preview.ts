import { floatFormatOf } from '../../engine/arrow/text/number-text.ts';
import { bytesOf, isNested, memberAt, type Value } from '../../engine/arrow/text/value.ts';
import { cutText } from '../../engine/arrow/text/value-text.ts';
import type { Cell } from './cell.ts';
import { imageHeader, scaleImage, THUMBNAIL_SIZE } from './images.ts';
import { isVector, vectorPoints } from './vectors.ts';

/** More than the widest column shows. */
const PREVIEW_LENGTH = 256;
const SPARKLINE_POINTS = 48;

export async function previewCell(value: Value | null, signal: AbortSignal): Promise<Cell> {
  if (value === null) return { kind: 'null', text: 'null' };
  const bytes = imageBytes(value);
  const header = bytes && imageHeader(bytes);
  const thumbnail = header && (await scaleImage(bytes, header, THUMBNAIL_SIZE, signal));
  if (thumbnail) return { kind: 'image', text: `${header.width}×${header.height} ${header.type}`, thumbnail };
  if (isVector(value))
    return { kind: 'vector', text: cutText(value, 64), points: vectorPoints(value, SPARKLINE_POINTS) };

  const { kind } = value.field.type;
  const text = cutText(value, PREVIEW_LENGTH);
  if (kind === 'string' && text.trim() === '') return { kind: 'special', text: JSON.stringify(text) };
  if (kind === 'string') return { kind: 'text', text: showControls(text) };
  if (floatFormatOf(value.field)) return { kind: text === '-0' || !/\d/.test(text) ? 'special' : 'number', text };
  if (kind === 'int' || kind === 'decimal') return { kind: 'number', text };
  return { kind: isNested(value.field) || kind === 'binary' || kind === 'fixedBinary' ? 'code' : 'plain', text };
}

/** A binary value, or the `bytes` of a struct, which is how Hugging Face stores an image. */
function imageBytes(value: Value): Uint8Array | undefined {
  const { type, children } = value.field;
  if (type.kind === 'binary') return bytesOf(value);
  const position = type.kind === 'struct' ? children.findIndex(({ name }) => name === 'bytes') : -1;
  const member = position < 0 ? null : memberAt(value, position).value;
  return member?.field.type.kind === 'binary' ? bytesOf(member) : undefined;
}

/** Control characters would be invisible, or break the line. Unicode has a picture of each. */
function showControls(text: string): string {
  return text.replace(/[^ -\uffff]/g, (control) => {
    if (control === '\n') return '↵';
    return control === '\t' ? '⇥' : String.fromCharCode(0x2400 + control.charCodeAt(0));
  });
}
