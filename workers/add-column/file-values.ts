// One column of an imported file, as values for the add-column task.
import type { ArrayData } from '../../engine/arrow/array-data.ts';
import type { LanceField } from '../../engine/arrow/field.ts';
import { invalid } from '../../engine/errors.ts';
import { InputFile } from '../../engine/tasks/import/input-file.ts';
import type { ImportOptions } from '../../engine/tasks/import/options.ts';
import { readTable } from '../../engine/tasks/import/read-table.ts';
import { quoted, Reading } from '../../engine/tasks/import/reading.ts';
import { textsOf } from '../../engine/tasks/import/retype.ts';
import type { Values } from './in-parts.ts';

export interface FileColumn {
  /** As the file names it, and so does `idColumn`. */
  source: string;
  name: string;
  /** Stores bytes apart from the rows, so that each value is read on its own. */
  asBlob?: boolean;
  /** The column with row ids. Without it the values go by position, from `rowStart` on. */
  idColumn?: string;
  rowStart?: number;
}

function rowIdsIn(field: LanceField, data: ArrayData, before: number): bigint[] {
  return textsOf(field, data, data.length).map((text, i) => {
    if (text !== null && /^\d+$/.test(text)) return BigInt(text);
    const found = text === null ? 'no row id' : `the row id ${quoted(text)}`;
    throw invalid(`Record ${before + i + 1} of the file has ${found}. Give the whole numbers of the column _rowid.`);
  });
}

function asBlob(field: LanceField): LanceField {
  if (field.type.kind !== 'binary') throw invalid('Only bytes can be stored as blobs. Choose a binary column.');
  const metadata = { ...field.metadata, 'lance-encoding:blob': 'true' };
  return { ...field, type: { kind: 'binary', large: true }, logicalType: 'large_binary', metadata };
}

/** `room` is how many values fit by position. */
export async function readColumn(
  file: File,
  options: ImportOptions,
  choice: FileColumn,
  room: number,
  signal: AbortSignal,
) {
  const reading = new Reading(await InputFile.open(file, { signal }), options);
  const table = await readTable(reading);
  const indexOf = (name: string) => {
    if (table.namesInFile.includes(name)) return table.namesInFile.indexOf(name);
    throw invalid(`${file.name} has no column ${quoted(name)}. Choose another.`);
  };
  const valueIndex = indexOf(choice.source);
  const idIndex = choice.idColumn === undefined ? undefined : indexOf(choice.idColumn);
  // Rows that the file leaves out become null, whatever it says of its own.
  const field = { ...table.fields[valueIndex], name: choice.name, nullable: true };

  async function* batches(): AsyncGenerator<Values> {
    let records = 0;
    for await (const { columns, length } of table.batches) {
      if (idIndex === undefined && records + length > room) {
        throw invalid(
          `${file.name} has more values than the ${room} rows that they could go to. Shorten it, or start at an earlier row.`,
        );
      }
      const rowIds = idIndex === undefined ? undefined : rowIdsIn(table.fields[idIndex], columns[idIndex], records);
      records += length;
      yield { values: columns[valueIndex], rowIds };
    }
  }
  return { field: choice.asBlob ? asBlob(field) : field, batches: batches(), notes: reading.notes };
}
