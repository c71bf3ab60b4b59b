// What all 2.x files share:
// | pages and global buffers | column metadata | column offset table | global buffer offset table | footer |
import * as proto from '../../proto/generated/file.js';
import { bytesAt, uintAt } from '../arrow/bytes.ts';
import type { LanceField } from '../arrow/field.ts';
import { startsOf } from '../arrow/ranges.ts';
import { sumOf } from '../arrow/sum.ts';
import { corrupt, parseAt } from '../errors.ts';
import type { FileHandle, ReadContext } from '../io/file-handle.ts';
import type { ByteRange } from '../io/merge-reads.ts';
import { checkLimit } from '../limits.ts';
import { parseFields, parseMetadata } from './schema.ts';

export const FOOTER_BYTES = 40;
/** A u64 position and a u64 size. */
export const TABLE_ENTRY_BYTES = 16;
/** Parsed metadata takes a few times its stored size. */
const PARSED_GROWTH = 4;

export interface Footer {
  columnMetadataStart: number;
  columnTableStart: number;
  globalTableStart: number;
  globalBufferCount: number;
  columnCount: number;
}

export interface Page {
  rows: number;
  /** The top-level row at which the page starts. */
  priority: number;
  buffers: ByteRange[];
  encoding: proto.EncodingSlot | null;
}

export interface Column {
  index: number;
  encoding: proto.EncodingSlot | null;
  buffers: ByteRange[];
  pages: Page[];
  /** Each page's first row, and then the column's length. */
  pageStarts: Float64Array;
  /** The size of all its buffers. */
  bytes: number;
}

// | u64 column metadata | u64 column table | u64 global table | u32 global buffers | u32 columns | u16 u16 version | LANC |
function parseFooter(tail: Uint8Array): Footer {
  const footer = bytesAt(tail, tail.length - FOOTER_BYTES, FOOTER_BYTES);
  return {
    columnMetadataStart: uintAt(footer, 0, 8),
    columnTableStart: uintAt(footer, 8, 8),
    globalTableStart: uintAt(footer, 16, 8),
    globalBufferCount: uintAt(footer, 24, 4),
    columnCount: uintAt(footer, 28, 4),
  };
}

/** The end of a file, addressed by file position. */
class Tail {
  constructor(
    readonly bytes: Uint8Array,
    readonly start: number,
  ) {}

  at({ start, end }: ByteRange): Uint8Array {
    return bytesAt(this.bytes, start - this.start, end - start);
  }

  tableEntry(tableStart: number, index: number): ByteRange {
    const position = tableStart + index * TABLE_ENTRY_BYTES - this.start;
    const start = uintAt(this.bytes, position, 8);
    return { start, end: start + uintAt(this.bytes, position + 8, 8) };
  }
}

export async function readContainer(file: FileHandle, tailBytes: Uint8Array, context: ReadContext): Promise<Container> {
  const footer = parseFooter(tailBytes);
  let tail = new Tail(tailBytes, file.size - tailBytes.length);
  const start = Math.min(footer.columnMetadataStart, footer.columnTableStart, footer.globalTableStart);
  const tables = (footer.columnCount + footer.globalBufferCount) * TABLE_ENTRY_BYTES;
  if (footer.globalBufferCount === 0 || start + tables + FOOTER_BYTES > file.size) {
    throw corrupt('the footer does not fit the file', { offset: file.size - FOOTER_BYTES });
  }
  checkLimit('metadataBytes', file.size - start);
  const readMetadata = async () =>
    start < tail.start ? file.read(start, file.size, context) : tailBytes.slice(start - tail.start);
  // The offset tables come last, so the descriptor can usually be fetched together with the rest.
  if (footer.globalTableStart < tail.start) tail = new Tail(await readMetadata(), start);
  const at = tail.tableEntry(footer.globalTableStart, 0);
  checkLimit('metadataBytes', at.end - at.start);
  const [metadata, descriptor] = await Promise.all([
    tail.start === start ? tail.bytes : readMetadata(),
    at.start >= tail.start ? tail.at(at).slice() : file.read(at.start, at.end, context),
  ]);
  return new Container(file, footer, new Tail(metadata, start), descriptor);
}

/** A file's metadata. Columns are parsed on first use, since a read often wants few of many. */
export class Container {
  readonly rows: number;
  readonly retainedBytes: number;
  private readonly descriptor: proto.FileDescriptor;
  private readonly columns = new Map<number, Column>();
  private parsedFields?: LanceField[];

  constructor(
    readonly file: FileHandle,
    readonly footer: Footer,
    private readonly tail: Tail,
    descriptorBytes: Uint8Array,
  ) {
    this.descriptor = proto.FileDescriptor.decode(descriptorBytes);
    this.rows = checkLimit('fragmentRows', this.descriptor.length);
    this.retainedBytes = (tail.bytes.length + descriptorBytes.length) * PARSED_GROWTH;
  }

  /** The schema that the file was written with; the manifest's may have changed since. */
  get fields(): LanceField[] {
    this.parsedFields ??= parseAt({ file: this.file.path }, () => parseFields(this.descriptor.schema?.fields ?? []));
    return this.parsedFields;
  }

  get metadata(): Record<string, string> {
    return parseMetadata(this.descriptor.schema?.metadata ?? {});
  }

  globalBuffer(index: number): ByteRange {
    if (index >= this.footer.globalBufferCount)
      throw corrupt(`there is no global buffer ${index}`, { file: this.file.path });
    return this.tail.tableEntry(this.footer.globalTableStart, index);
  }

  columnMetadataRange(index: number): ByteRange {
    if (index >= this.footer.columnCount) throw corrupt(`there is no column ${index}`, { file: this.file.path });
    return this.tail.tableEntry(this.footer.columnTableStart, index);
  }

  column(index: number): Column {
    let column = this.columns.get(index);
    if (!column) {
      const range = this.columnMetadataRange(index);
      column = parseAt({ file: this.file.path, offset: range.start }, () =>
        this.parseColumn(index, this.tail.at(range)),
      );
      this.columns.set(index, column);
    }
    return column;
  }

  /** The encoding message in a slot, unwrapped; undefined if there is none. */
  async encodingOf(slot: proto.EncodingSlot | null, context: ReadContext): Promise<proto.Any | undefined> {
    const { direct, indirect } = slot ?? {};
    const wrapped = indirect
      ? await this.file.read(indirect.offset, indirect.offset + checkLimit('metadataBytes', indirect.size), context)
      : direct?.encoding;
    return wrapped && parseAt({ file: this.file.path }, () => proto.Any.decode(wrapped));
  }

  private parseColumn(index: number, bytes: Uint8Array): Column {
    const message = proto.ColumnMetadata.decode(bytes);
    const buffers = this.buffersOf(message);
    const pages = message.pages.map((page) => ({
      rows: page.length,
      priority: page.priority,
      buffers: this.buffersOf(page),
      encoding: page.encoding,
    }));
    const all = [...buffers, ...pages.flatMap((page) => page.buffers)];
    const size = sumOf(all, ({ start, end }) => end - start);
    return {
      index,
      encoding: message.encoding,
      buffers,
      pages,
      pageStarts: startsOf(pages.map((page) => page.rows)),
      bytes: size,
    };
  }

  private buffersOf({ bufferOffsets, bufferSizes }: { bufferOffsets: number[]; bufferSizes: number[] }): ByteRange[] {
    return bufferOffsets.map((start, i) => {
      const end = start + bufferSizes[i];
      if (!(end <= this.file.size)) throw corrupt('a buffer ends outside its file');
      return { start, end };
    });
  }
}
