// Reads a column chunk one page at a time, so that memory does not depend on the size of a row group.
import type { ColumnMetaData, Compressors, DecodedArray, PageHeader, SchemaTree } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage, readDataPage, readDataPageV2 } from 'hyparquet/src/datapage.js';
import { readPlain } from 'hyparquet/src/plain.js';
import type { ArrayData } from '../../../arrow/array-data.ts';
import { selectRows, sliceArray } from '../../../arrow/select.ts';
import { checkLimit } from '../../../limits.ts';
import type { InputFile } from '../input-file.ts';
import { plainValues } from './plain-values.ts';
import type { Column } from './schema.ts';

export interface Page {
  definitions: Uint8Array;
  /** Empty for a column outside any list. */
  repetitions: Uint8Array;
  /** A range of the values that are not null. */
  values(start: number, end: number): ArrayData;
}

type Decoder = Parameters<typeof readDataPage>[2];

const READ_AHEAD_BYTES = 2 ** 16;
/** hyparquet holds the levels of a page as an array of numbers. */
const MAX_PAGE_VALUES = 2 ** 26;

const readerOf = (bytes: Uint8Array) => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

async function* rawPages(file: InputFile, chunk: ColumnMetaData): AsyncGenerator<[PageHeader, Uint8Array]> {
  const dictionaryAt = Number(chunk.dictionary_page_offset ?? 0);
  const dataAt = Number(chunk.data_page_offset);
  let position = dictionaryAt > 0 && (dictionaryAt < dataAt || dataAt === 0) ? dictionaryAt : dataAt;
  const end = Math.min(file.size, position + Number(chunk.total_compressed_size));
  let held: Uint8Array = new Uint8Array();
  const hold = async (bytes: number) => {
    if (held.length < bytes) held = await file.read(position, Math.min(end, position + bytes + READ_AHEAD_BYTES));
  };
  // A header has no stated length, so more is read until it parses.
  async function nextHeader(bytes: number): Promise<[PageHeader, number]> {
    await hold(Math.min(bytes, end - position));
    const isAll = position + held.length >= end;
    try {
      const reader = readerOf(held);
      const header = parquetHeader(reader);
      if (reader.offset < held.length || isAll) return [header, reader.offset];
    } catch (error) {
      if (isAll) throw error;
    }
    return nextHeader(checkLimit('metadataBytes', 2 * held.length));
  }
  while (position < end) {
    const [header, headerBytes] = await nextHeader(256);
    const size = headerBytes + checkLimit('decodedBytes', header.compressed_page_size);
    checkLimit('decodedBytes', header.uncompressed_page_size);
    if (!(size >= headerBytes && position + size <= end)) throw new Error('a page lies outside its column');
    await hold(size);
    const body = held.subarray(headerBytes, size);
    [held, position] = [held.subarray(size), position + size];
    file.advance(file.bytesRead + size);
    yield [header, body];
  }
}

export async function* readPages(
  file: InputFile,
  chunk: ColumnMetaData,
  column: Column,
  compressors?: Compressors,
): AsyncGenerator<Page> {
  const { field } = column;
  const schemaPath = column.path as SchemaTree[];
  const { element } = schemaPath[schemaPath.length - 1];
  const { type, codec } = chunk;
  if (type !== element.type) throw new Error(`"${field.name}" has two types`);
  const decoder = { type, element, schemaPath, codec, compressors } as Decoder;
  let dictionary: ArrayData | undefined;
  for await (const [header, body] of rawPages(file, chunk)) {
    const { data_page_header: v1, data_page_header_v2: v2, dictionary_page_header: entries } = header;
    const details = v1 ?? v2 ?? entries;
    if (!details) continue;
    const count = details.num_values;
    if (!(count >= 0 && count <= MAX_PAGE_VALUES)) throw new Error(`a page claims ${count} values`);
    const unpacked = () => decompressPage(body, header.uncompressed_page_size, codec, compressors);
    if (entries) {
      dictionary = plainValues(
        field,
        type,
        count === 0 ? [] : readPlain(readerOf(unpacked()), type, count, element.type_length),
      );
      continue;
    }
    const page = v1 ? readDataPage(unpacked(), v1, decoder) : readDataPageV2(body, header, decoder);
    const levels = (given: number[] | undefined, all: number) =>
      given?.length ? new Uint8Array(given).subarray(0, count) : new Uint8Array(count).fill(all);
    const definitions = levels(page.definitionLevels, column.defined);
    const repetitions = column.depth > 0 ? levels(page.repetitionLevels, 0) : new Uint8Array();
    const isKeys = details.encoding.endsWith('_DICTIONARY');
    const source = isKeys ? dictionary : plainValues(field, type, page.dataPage);
    yield { definitions, repetitions, values: valueGetter(column, source, isKeys ? page.dataPage : undefined) };
  }
}

function valueGetter({ field }: Column, source: ArrayData = { length: 0 }, decodedKeys?: DecodedArray): Page['values'] {
  const keys = decodedKeys && new Uint32Array(decodedKeys as number[]);
  return (start, end) => {
    const wanted = keys?.subarray(start, end);
    if (end > (keys ?? source).length || wanted?.some((key) => key >= source.length))
      throw new Error(`values of "${field.name}" are missing`);
    return wanted ? selectRows(field, source, wanted) : sliceArray(field, source, start, end);
  };
}
