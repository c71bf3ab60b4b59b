// What `inspectFile` returns. All positions are bytes from the start of the file, and ranges leave out their end.
import type { RowRange } from '../../arrow/array-data.ts';
import type { FileFormat } from '../../file/reader.ts';
import type { ByteRange } from '../../io/merge-reads.ts';

/** Encodings that work alike share a family, in every format. */
export type EncodingFamily =
  | 'flat'
  | 'variable'
  | 'constant'
  | 'bitpacking'
  | 'rle'
  | 'dictionary'
  | 'fsst'
  | 'byte-stream-split'
  | 'lz4'
  | 'zstd'
  | 'packed-struct'
  | 'levels'
  | 'metadata';

export interface EncodingNode {
  /** Such as `miniBlock` or `inlineBitpacking`. */
  kind: string;
  title: string;
  /** One sentence on what it does. */
  summary: string;
  family: EncodingFamily;
  /** What it holds for its parent, such as "keys". */
  role?: string;
  parameters: Record<string, string | number>;
  /** Absent where the metadata does not tell it apart from its siblings. */
  bytes?: number;
  children: EncodingNode[];
}

export type RegionKind =
  | 'page-buffer'
  | 'blob'
  | 'column-buffer'
  | 'global-buffer'
  | 'column-metadata'
  | 'column-offset-table'
  | 'global-buffer-offset-table'
  | 'page-table'
  | 'statistics'
  | 'schema'
  | 'file-metadata'
  | 'footer'
  | 'padding'
  /** A gap too long for alignment, to which nothing in the file points. */
  | 'unreferenced';

export interface Region extends ByteRange {
  kind: RegionKind;
  column?: number;
  page?: number;
  /** Among the buffers of its page, its column or the file. */
  buffer?: number;
  /** What it holds, such as "chunk table". */
  role?: string;
  family?: EncodingFamily;
}

export interface PageBuffer extends ByteRange {
  role: string;
  family: EncodingFamily;
}

export interface PageEncoding {
  encoding: EncodingNode;
  /** The family that does most for the values. */
  family: EncodingFamily;
  buffers: PageBuffer[];
  /** List items count one each; a vector is one value. */
  valueCount: number;
  /** The size of the values as Arrow arrays. Absent where only decoding can tell. */
  plainBytes?: number;
}

export interface PageDescription extends PageEncoding {
  /** In the column's own rows, which are items where a list keeps its items in another column. */
  firstRow: number;
  rows: number;
  /** The fragment's rows that it serves, deleted ones included. */
  fragmentRows: RowRange;
  /** Its buffers, and the blobs that it points at. */
  bytes: number;
  blobs?: ByteRange[];
}

export interface ColumnDescription {
  index: number;
  /** The path to its field, with dots. */
  name: string;
  /** The table's column that it belongs to. */
  topLevelName: string;
  logicalType: string;
  /** This version reads nothing from it: its field was dropped or rewritten. */
  isDead: boolean;
  /** Its rows are the items of a list, so its pages' `fragmentRows` are estimates. */
  holdsItems: boolean;
  bytes: number;
  pages: PageDescription[];
}

export interface FileDescription {
  /** As in the manifest. */
  path: string;
  fragmentId: number;
  format: FileFormat;
  bytes: number;
  rows: number;
  /** In file order. They cover every byte once. */
  regions: Region[];
  columns: ColumnDescription[];
}

/** What a format generation finds in a file, before names are added and gaps are filled. */
export interface FileParts {
  columns: { pages: (PageEncoding & { rows: number; priority: number; blobs?: ByteRange[] })[] }[];
  /** All but those of pages. */
  regions: Region[];
}
