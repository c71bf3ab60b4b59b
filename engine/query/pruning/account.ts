// What a filter did not have to read, and why, as plain data for the reads view.

export type SavingKind = 'btree' | 'bitmap' | 'zonemap' | 'constant' | 'dictionary' | 'missing';

/** Rows are physical, so deleted ones count. Two savings may cover the same rows. */
export interface Saving {
  kind: SavingKind;
  column: string;
  index?: string;
  /** Known not to match. */
  skippedRows: number;
  /** Known to pass the conditions on this column. */
  acceptedRows: number;
  why: string;
}

export interface Account {
  /** The rows for which the filter's columns were read. */
  rowsRead: number;
  savings: Saving[];
  /** Why an index was not used, or not for all rows. */
  notes: string[];
}

export const REASONS: Record<SavingKind, string> = {
  btree: 'The B-tree index lists the rows that hold the wanted values.',
  bitmap: 'The bitmap index has a set of rows for each value.',
  zonemap: 'The zone map shows that these rows lie outside the wanted range.',
  constant: 'These pages hold a single value, so one test settles them.',
  dictionary: "The dictionaries of these pages settle them, so their rows' keys were not read.",
  missing: 'These fragments were written before the column was added, so it is null there.',
};

export function addSaving({ savings }: Account, saving: Saving): void {
  const same = savings.find(
    ({ kind, column, index }) => kind === saving.kind && column === saving.column && index === saving.index,
  );
  if (!same) return void savings.push({ ...saving });
  same.skippedRows += saving.skippedRows;
  same.acceptedRows += saving.acceptedRows;
}

export function addNote({ notes }: Account, note: string): void {
  if (!notes.includes(note)) notes.push(note);
}
