// Version 1: | u32 size, repetitions | u32 size, definitions | values |, all compressed as one.
// Version 2: | repetitions | definitions | values |, with the sizes in the header and only the values compressed.
import type { CompressionCodec, Compressors, Encoding, PageHeader, SchemaTree } from 'hyparquet';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import type { ArrayData } from '../../../arrow/array-data.ts';
import { bytesAt, uintAt } from '../../../arrow/bytes.ts';
import { selectRows, sliceArray } from '../../../arrow/select.ts';
import { decodeHybrid } from './hybrid.ts';
import { plainValues } from './plain-values.ts';
import type { Column } from './schema.ts';

export interface Page {
  definitions: Uint8Array;
  /** Empty for a column outside any list. */
  repetitions: Uint8Array;
  /** A range of the values that are not null. */
  values(start: number, end: number): ArrayData;
}

export interface ChunkContext {
  column: Column;
  codec: CompressionCodec;
  compressors?: Compressors;
  dictionary?: ArrayData;
}

/** hyparquet holds strings as one object each, and V8 gives up on longer arrays. */
const MAX_PAGE_VALUES = 2 ** 25;

function checkCount(count: number): number {
  if (count >= 0 && count <= MAX_PAGE_VALUES) return count;
  throw new Error(`a page claims ${count} values`);
}

export function decodeValues(
  { field, path = [] }: Column,
  bytes: Uint8Array,
  encoding: Encoding,
  count: number,
): ArrayData {
  const { element } = path[path.length - 1];
  const { type = 'BYTE_ARRAY' } = element;
  if (checkCount(count) === 0) return plainValues(field, type, []);
  if (encoding === 'RLE') return plainValues(field, type, decodeHybrid(bytes.subarray(4), 1, new Uint8Array(count)));
  // With no schema above it, a page has no levels. The copy keeps a damaged length from reaching other pages.
  const decoder = { type, element, schemaPath: [] as SchemaTree[] } as Parameters<typeof readDataPage>[2];
  const header = { num_values: count, encoding } as Parameters<typeof readDataPage>[1];
  const own = bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
  return plainValues(field, type, readDataPage(own, header, decoder).dataPage);
}

function splitPage({ column, codec, compressors }: ChunkContext, header: PageHeader, body: Uint8Array): Uint8Array[] {
  const { data_page_header_v2: v2, data_page_header: v1, uncompressed_page_size: size } = header;
  if (v2) {
    const [repetitions, definitions] = [v2.repetition_levels_byte_length, v2.definition_levels_byte_length];
    const [rest, restSize] = [body.subarray(repetitions + definitions), size - repetitions - definitions];
    const values = v2.is_compressed && restSize > 0 ? decompressPage(rest, restSize, codec, compressors) : rest;
    return [bytesAt(body, 0, repetitions), bytesAt(body, repetitions, definitions), values];
  }
  let rest = decompressPage(body, size, codec, compressors);
  const take = (highest: number, encoding?: Encoding) => {
    if (highest === 0) return new Uint8Array();
    if (encoding !== 'RLE') throw new Error(`its levels are encoded as ${encoding}`);
    const levels = bytesAt(rest, 4, uintAt(rest, 0, 4));
    rest = rest.subarray(4 + levels.length);
    return levels;
  };
  return [take(column.depth, v1?.repetition_level_encoding), take(column.defined, v1?.definition_level_encoding), rest];
}

export function decodePage(context: ChunkContext, header: PageHeader, body: Uint8Array): Page | undefined {
  const details = header.data_page_header ?? header.data_page_header_v2;
  if (!details) return undefined;
  const { column, dictionary = { length: 0 } } = context;
  const { field, depth, defined } = column;
  const count = checkCount(details.num_values);
  const [repetitionBytes, definitionBytes, bytes] = splitPage(context, header, body);
  const repetitions = decodeHybrid(repetitionBytes, 32 - Math.clz32(depth), new Uint8Array(depth > 0 ? count : 0));
  const definitions = decodeHybrid(definitionBytes, 32 - Math.clz32(defined), new Uint8Array(count));
  let present = 0;
  for (let i = 0; i < count; i++) {
    if (definitions[i] === defined) present++;
    else if (definitions[i] > defined) throw new Error(`a level of "${field.name}" is too high`);
  }
  if (present === 0 || !details.encoding.endsWith('_DICTIONARY')) {
    const values = decodeValues(column, bytes, details.encoding, present);
    return { definitions, repetitions, values: (start, end) => sliceArray(field, values, start, end) };
  }
  const keys = decodeHybrid(bytes.subarray(1), bytes[0], new Uint32Array(present));
  for (const key of keys) if (key >= dictionary.length) throw new Error(`a key of "${field.name}" has no value`);
  return { definitions, repetitions, values: (start, end) => selectRows(field, dictionary, keys.subarray(start, end)) };
}
