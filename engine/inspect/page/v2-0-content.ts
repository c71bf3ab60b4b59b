// The content of a 2.0 page, read part by part with the page's own scheduler.
import { type ArrayData, buffered, type RowRange } from '../../arrow/array-data.ts';
import { uintAt } from '../../arrow/bytes.ts';
import { fixedBitsOf, type LanceField, uintField } from '../../arrow/field.ts';
import { sumOf } from '../../arrow/sum.ts';
import { wordBits } from '../../encodings/encoding.ts';
import { corrupt } from '../../errors.ts';
import { decodeArrayPlan } from '../../file/arrays/plan.ts';
import { type WordFormat, wordExtents } from '../../file/arrays/words.ts';
import type { Column, Container } from '../../file/container.ts';
import type { PageRead } from '../../file/page-ranges.ts';
import { storedField } from '../../file/structural/page-values.ts';
import { type ArrayEncoding, type ArrayEncodingOf, arrayEncodingOf } from '../../file/v2-0/array-encoding.ts';
import { bufferRange, PageScheduler } from '../../file/v2-0/page.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import type { EncodingDetail, Entry, PageContent } from './content.ts';
import { bitWidths, dictionaryItems, fsstSymbols } from './details.ts';
import { textAt } from './texts.ts';

function wordsIn(encoding: ArrayEncoding): Extract<ArrayEncoding, WordFormat> {
  if (encoding.kind === 'nullable') return wordsIn(encoding.values);
  if ('bits' in encoding) return encoding;
  throw corrupt(`${encoding.kind} encoding stands where plain values must`);
}

/** Adds what each encoding of the tree knows to the entries of some rows. */
class Annotator {
  readonly entries: Entry[];
  readonly details: EncodingDetail[] = [];
  private readonly scheduler;
  private readonly rows;

  constructor(
    private readonly container: Container,
    private readonly column: Column,
    private readonly read: PageRead,
  ) {
    const [rows] = read.ranges;
    this.rows = rows;
    this.scheduler = new PageScheduler(container, column, read);
    this.entries = Array.from({ length: rows.end - rows.start }, (_, i) => ({ row: rows.start + i }));
  }

  async decode(encoding: ArrayEncoding, field: LanceField, rows = this.rows): Promise<ArrayData> {
    return decodeArrayPlan(field, await this.scheduler.array(encoding, field, [rows]));
  }

  /** `width` is how many of the encoding's values make one row. */
  async annotate(encoding: ArrayEncoding, field: LanceField, width = 1): Promise<void> {
    const { entries } = this;
    switch (encoding.kind) {
      case 'nullable':
        return this.annotate(encoding.values, field, width);
      case 'fixedSizeList':
        return this.annotate(encoding.items, field.children[0], width * encoding.size);
      case 'fixedSizeBinary':
        return this.annotate(encoding.bytes, field, width * encoding.width);
      case 'packedStruct': {
        const bits = sumOf(field.children, (member) => fixedBitsOf(member) ?? 0);
        return this.annotate({ kind: 'flat', bits, buffer: encoding.buffer }, field, width);
      }
      case 'bitpacked':
      case 'fastLanes':
      case 'flat':
        for (const entry of entries) entry.bytes = this.bytesOf(encoding, entry.row * width, (entry.row + 1) * width);
        if (encoding.kind !== 'flat' && width === 1) {
          const { values } = buffered(await this.decode(encoding, uintField(encoding.bits)));
          this.details.push(bitWidths('values', values, entries.length, encoding.bits, encoding.packedBits));
        }
        return;
      case 'list':
      case 'binary':
        return this.offsets(encoding);
      case 'dictionary':
        return this.dictionary(encoding, field);
      case 'fsst': {
        const { offsets, values } = buffered(await this.decode(encoding.values, field));
        const { detail, spellings } = fsstSymbols(
          encoding.symbolTable,
          entries.map((_, i) => values.subarray(offsets[i], offsets[i + 1])),
        );
        for (const [i, entry] of entries.entries()) entry.symbols = spellings[i];
        this.details.push(detail);
        return this.annotate(encoding.values, field);
      }
    }
  }

  private bytesOf(encoding: ArrayEncoding, start: number, end: number): ByteRange {
    const words = wordsIn(encoding);
    const buffer = bufferRange(this.container, this.column, this.read.page, words.buffer);
    const isCompressed = words.kind === 'flat' && words.codec;
    return isCompressed
      ? buffer
      : (wordExtents(words, [{ start, end }], buffer)[0] ?? { ...buffer, end: buffer.start });
  }

  private async numbers(encoding: ArrayEncoding, rows: RowRange): Promise<number[]> {
    const bits = wordBits(wordsIn(encoding).bits);
    const { values, length } = buffered(await this.decode(encoding, uintField(bits), rows));
    return Array.from({ length }, (_, i) => uintAt(values, (i * bits) / 8, bits / 8));
  }

  private async offsets(encoding: ArrayEncodingOf<'list' | 'binary'>): Promise<void> {
    const { start, end } = this.rows;
    const nullAdjustment = encoding.nullAdjustment || undefined;
    const stored = await this.numbers(encoding.offsets, { start: Math.max(0, start - 1), end });
    if (start === 0) stored.unshift(0);
    const ends = stored.map((offset) => (nullAdjustment ? offset % nullAdjustment : offset));
    for (const [i, entry] of this.entries.entries()) {
      entry.storedOffset = stored[i + 1];
      entry.extent = { start: ends[i], end: ends[i + 1] };
      entry.bytes =
        encoding.kind === 'binary' && ends[i] < ends[i + 1]
          ? this.bytesOf(encoding.bytes, ends[i], ends[i + 1])
          : this.bytesOf(encoding.offsets, entry.row, entry.row + 1);
    }
    this.details.push({ kind: 'offsets', of: encoding.kind === 'list' ? 'items' : 'bytes', nullAdjustment });
  }

  private async dictionary(encoding: ArrayEncodingOf<'dictionary'>, field: LanceField): Promise<void> {
    const keys = await this.numbers(encoding.keys, this.rows);
    const plan = await this.scheduler.array(encoding, field, [this.rows]);
    for (const [i, entry] of this.entries.entries()) {
      entry.key = keys[i];
      entry.bytes = this.bytesOf(encoding.keys, entry.row, entry.row + 1);
    }
    if (plan.kind === 'dictionary') this.details.push(dictionaryItems(storedField(field), plan.items, keys));
  }
}

export async function v20Content(
  container: Container,
  column: Column,
  read: PageRead,
  field: LanceField,
): Promise<PageContent> {
  const encoding = await arrayEncodingOf(container, read.page, read.context);
  const annotator = new Annotator(container, column, read);
  const { entries, details } = annotator;
  if (encoding.kind !== 'list' && encoding.kind !== 'struct') {
    const values = await annotator.decode(encoding, field);
    for (const [i, entry] of entries.entries()) entry.text = textAt(field, values, i);
  }
  await annotator.annotate(encoding, field);
  return { rows: read.ranges[0], entries, isCut: false, spans: [], details };
}
