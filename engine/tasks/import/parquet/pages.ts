// Reads a column chunk one page at a time, so that memory does not depend on the size of a row group.
import type { ColumnMetaData, Compressors, PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { checkLimit } from '../../../limits.ts';
import type { InputFile } from '../input-file.ts';
import { type ChunkContext, decodePage, decodeValues, type Page } from './data-page.ts';
import { readerOf } from './hybrid.ts';
import type { Column } from './schema.ts';

const READ_AHEAD_BYTES = 2 ** 16;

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
  const { type, codec } = chunk;
  if (type !== column.path?.at(-1)?.element.type) throw new Error(`"${column.field.name}" has two types`);
  const context: ChunkContext = { column, codec, compressors };
  for await (const [header, body] of rawPages(file, chunk)) {
    const entries = header.dictionary_page_header?.num_values;
    if (entries) {
      const bytes = decompressPage(body, header.uncompressed_page_size, codec, compressors);
      context.dictionary = decodeValues(column, bytes, 'PLAIN', entries);
    }
    const page = decodePage(context, header, body);
    if (page) yield page;
  }
}
