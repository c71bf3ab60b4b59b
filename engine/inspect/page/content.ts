// What `inspectPage` returns: a window on the real content of a page. Rows count from the page's first.
import type { RowRange } from '../../arrow/array-data.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import type { EncodingFamily } from '../file/description.ts';

/** A stretch of the file and what it holds. */
export interface Span extends ByteRange {
  label: string;
  family: EncodingFamily;
}

/** One stored value, or a list that is null or empty. */
export interface Entry {
  row: number;
  /** The start of the value. Absent where the entry stands for no value. */
  text?: string | null;
  /** The whole nested value, on the first entry of its row. */
  rowText?: string | null;
  repetition?: number;
  definition?: number;
  key?: number;
  /** An offset as it is stored, before any null adjustment is taken off. */
  storedOffset?: number;
  /** The items or bytes that the offset stands for. */
  extent?: RowRange;
  /** The first FSST symbols that spell the value. */
  symbols?: string[];
  /** The smallest stretch of the file that holds it. */
  bytes?: ByteRange;
}

export type EncodingDetail =
  /** `needed[n]` counts the values that need n bits. */
  | { kind: 'bitWidths'; of: string; bits: number; width: number; needed: number[] }
  | { kind: 'runs'; of: string; count: number; runs: { text: string | null; length: number }[] }
  | { kind: 'dictionary'; count: number; items: { key: number; text: string | null; uses: number }[] }
  | { kind: 'symbols'; enabled: boolean; escapes: number; symbols: { code: number; text: string; uses: number }[] }
  /** What each level means, by its number. */
  | { kind: 'levels'; repetition: string[]; definition: string[] }
  | { kind: 'offsets'; of: 'items' | 'bytes'; nullAdjustment?: number }
  | { kind: 'compression'; codec: 'lz4' | 'zstd'; storedBytes: number; plainBytes: number }
  /** How many different bytes each stream holds, from the lowest byte of the values. */
  | { kind: 'byteStreams'; distinct: number[] };

export interface Chunks {
  /** Each has an entry for each chunk, and then the end. */
  byteStarts: Float64Array;
  rowStarts: Float64Array;
  valueStarts: Float64Array;
  /** The one that the content is from. */
  current: number;
}

export interface PageContent {
  rows: RowRange;
  entries: Entry[];
  /** Set where the rows have more entries than are listed. */
  isCut: boolean;
  spans: Span[];
  details: EncodingDetail[];
  chunks?: Chunks;
}

export interface PageFocus {
  row?: number;
  /** Of a mini-block page. By default the one in which the row starts. */
  chunk?: number;
}

export const MAX_ENTRIES = 400;
const WINDOW_ROWS = 64;
const WINDOW_BYTES = 2 ** 20;

/** The rows around `row` that are shown together. Large rows come fewer at a time. */
export function windowAround(row: number, page: { rows: number; bytes: number }): RowRange {
  const fitting = 2 ** Math.floor(Math.log2((WINDOW_BYTES * page.rows) / Math.max(1, page.bytes)));
  const size = Math.max(1, Math.min(WINDOW_ROWS, fitting));
  const start = row - (row % size);
  return { start, end: Math.min(page.rows, start + size) };
}
