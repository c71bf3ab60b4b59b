import type { EncodingFamily, EncodingNode } from './description.ts';

// biome-ignore format: a table reads best with one line for each row
const NOTES = {
  miniBlock: ['Mini-block', 'metadata', 'Cuts small values into chunks of a few kB; reading one row fetches and decodes its whole chunk.'],
  fullZip: ['Full zip', 'metadata', 'Keeps each large value beside its levels, so that a row is one stretch of bytes.'],
  constantPage: ['Constant', 'constant', 'Stores one value for the whole page, however many rows it has.'],
  allNull: ['All null', 'constant', 'Stores no values, because no row has one.'],
  blob: ['Blob', 'variable', 'Keeps the bytes outside the page, and a position and a size for each row inside it.'],
  chunkTable: ['Chunk table', 'metadata', "Gives each chunk's size and value count, so that a row's chunk is found without a search."],
  chunks: ['Chunks', 'metadata', 'Each holds a small header, then its levels, then its values.'],
  repetitionIndex: ['Repetition index', 'levels', 'Counts the rows that end in each chunk, since lists make rows and values differ.'],
  rowIndex: ['Row index', 'metadata', 'Gives the position of each row, since rows differ in size.'],
  controlWords: ['Control words', 'levels', 'Packs the repetition and definition level of each entry into the bytes before it.'],
  flat: ['Flat', 'flat', 'Stores values of one size back to back, as they are in memory.'],
  variable: ['Variable', 'variable', 'Stores the bytes of all values back to back, with where each one ends.'],
  constant: ['Constant', 'constant', 'Stores one value for all.'],
  inlineBitpacking: ['Bitpacking', 'bitpacking', 'Drops the high bits that no value uses, choosing a width for each 1,024 values.'],
  outOfLineBitpacking: ['Bitpacking', 'bitpacking', 'Drops the high bits that no value uses, with one width for the whole page.'],
  rle: ['Run-length', 'rle', 'Stores each run of equal values once, with its length.'],
  byteStreamSplit: ['Byte-stream split', 'byte-stream-split', 'Groups the first bytes of all values, then the second, and so on, which compresses better.'],
  fsst: ['FSST', 'fsst', 'Replaces common substrings of up to 8 bytes by one-byte codes; each string still decodes alone.'],
  lz4: ['LZ4', 'lz4', 'Compresses the bytes with a fast general-purpose codec.'],
  zstd: ['zstd', 'zstd', 'Compresses the bytes with a strong general-purpose codec.'],
  dictionary: ['Dictionary', 'dictionary', 'Stores each distinct value once; rows hold a small key in its place.'],
  fixedSizeList: ['Fixed-size list', 'flat', 'Gives every row the same number of items, so it needs no offsets.'],
  packedStruct: ['Packed struct', 'packed-struct', "Stores a row's members side by side, so that one read fetches them all."],
  variablePackedStruct: ['Packed struct', 'packed-struct', "Stores a row's members side by side, with a length before those that vary in size."],
  nullable: ['Nullable', 'levels', 'Says whether no, some or all rows are null; with some, a bitmap marks the valid ones.'],
  list: ['List offsets', 'levels', 'Stores where each list ends among the items of the next column; a null adds the null adjustment.'],
  binary: ['Binary', 'variable', 'Stores all bytes back to back, and where each value ends; a null adds the null adjustment.'],
  fixedSizeBinary: ['Fixed-size binary', 'flat', 'Stores values that all have one length, without offsets.'],
  struct: ['Struct', 'levels', 'Stores nothing itself: each member has columns of its own.'],
  plain: ['Plain', 'flat', 'Stores values of one size back to back, with no record of nulls.'],
  varBinary: ['Variable binary', 'variable', "Stores all bytes back to back, then each value's position in the file."],
  offsets: ['List offsets', 'levels', 'Stores where each list starts among the items of the next column.'],
} as const satisfies Record<string, readonly [title: string, family: EncodingFamily, summary: string]>;

export type NodeKind = keyof typeof NOTES;
export type NodeParts = Partial<Pick<EncodingNode, 'role' | 'parameters' | 'bytes' | 'children'>>;

export function encodingNode(kind: NodeKind, parts: NodeParts = {}): EncodingNode {
  const [title, family, summary] = NOTES[kind];
  return { kind, title, summary, family, parameters: {}, children: [], ...parts };
}

/** The outermost encoding that says more than "flat". */
export function leadingFamily(node: EncodingNode): EncodingFamily {
  if (node.kind !== 'fixedSizeList' && node.kind !== 'nullable') return node.family;
  const inner = node.children.at(-1);
  return inner ? leadingFamily(inner) : 'constant';
}
