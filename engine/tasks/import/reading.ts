import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { invalid, LanceError } from '../../errors.ts';
import type { InputFile } from './input-file.ts';
import { ImportError, type ImportOptions, type ImportQuestion, mergeOptions } from './options.ts';

export interface FileBatch {
  columns: ArrayData[];
  length: number;
}

/** What the reader of each format gives. Its batches can be read once. */
export interface FileTable {
  fields: LanceField[];
  metadata?: Record<string, string>;
  totalRows?: number;
  batches: AsyncIterable<FileBatch>;
}

/** A label, and the options that it changes. */
export type Choice = [label: string, change: ImportOptions];

const QUOTED_LENGTH = 40;
const MAX_COLUMNS = 20_000;
/** A longer record is taken for a quote or a bracket that never closes. */
export const MAX_RECORD_LENGTH = 2 ** 26;
const RESERVED = /^_(rowid|rowaddr|rowoffset|row_(created|last_updated)_at_version)$/;

/** One reading of one file: its options, and what the reader has to tell or ask the user. */
export class Reading {
  /** What was detected where the options were silent. */
  readonly detected: ImportOptions = {};
  readonly notes: ImportQuestion[] = [];
  readonly #questions = new Map<string, ImportQuestion>();

  constructor(
    readonly file: InputFile,
    readonly options: ImportOptions,
    /** The columns of a table that the rows will join. They give their types to columns of the same name. */
    readonly like: readonly LanceField[] = [],
    readonly isPreview = false,
  ) {}

  get questions(): ImportQuestion[] {
    return [...this.#questions.values()];
  }

  likeColumn(name: string): LanceField | undefined {
    return this.like.find((field) => field.name === storedName(name));
  }

  checkColumnCount(count: number): void {
    if (count <= MAX_COLUMNS) return;
    const message = `The file has over ${MAX_COLUMNS.toLocaleString('en')} columns. Check its separator, or give it one record for each row.`;
    throw new LanceError('limit', message, { file: this.file.name });
  }

  /** Stops an import. A preview keeps the first question on each topic, and the caller carries on as best it can. */
  ask(topic: string, message: string, choices: Choice[]): void {
    if (!this.isPreview) throw this.stop(message, choices);
    if (!this.#questions.has(topic)) this.#questions.set(topic, this.#question(message, choices));
  }

  /** For a question that even a preview cannot read past. */
  stop(message: string, choices: Choice[]): ImportError {
    return new ImportError(this.#question(message, choices), { file: this.file.name });
  }

  /** Says what was assumed, and how to have it otherwise. */
  note(message: string, choices: Choice[] = []): void {
    const isNew = !this.notes.some((note) => note.message === message);
    if (isNew) this.notes.push(this.#question(message, choices));
  }

  invalid(message: string, cause?: unknown): LanceError {
    return invalid(message, { file: this.file.name, cause });
  }

  #question(message: string, choices: Choice[]): ImportQuestion {
    const answers = choices.map(([label, change]) => ({ label, options: mergeOptions(this.options, change) }));
    return { message, answers };
  }
}

/** A piece of the file inside a message. */
export function quoted(text: string): string {
  return `“${text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH).toWellFormed()}…` : text}”`;
}

export function rowName(row: number): string {
  return `Row ${row.toLocaleString('en')}`;
}

/** Lance allows no dot in the name of a column, and keeps a few names for itself. */
export function storedName(name: string): string {
  return RESERVED.test(name) ? `${name}_` : name.replace(/[.`]/g, '_') || 'column';
}

/** Numbers the repeats of a name. */
export function distinctNames(names: string[]): string[] {
  const [all, used] = [new Set(names), new Set<string>()];
  return names.map((name) => {
    let distinct = name;
    for (let n = 2; used.has(distinct) || (distinct !== name && all.has(distinct)); n++) distinct = `${name}_${n}`;
    used.add(distinct);
    return distinct;
  });
}
