import type { RowRange } from '../../engine/arrow/array-data.ts';
import type { PlainError } from '../error-transfer.ts';

/** As much of a value as one line can show. Its size is bounded, however large the value is. */
export type Cell =
  /** `text` is a string, `code` is JSON or hex, and `plain` is a boolean or a time. */
  | { kind: 'null' | 'number' | 'text' | 'code' | 'plain'; text: string }
  /** A value that would pass for something else, or for nothing: NaN, infinities, -0, blank strings. */
  | { kind: 'special'; text: string }
  /** `points` run from 0 to 1, and are NaN where the item is not a finite number. */
  | { kind: 'vector'; text: string; points: Float32Array }
  | { kind: 'image'; text: string; thumbnail: Blob }
  | { kind: 'error'; text: string; error: PlainError };

/** Live rows of the table: a run of them, or offsets in any order. */
export type Rows = RowRange | number[];

export interface BlockRequest {
  id: number;
  column: string;
  rows: Rows;
}

export interface Block {
  id: number;
  cells: Cell[];
}
