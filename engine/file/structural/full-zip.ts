// Full-zip pages: large values, each next to its levels, so that a row is one stretch of bytes.
// Each entry is | levels in 0, 1, 2 or 4 bytes: rep << defBits | def | length? | value? |.
import { type ArrayData, buffered, type RowRange } from '../../arrow/array-data.ts';
import { bitmapBytes, setBit } from '../../arrow/bitmap.ts';
import { copyBytes, uintAt, viewAs } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { countRows } from '../../arrow/ranges.ts';
import { decodeValues } from '../../encodings/decode.ts';
import { corrupt } from '../../errors.ts';
import { concatBytes } from '../../io/concat-bytes.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import { allocate } from '../../limits.ts';
import { type PageRead, prefetchLikelyBytes } from '../page-ranges.ts';
import { maxLevelWithSlot } from './layers.ts';
import type { FullZipLayout } from './layout.ts';
import { allocateLevels } from './levels.ts';
import { type PageValues, storedField } from './page-values.ts';

export interface FullZipPlan {
  kind: 'fullZip';
  layout: FullZipLayout;
  /** The bytes of each wanted range of rows. */
  stretches: Uint8Array[];
  rows: number;
}

export function controlWordBytes({ repBits, defBits }: Pick<FullZipLayout, 'repBits' | 'defBits'>): number {
  const bytes = Math.ceil((repBits + defBits) / 8);
  return bytes === 3 ? 4 : bytes;
}

/** An index this small is fetched whole, so that later reads of the page take one round trip. */
const SMALL_INDEX = 32 * 1024;

/** Where ranges of rows lie within the page's first buffer. */
async function locateRows(read: PageRead, layout: FullZipLayout): Promise<RowRange[]> {
  const { file, page, ranges, context } = read;
  const [data, index] = page.buffers;
  const size = data.end - data.start;
  if (!layout.hasLengths && layout.repBits === 0) {
    const stride = controlWordBytes(layout) + layout.bits / 8;
    if (stride * page.rows !== size) throw corrupt(`${size} bytes cannot hold ${page.rows} values of ${stride}`);
    return ranges.map(({ start, end }) => ({ start: start * stride, end: end * stride }));
  }
  if (ranges[0].end - ranges[0].start === page.rows) return [{ start: 0, end: size }];
  const width = index ? (index.end - index.start) / (page.rows + 1) : 0;
  if (![1, 2, 4, 8].includes(width)) throw corrupt('the row index of a full-zip page does not fit its rows');
  if (file.store.remote && index.end - index.start <= SMALL_INDEX) file.prefetch(index.start, index.end, context);
  // Rows differ too much in size for a guess further into the page.
  if (ranges[0].start === 0) prefetchLikelyBytes(read, 0, (size / page.rows) * Math.sqrt(ranges[0].end) * 2);
  const wanted = ranges.map(({ start, end }) => ({
    start: index.start + start * width,
    end: index.start + (end + 1) * width,
  }));
  const positions = await file.readMany(wanted, context);
  return positions.map((bytes) => ({
    start: uintAt(bytes, 0, width),
    end: uintAt(bytes, bytes.length - width, width),
  }));
}

/** The file positions of the wanted rows. */
export async function fullZipByteRanges(read: PageRead, layout: FullZipLayout): Promise<ByteRange[]> {
  const [data] = read.page.buffers;
  if (!data) throw corrupt('a full-zip page has no buffer');
  return (await locateRows(read, layout)).map(({ start, end }) => {
    if (data.start + end > data.end) throw corrupt('a row ends outside its page');
    return { start: data.start + start, end: data.start + end };
  });
}

export async function scheduleFullZip(read: PageRead, layout: FullZipLayout): Promise<FullZipPlan> {
  const stretches = await read.file.readMany(await fullZipByteRanges(read, layout), read.context);
  return { kind: 'fullZip', layout, stretches, rows: countRows(read.ranges) };
}

type EntryVisitor = (word: number, bytes: Uint8Array, start: number, end: number, hasSlot: boolean) => void;

function forEachEntry({ layout, stretches }: FullZipPlan, visit: EntryVisitor): void {
  const wordBytes = controlWordBytes(layout);
  const width = layout.bits / 8;
  const defMask = (1 << layout.defBits) - 1;
  const maxDef = maxLevelWithSlot(layout.layers, 0);
  for (const bytes of stretches) {
    for (let position = 0; position < bytes.length; ) {
      const word = uintAt(bytes, position, wordBytes);
      const def = word & defMask;
      let start = position + wordBytes;
      // A null takes its full width among fixed-width values, and nothing among others.
      let size = def <= maxDef && !layout.hasLengths ? width : 0;
      if (layout.hasLengths && def === 0) {
        size = uintAt(bytes, start, width);
        start += width;
      }
      if (start + size > bytes.length || start + size === position) throw corrupt('a value ends outside its row');
      position = start + size;
      visit(word, bytes, start, position, def <= maxDef);
    }
  }
}

function unzip(plan: FullZipPlan): Pick<PageValues, 'levels' | 'values'> {
  const { repBits, defBits, hasLengths } = plan.layout;
  let entries = 0;
  let length = 0;
  let size = 0;
  forEachEntry(plan, (_word, _bytes, start, end, hasSlot) => {
    entries++;
    if (hasSlot) length++;
    size += end - start;
  });
  const rep = repBits > 0 ? allocateLevels(entries) : undefined;
  const def = defBits > 0 ? allocateLevels(entries) : undefined;
  const offsets = hasLengths ? viewAs(Int32Array, allocate((length + 1) * 4)) : undefined;
  const values = allocate(size);
  entries = length = size = 0;
  forEachEntry(plan, (word, bytes, start, end, hasSlot) => {
    if (rep) rep[entries] = word >>> defBits;
    if (def) def[entries] = word & ((1 << defBits) - 1);
    entries++;
    copyBytes(bytes, start, end, values, size);
    size += end - start;
    if (hasSlot && offsets) offsets[length + 1] = size;
    if (hasSlot) length++;
  });
  return { levels: { rep, def }, values: { length, offsets, values } };
}

/** Without levels or lengths the stored bytes are the Arrow bytes, and one stretch of them needs no copy. */
function plainValues({ stretches, rows }: FullZipPlan): ArrayData {
  const [first] = stretches;
  return {
    length: rows,
    values: stretches.length === 1 && first.byteOffset % 8 === 0 ? first : concatBytes(stretches),
  };
}

/** A boolean takes a whole byte in this layout. */
function packBooleans(data: ArrayData): ArrayData {
  const { length, values: bytes } = buffered(data);
  const values = allocate(bitmapBytes(length));
  for (let row = 0; row < length; row++) if (bytes[row] !== 0) setBit(values, row);
  return { length, values };
}

export function decodeFullZip(plan: FullZipPlan, leaf: LanceField): PageValues {
  const { layout } = plan;
  const isPlain = controlWordBytes(layout) === 0 && !layout.hasLengths;
  const { levels, values } = isPlain ? { levels: {}, values: plainValues(plan) } : unzip(plan);
  const isBoolean = leaf.type.kind === 'bool' && layout.values.kind === 'flat' && layout.bits === 8;
  return {
    layers: layout.layers,
    levels,
    values: isBoolean ? packBooleans(values) : decodeValues(layout.values, storedField(leaf), values),
  };
}
