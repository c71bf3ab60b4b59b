import type { ReactNode } from 'react';
import type { LanceField } from '../../engine/arrow/field.ts';

/** The rows that the grid shows. A filter, a sort or a search gives it another one than the table's own. */
export interface RowSource {
  /** While it stays the same, rows may be added at the end, but those already there do not change. */
  key: string;
  rowCount: number;
  /** Whether more rows may still be found. */
  growing?: boolean;
  /** The table offsets of the rows from `start` up to `end`. Absent when they are the same numbers. */
  tableOffsets?(start: number, end: number, signal: AbortSignal): Promise<ArrayLike<number>>;
  /** Columns that are not in the table, such as a distance. They come first. */
  extraColumns?: ExtraColumn[];
  sortedBy?: { column: string; descending: boolean };
  /** Shown while there are no rows, in place of "No rows match". */
  whyNone?: ReactNode;
}

export interface ExtraColumn {
  field: LanceField;
  texts(start: number, end: number, signal: AbortSignal): Promise<(string | null)[]>;
}
