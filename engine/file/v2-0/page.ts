// Walks the encoding tree of one 2.0 page and fetches what some of its rows need.
import { type ArrayData, byteLengthOf, type RowRange } from '../../arrow/array-data.ts';
import { viewAs } from '../../arrow/bytes.ts';
import { fixedBitsOf, isVariableWidth, type LanceField } from '../../arrow/field.ts';
import { countRows } from '../../arrow/ranges.ts';
import { concatArrays, nullArray } from '../../arrow/select.ts';
import { sumOf } from '../../arrow/sum.ts';
import { decompress, loadCodec } from '../../encodings/general.ts';
import { corrupt } from '../../errors.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import { allocate, checkLimit } from '../../limits.ts';
import { type ArrayPlan, decodeArrayPlan } from '../arrays/plan.ts';
import { boundaryRanges, decodeSpans } from '../arrays/spans.ts';
import { scheduleWords, type WordsPlan, wordExtents } from '../arrays/words.ts';
import type { Column, Container } from '../container.ts';
import { type PageRead, prefetchLikelyBytes } from '../page-ranges.ts';
import { storedField } from '../structural/page-values.ts';
import type { ArrayEncoding, ArrayEncodingOf, BufferRef } from './array-encoding.ts';

/** Room for strings of uneven size. */
const PREFETCH_MARGIN = 8 * 1024;

export function bufferRange(
  container: Container,
  column: Column,
  page: PageRead['page'],
  { place, index }: BufferRef,
): ByteRange {
  const range = place === 'file' ? container.globalBuffer(index) : (place === 'page' ? page : column).buffers[index];
  if (!range) throw corrupt(`there is no ${place} buffer ${index}`);
  return range;
}

function scaleRanges(ranges: RowRange[], size: number): RowRange[] {
  return size === 0 ? [] : ranges.map(({ start, end }) => ({ start: start * size, end: end * size }));
}

function withoutNulls(encoding: ArrayEncoding): ArrayEncoding {
  return encoding.kind === 'nullable' && !encoding.validity ? withoutNulls(encoding.values) : encoding;
}

export class PageScheduler {
  constructor(
    private readonly container: Container,
    private readonly column: Column,
    private readonly read: PageRead,
    private readonly isDictionary = false,
  ) {}

  async array(encoding: ArrayEncoding, field: LanceField, ranges: RowRange[]): Promise<ArrayPlan> {
    const { type, children } = field;
    const length = countRows(ranges);
    switch (encoding.kind) {
      case 'flat':
      case 'bitpacked':
      case 'fastLanes':
        return this.words(encoding, ranges);
      case 'allNull':
        return { kind: 'nulls', length };
      case 'nullable': {
        const [validity, values] = await Promise.all([
          encoding.validity && this.words(encoding.validity, ranges, 1),
          this.array(encoding.values, field, ranges),
        ]);
        return validity ? { kind: 'nullable', validity, values } : values;
      }
      case 'fixedSizeList': {
        if (type.kind !== 'fixedList' || type.size !== encoding.size) break;
        const items = await this.array(encoding.items, children[0], scaleRanges(ranges, type.size));
        return { kind: 'children', length, children: [items] };
      }
      case 'binary': {
        if (!isVariableWidth(field)) break;
        this.prefetch(withoutNulls(encoding.bytes), ranges);
        const { spans, content } = await this.spans(encoding, ranges);
        return { kind: 'bytes', spans, content: await this.words(encoding.bytes, content, 8) };
      }
      case 'fixedSizeBinary':
        if (!isVariableWidth(field)) break;
        return this.evenStrings(encoding, ranges);
      case 'fsst':
        if (!isVariableWidth(field)) break;
        return {
          kind: 'fsst',
          symbolTable: encoding.symbolTable,
          codes: await this.array(encoding.values, field, ranges),
        };
      case 'dictionary': {
        if (type.kind !== 'dictionary' && !isVariableWidth(field)) break;
        const [keys, items] = await Promise.all([this.words(encoding.keys, ranges), this.dictionary(encoding, field)]);
        return { kind: 'dictionary', keys, items };
      }
      case 'packedStruct': {
        const bits = sumOf(children, (member) => fixedBitsOf(member) ?? Number.NaN);
        if (type.kind !== 'struct' || encoding.members.length !== children.length || bits % 8 !== 0) break;
        return {
          kind: 'packedStruct',
          rows: await this.words({ kind: 'flat', bits, buffer: encoding.buffer }, ranges),
        };
      }
    }
    throw corrupt(`${encoding.kind} encoding is out of place for the type ${field.logicalType}`);
  }

