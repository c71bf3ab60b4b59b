// Gathers the rows of one column until they fill a page, whatever the sizes of the batches that bring them.
import type { ArrayData } from '../../arrow/array-data.ts';
import { keyCapacity } from '../../arrow/dictionary-merger.ts';
import { flattenFields, type LanceField } from '../../arrow/field.ts';
import { firstIndex } from '../../arrow/ranges.ts';
import { sliceArray } from '../../arrow/select.ts';
import { bytesOfRows, viewRows } from '../../arrow/view-rows.ts';
import type { EncodeJob } from './encode-job.ts';
import type { EncodingSettings } from './settings.ts';

const PAGE_BYTES = 8 * 2 ** 20;
/** What a part costs to hold besides its values, which is most of it when batches are tiny. */
const PART_BYTES = 256;

/** Pages still to be encoded, and where they belong. */
export interface PageTask {
  column: number;
  /** The top-level row at which the first starts. */
  firstRow: number;
  bytes: number;
  job: EncodeJob;
}

/** Buffers one top-level field, and emits pages for its columns at their own pace. */
export interface FieldEncoder {
  /** The fields that have a column, in column order. */
  readonly columnFields: LanceField[];
  readonly buffers: ColumnBuffer[];
  /** `topRowOf` gives the top-level row of the file that a row of `data` belongs to. */
  maybeEncode(data: ArrayData, topRowOf: (row: number) => number): Iterable<PageTask>;
  finish(): Iterable<PageTask>;
}

function dictionaryIn(data: ArrayData): ArrayData | undefined {
  return data.children?.length === 1 ? dictionaryIn(data.children[0]) : data.dictionary;
}

export class ColumnBuffer {
  bytes = 0;
  private parts: ArrayData[] = [];
  /** The first parts are copies, and the others views on the caller's batches. */
  private copiedParts = 0;
  private firstRow = 0;
  private readonly dictionaries = new Set<ArrayData>();
  private dictionaryItems = 0;
  private readonly keyCapacity: number;

  constructor(
    private readonly column: number,
    private readonly field: LanceField,
    private readonly settings: EncodingSettings,
    private readonly pageBytes = PAGE_BYTES,
  ) {
    const { type } = flattenFields([field]).at(-1) ?? field;
    this.keyCapacity = type.kind === 'dictionary' ? keyCapacity(type.keys) : 0;
  }

  *maybeEncode(data: ArrayData, topRowOf: (row: number) => number): Iterable<PageTask> {
    const { field, pageBytes } = this;
    const dictionary = dictionaryIn(data);
    // A page has one dictionary, and its keys must be able to name every item, and in format 2.0 a null too.
    const isNew = dictionary && !this.dictionaries.has(dictionary);
    if (isNew && this.dictionaryItems + dictionary.length >= this.keyCapacity) yield* this.flush();
    for (let start = 0; start < data.length; ) {
      const bytesUpTo = (end: number) => this.bytes + bytesOfRows(field, data, start, end);
      // A page takes up to half as much again, sooner than leave a small one behind.
      const fits = bytesUpTo(data.length) < pageBytes * 1.5;
      const end = fits ? data.length : firstIndex(data.length, (row) => row > start && bytesUpTo(row) >= pageBytes);
      if (this.parts.length === 0) this.firstRow = topRowOf(start);
      this.bytes = bytesUpTo(end) + PART_BYTES;
      this.parts.push(viewRows(field, data, start, end));
      if (dictionary) this.noteDictionary(dictionary);
      if (this.bytes >= pageBytes) yield* this.flush();
      start = end;
    }
  }

  flush(): PageTask[] {
    const { column, firstRow, bytes, field, parts, settings } = this;
    this.parts = [];
    this.bytes = this.dictionaryItems = this.copiedParts = 0;
    this.dictionaries.clear();
    return parts.length > 0 ? [{ column, firstRow, bytes, job: { field, parts, settings } }] : [];
  }

  /** Lets go of the caller's batches. */
  copyParts(): void {
    const { field, parts } = this;
    for (let i = this.copiedParts; i < parts.length; i++) parts[i] = sliceArray(field, parts[i], 0, parts[i].length);
    this.copiedParts = parts.length;
  }

  private noteDictionary(dictionary: ArrayData): void {
    if (this.dictionaries.has(dictionary)) return;
    // The first is left out of the size, or a large one that all batches share would end every page at once.
    if (this.dictionaries.size > 0) this.bytes += dictionary.values?.length ?? 0;
    this.dictionaries.add(dictionary);
    this.dictionaryItems += dictionary.length;
  }
}
