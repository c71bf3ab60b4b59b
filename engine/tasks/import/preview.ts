import type { LanceField } from '../../arrow/field.ts';
import type { StoreOptions } from '../../io/store.ts';
import type { StoreAccess } from '../../io/store-access.ts';
import { SHOWN_ROWS } from './cells/column-plan.ts';
import { type ImportSource, InputFile } from './input-file.ts';
import { ImportError, type ImportOptions, type ImportQuestion } from './options.ts';
import { damaged, readTable } from './read-table.ts';
import { Reading } from './reading.ts';
import { textsOf } from './retype.ts';

export interface PreviewColumn {
  /** The key for `ImportOptions.columns`. */
  nameInFile: string;
  field: LanceField;
  /** The first values, as they will be stored. Long ones are cut. */
  values: (string | null)[];
  /** Set if they are all lists of this many numbers, so that the column could be a vector. */
  vectorSize?: number;
}

export interface ImportPreview {
  /** The format, encoding, separator and header row that were used. */
  detected: ImportOptions;
  columns: PreviewColumn[];
  /** Known for Parquet, and for a file that the preview read to its end. */
  totalRows?: number;
  /** An import fails until these are answered. */
  questions: ImportQuestion[];
  /** What was assumed. */
  notes: ImportQuestion[];
}

export interface ReadOptions extends ImportOptions, StoreOptions {
  /** For a file that is named by a URL. */
  access?: StoreAccess;
}

const SHOWN_LENGTH = 200;
const VECTOR = /^\[[-+\d.eE,\s]+\]$/;
/** Enough for a vector of several thousand numbers. */
const VECTOR_LENGTH = 2 ** 17;

function vectorSize(texts: (string | null)[]): number | undefined {
  const sizes = new Set(
    texts.filter((text) => text !== null).map((text) => (VECTOR.test(text) ? text.split(',').length : 0)),
  );
  const [size] = sizes;
  return sizes.size === 1 && size > 1 ? size : undefined;
}

/** `like` gives the columns of a table that the rows will be appended to. */
export async function previewFile(
  source: ImportSource,
  given: ReadOptions = {},
  like?: readonly LanceField[],
): Promise<ImportPreview> {
  const { signal, access, ...options } = given;
  const reading = new Reading(await InputFile.open(source, { ...access, signal }), options, like, true);
  const preview: ImportPreview = { detected: reading.detected, columns: [], questions: [], notes: reading.notes };
  try {
    const { fields, namesInFile, batches, totalRows } = await readTable(reading);
    preview.columns = fields.map((field, i) => ({ nameInFile: namesInFile[i], field, values: [] }));
    preview.totalRows = totalRows;
    let rows = 0;
    let isWhole = true;
    for await (const { columns, length } of batches) {
      const shown = Math.min(length, Math.max(0, SHOWN_ROWS - rows));
      preview.columns.forEach((column, i) => {
        if (rows === 0)
          column.vectorSize = vectorSize(textsOf(column.field, columns[i], Math.min(length, 5), VECTOR_LENGTH));
        const texts = textsOf(column.field, columns[i], shown, SHOWN_LENGTH);
        column.values.push(
          ...texts.map((text) => (text && text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text)),
        );
      });
      rows += length;
      isWhole = rows < SHOWN_ROWS || (totalRows === undefined && reading.file.size < 2 ** 20 && rows < 2 ** 20);
      if (!isWhole) break;
    }
    if (isWhole) preview.totalRows = rows;
  } catch (error) {
    if (!(error instanceof ImportError)) throw damaged(reading, error);
    if (reading.questions.length === 0) preview.questions.push({ message: error.message, answers: error.answers });
  }
  preview.questions.push(...reading.questions);
  return preview;
}
