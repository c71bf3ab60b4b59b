// Joins the parts of a page in memory that the next page uses again. Fresh memory costs more than most encodings do.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { bitmapBytes, copyBits, setBits } from '../../arrow/bitmap.ts';
import { viewAs } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { concatArrays } from '../../arrow/select.ts';
import { contentRange, viewRows } from '../../arrow/view-rows.ts';
import { allocate } from '../../limits.ts';

/** Holds all but pages of outsize rows. What is never touched takes no real memory. */
const ROOM_BYTES = 14 * 2 ** 20;
/** Smaller buffers are cheap to allocate, and would keep all the room alive if a page referred to them. */
const SMALL_BYTES = 2 ** 19;

let spare: Uint8Array | undefined;

class Room {
  bytes?: Uint8Array;
  private used = 0;

  /** With any content. */
  take(length: number): Uint8Array {
    if (length < SMALL_BYTES || this.used + length > ROOM_BYTES) return allocate(length);
    if (!this.bytes) [this.bytes, spare] = [spare ?? new Uint8Array(ROOM_BYTES), undefined];
    const start = this.used;
    this.used += Math.ceil(length / 8) * 8;
    return this.bytes.subarray(start, start + length);
  }
}

function joinValidity(parts: ArrayData[], length: number): Uint8Array | undefined {
  if (!parts.some((part) => part.validity)) return undefined;
  const joined = new Uint8Array(bitmapBytes(length));
  let at = 0;
  for (const part of parts) {
    if (part.validity) copyBits(part.validity, 0, part.length, joined, at);
    else setBits(joined, at, at + part.length);
    at += part.length;
  }
  return joined;
}

function joinOffsets(parts: ArrayData[], joined: Int32Array): Int32Array {
  let at = 0;
  joined[0] = 0;
  for (const { length, offsets } of parts.map(buffered)) {
    const base = joined[at];
    for (let row = 1; row <= length; row++) joined[at + row] = offsets[row] + base;
    at += length;
  }
  return joined;
}

function join(field: LanceField, parts: ArrayData[], room: Room): ArrayData {
  const { kind } = field.type;
  if (parts.length === 1 || kind === 'null' || kind === 'bool' || kind === 'dictionary')
    return concatArrays(field, parts);
  const length = parts.reduce((rows, part) => rows + part.length, 0);
  const sizes = parts.map((part) => contentRange(field, part, 0, part.length)[1]);
  const joined: ArrayData = { length, validity: joinValidity(parts, length) };
  if (parts[0].offsets) joined.offsets = joinOffsets(parts, viewAs(Int32Array, room.take((length + 1) * 4)));
  if (parts[0].children) {
    joined.children = field.children.map((child, member) => {
      const childParts = parts.map((part, i) => viewRows(child, buffered(part).children[member], 0, sizes[i]));
      return join(child, childParts, room);
    });
    return joined;
  }
  joined.values = room.take(sizes.reduce((sum, size) => sum + size));
  for (let i = 0, at = 0; i < parts.length; at += sizes[i++])
    joined.values.set(buffered(parts[i]).values.subarray(0, sizes[i]), at);
  return joined;
}

/** The joined rows last until `encode` resolves, unless its pages still refer to them. */
export async function withJoinedParts<Page extends { buffers: Uint8Array[] }>(
  field: LanceField,
  parts: ArrayData[],
  encode: (data: ArrayData) => Promise<Page[]>,
): Promise<Page[]> {
  const room = new Room();
  const pages = await encode(join(field, parts, room));
  const { bytes } = room;
  if (bytes && !pages.some(({ buffers }) => buffers.some(({ buffer }) => buffer === bytes.buffer))) spare = bytes;
  return pages;
}
