import { type ErrorPlace, LanceError } from '../../errors.ts';

export type ImportFormat = 'csv' | 'json' | 'parquet' | 'arrow';

/** How a column's values are written in the file. */
export interface Spelling {
  /** Setting it also allows separators between thousands. */
  decimalMark?: '.' | ',';
  dateOrder?: 'day-first' | 'month-first';
  /** Texts that mean "no value", beside the empty cell. */
  nullValues?: string[];
}

export interface ColumnOptions extends Spelling {
  /** In Lance's spelling, such as `int32`, `decimal:128:12:2` or `fixed_size_list:float:768`. */
  type?: string;
}

/** Whatever is left out is detected. Rows are numbered from 1, as a spreadsheet would show the file. */
export interface ImportOptions {
  fileFormat?: ImportFormat;
  /** A label that TextDecoder knows, or `mixed` for UTF-8 with stray Windows-1252 bytes. */
  encoding?: string;
  delimiter?: string;
  /** The row with the column names, or 0 if there is none. */
  headerRow?: number;
  /** Removes the spaces around text. */
  trim?: boolean;
  /** Decides on single rows of a CSV file that do not look like data. */
  rows?: Record<number, 'skip' | 'keep'>;
  /** `fill` gives short rows empty values; `skip` leaves out every row that is too short or too long. */
  unevenRows?: 'fill' | 'skip';
  /** The member of a JSON object that holds the records; '' makes the object itself one record. */
  recordsKey?: string;
  /** Reads all of a CSV or JSON file to choose the types, and not only its start. */
  scanAll?: boolean;
  /** By the column's name in the file. */
  columns?: Record<string, ColumnOptions>;
}

export interface ImportAnswer {
  label: string;
  /** All the options to try again with. */
  options: ImportOptions;
}

export interface ImportQuestion {
  message: string;
  answers: ImportAnswer[];
}

/** The file can be read in more than one way, or a value does not fit. Try again with an answer's options. */
export class ImportError extends LanceError {
  readonly answers: ImportAnswer[];

  constructor({ message, answers }: ImportQuestion, place?: ErrorPlace) {
    super('invalid-input', message, place);
    this.answers = answers;
  }
}

export function columnOptions({ columns = {} }: ImportOptions, name: string): ColumnOptions {
  return Object.hasOwn(columns, name) ? columns[name] : {};
}

export function mergeOptions(options: ImportOptions, change: ImportOptions): ImportOptions {
  const columns = Object.entries(change.columns ?? {}).map(([name, column]) => [
    name,
    { ...columnOptions(options, name), ...column },
  ]);
  return {
    ...options,
    ...change,
    ...(change.rows && { rows: { ...options.rows, ...change.rows } }),
    ...(change.columns && { columns: { ...options.columns, ...Object.fromEntries(columns) } }),
  };
}