  /** The offsets of some strings or lists, and the ranges of bytes or items that they span. */
  async spans({ offsets, nullAdjustment }: ArrayEncodingOf<'binary' | 'list'>, ranges: RowRange[]) {
    // Files from before strings could be null have no adjustment.
    const rules = { omitsZero: true, nullAdjustment: nullAdjustment || undefined };
    return decodeSpans(await this.words(offsets, boundaryRanges(ranges, rules)), ranges, rules);
  }

  private async words(outer: ArrayEncoding, ranges: RowRange[], expectedBits?: number): Promise<WordsPlan> {
    const encoding = withoutNulls(outer);
    if (!('bits' in encoding) || encoding.bits !== (expectedBits ?? encoding.bits))
      throw corrupt(`${encoding.kind} encoding stands where plain values must`);
    const { file, page, context } = this.read;
    const buffer = bufferRange(this.container, this.column, page, encoding.buffer);
    if (encoding.kind !== 'flat' || !encoding.codec || ranges.length === 0)
      return scheduleWords(file, buffer, encoding, ranges, context);
    // Any one row needs the whole buffer, so it is decompressed once and kept.
    const { codec } = encoding;
    const plain = await file.cached(
      `${codec} ${buffer.start} ${buffer.end}`,
      context,
      async (shared) => {
        const [bytes] = await Promise.all([
          file.read(buffer.start, buffer.end, { ...shared, keep: false }),
          loadCodec(codec),
        ]);
        return decompress(codec, bytes);
      },
      (bytes) => bytes.length,
    );
    const extents = wordExtents(encoding, ranges, { start: 0, end: plain.length });
    return {
      kind: 'words',
      format: encoding,
      ranges,
      pieces: extents.map(({ start, end }) => plain.slice(start, end)),
    };
  }

  private prefetch(bytes: ArrayEncoding, ranges: RowRange[]): void {
    if (ranges !== this.read.ranges || bytes.kind !== 'flat' || bytes.codec) return;
    const { place, index } = bytes.buffer;
    if (place === 'page' && index < this.read.page.buffers.length)
      prefetchLikelyBytes(this.read, index, PREFETCH_MARGIN);
  }

  private async evenStrings(
    { bytes, width }: ArrayEncodingOf<'fixedSizeBinary'>,
    ranges: RowRange[],
  ): Promise<ArrayPlan> {
    const length = countRows(ranges);
    checkLimit('decodedBytes', length * width);
    const content = await this.words(bytes, scaleRanges(ranges, width), 8);
    const offsets = viewAs(Int32Array, allocate((length + 1) * 4));
    for (let row = 1; row <= length; row++) offsets[row] = row * width;
    return { kind: 'bytes', spans: { length, offsets }, content };
  }

  private async dictionary({ items, itemCount }: ArrayEncodingOf<'dictionary'>, field: LanceField): Promise<ArrayData> {
    if (this.isDictionary) throw corrupt('a dictionary holds another dictionary');
    const { file, key, context } = this.read;
    const itemField = storedField(field);
    const load = async (shared: PageRead['context']) => {
      const page = new PageScheduler(this.container, this.column, { ...this.read, context: shared }, true);
      const all = itemCount > 0 ? [{ start: 0, end: itemCount }] : [];
      const stored = decodeArrayPlan(itemField, await page.array(items, itemField, all));
      return itemField === field ? concatArrays(field, [nullArray(field, 1), stored]) : stored;
    };
    return file.cached(`dictionary ${key}`, context, load, byteLengthOf);
  }
}
