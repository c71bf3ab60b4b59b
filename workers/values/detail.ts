import { continuesCharacter, decodeText } from '../../engine/arrow/text/byte-text.ts';
import { floatFormatOf } from '../../engine/arrow/text/number-text.ts';
import { bytesOf, isNested, memberAt, memberCount, type Value } from '../../engine/arrow/text/value.ts';
import { cutText } from '../../engine/arrow/text/value-text.ts';
import type { Cell } from './cell.ts';
import { type ImageHeader, imageHeader, scaleImage } from './images.ts';
import { previewCell } from './preview.ts';
import { isVector, vectorItem, vectorPoints } from './vectors.ts';

/** The part of a value's bytes or members that a detail holds. */
export interface Span {
  start: number;
  end: number;
  total: number;
  pageCount: number;
}

export interface MemberDetail {
  position: number;
  label: string;
  cell: Cell;
  /** Whether its own detail shows more than its cell. */
  opens: boolean;
}

/** One page of a value. Its size is bounded, however large the value is. */
export type Detail =
  | { kind: 'cell'; cell: Cell }
  | { kind: 'text'; span: Span; text: string }
  | { kind: 'bytes'; span: Span; bytes: Uint8Array; image?: ImageHeader & { blob: Blob } }
  | { kind: 'members'; span: Span; members: MemberDetail[]; vector?: { points: Float32Array; norm?: number } };

const TEXT_PAGE_BYTES = 8192;
const HEX_PAGE_BYTES = 128;
const MEMBERS_PER_PAGE = 20;
const IMAGE_SIZE = 1024;
const CHART_POINTS = 384;
const MAX_NORM_ITEMS = 65_536;
const LABEL_LENGTH = 64;
/** A string of more bytes may not fit beside its label. */
const SHORT_TEXT_BYTES = 24;

export async function detailOf(value: Value | null, page: number, signal: AbortSignal): Promise<Detail> {
  if (value && isNested(value.field) && memberCount(value) > 0) return membersDetail(value, page, signal);
  if (value && isBytes(value) && bytesOf(value).length > 0) return bytesDetail(bytesOf(value), page, signal);
  const cell = await previewCell(value, signal);
  if (value?.field.type.kind !== 'string' || cell.kind === 'special') return { kind: 'cell', cell };
  const bytes = bytesOf(value);
  const span = spanOf(bytes.length, TEXT_PAGE_BYTES, page);
  const text = decodeText(bytes.subarray(characterStart(bytes, span.start), characterStart(bytes, span.end)));
  return { kind: 'text', span, text };
}

async function bytesDetail(bytes: Uint8Array, page: number, signal: AbortSignal): Promise<Detail> {
  const span = spanOf(bytes.length, HEX_PAGE_BYTES, page);
  const header = imageHeader(bytes);
  const blob = header && (await scaleImage(bytes, header, IMAGE_SIZE, signal));
  return { kind: 'bytes', span, bytes: bytes.slice(span.start, span.end), image: blob && { ...header, blob } };
}

async function membersDetail(parent: Value, page: number, signal: AbortSignal): Promise<Detail> {
  const span = spanOf(memberCount(parent), MEMBERS_PER_PAGE, page);
  const members: MemberDetail[] = [];
  for (let position = span.start; position < span.end; position++) {
    const { name, key, value } = memberAt(parent, position);
    const label = name ?? (key ? cutText(key, LABEL_LENGTH) : String(position));
    members.push({ position, label, cell: await previewCell(value, signal), opens: value !== null && opens(value) });
  }
  const vector = isVector(parent) ? { points: vectorPoints(parent, CHART_POINTS), norm: normOf(parent) } : undefined;
  return { kind: 'members', span, members, vector };
}

function opens(value: Value): boolean {
  if (isNested(value.field)) return memberCount(value) > 0;
  if (isBytes(value)) return bytesOf(value).length > 0;
  return value.field.type.kind === 'string' && bytesOf(value).length > SHORT_TEXT_BYTES;
}

function isBytes({ field }: Value): boolean {
  return field.type.kind === 'binary' || (field.type.kind === 'fixedBinary' && !floatFormatOf(field));
}

function normOf(vector: Value): number | undefined {
  const length = memberCount(vector);
  if (length > MAX_NORM_ITEMS) return undefined;
  let sum = 0;
  for (let position = 0; position < length; position++) sum += vectorItem(vector, position) ** 2;
  return Number.isFinite(sum) ? Math.sqrt(sum) : undefined;
}

function spanOf(total: number, pageSize: number, page: number): Span {
  const pageCount = Math.ceil(total / pageSize);
  const start = Math.max(0, Math.min(page, pageCount - 1)) * pageSize;
  return { start, end: Math.min(total, start + pageSize), total, pageCount };
}

/** Steps back over UTF-8 continuation bytes, so that no page splits a character. */
function characterStart(bytes: Uint8Array, at: number): number {
  let start = at;
  while (start > 0 && start > at - 3 && continuesCharacter(bytes[start])) start--;
  return start;
}
