export interface Bar {
  label: string;
  count: number;
  /** A filter for exactly these rows, where there is one. */
  filter?: string;
}

/** What a column holds, as plain data. */
export interface Summary {
  /** How many were looked at. */
  rows: number;
  /** Whether that was all of them. */
  exact: boolean;
  nulls: Bar;
  /** The most common values, or a histogram of the values or of something about each. */
  shows: 'top' | 'value' | 'bytes' | 'items' | 'norm' | 'nothing';
  bars: Bar[];
  min?: string;
  max?: string;
  /** NaN and infinities, which have no bar. */
  notFinite: number;
  distinct?: number;
  /** Values that were too many or too long to tell apart. The bars' counts hold, but a bar may be missing. */
  untracked: number;
}
