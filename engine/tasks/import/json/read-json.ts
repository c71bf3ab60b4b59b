import { type Cell, type CellBatch, isObject } from '../cells/cell.ts';
import { cellTable } from '../cells/cell-table.ts';
import { parseJson } from '../cells/parse-json.ts';
import { readText } from '../read-text.ts';
import { type Choice, type FileTable, MAX_RECORD_LENGTH, quoted, type Reading } from '../reading.ts';
import { type JsonRecord, NotJson, RecordSplitter } from './record-splitter.ts';

/** A first object that is longer than this holds the records, and is not one of them. */
const WRAPPER_LENGTH = 2 ** 23;

function notJson(reading: Reading, error: unknown, line = 1): unknown {
  const fault = error instanceof SyntaxError ? new NotJson(error.message, line) : error;
  if (!(fault instanceof NotJson)) return error;
  return reading.invalid(
    `The JSON from line ${fault.line.toLocaleString('en')} on is not valid: ${fault.problem}. Correct the file.`,
  );
}

/** Asks which member holds the records, if the file is one object with arrays of records in it. */
async function findRecordsKey(reading: Reading): Promise<string> {
  const splitter = new RecordSplitter();
  let [start, count] = ['', 0];
  for await (const text of readText(reading)) {
    start += text;
    count += splitter.push(text).length;
    if (count > 1 || start.trimStart().startsWith('[')) return '';
    if (start.length > WRAPPER_LENGTH) break;
  }
  const members = new RecordSplitter('');
  members.push(start);
  const keys = members.arrayKeys.filter((key) => {
    try {
      return new RecordSplitter(key).push(start).length > 0;
    } catch {
      return false;
    }
  });
  if (keys.length === 0) return '';
  const choices = keys.map((recordsKey): Choice => [quoted(recordsKey), { recordsKey }]);
  const whole: Choice = ['The whole file is one row', { recordsKey: '' }];
  if (keys.length > 1)
    reading.ask('records', 'The file is one object. Which of its members holds the rows?', [...choices, whole]);
  else
    reading.note(`The rows are taken from the member ${quoted(keys[0])}. The rest of the file is left out.`, [whole]);
  return keys[0];
}

function toBatch(reading: Reading, records: JsonRecord[], firstRow: number, keepDigits: boolean): CellBatch {
  const columns = new Map<string, Cell[]>();
  records.forEach(({ text, line }, index) => {
    let record: Cell;
    try {
      record = parseJson(text, keepDigits);
    } catch (error) {
      throw notJson(reading, error, line);
    }
    const members = isObject(record)
      ? record
      : Object.fromEntries((record as Cell[]).map((cell, at) => [`column_${at + 1}`, cell]));
    for (const name of Object.keys(members)) {
      let cells = columns.get(name);
      if (!cells) {
        reading.checkColumnCount(columns.size + 1);
        cells = new Array<Cell>(records.length).fill(undefined);
        columns.set(name, cells);
      }
      cells[index] = members[name];
    }
  });
  return { columns, rows: records.map((_, index) => firstRow + index) };
}

async function* readCells(reading: Reading, key: string, keepDigits: boolean): AsyncGenerator<CellBatch> {
  const splitter = new RecordSplitter(key || undefined);
  let firstRow = 1;
  try {
    for await (const text of readText(reading)) {
      const records = splitter.push(text);
      if (splitter.heldLength > MAX_RECORD_LENGTH)
        throw new NotJson('a bracket or a quote is never closed', splitter.line);
      yield toBatch(reading, records, firstRow, keepDigits);
      firstRow += records.length;
    }
    yield toBatch(reading, splitter.push('', true), firstRow, keepDigits);
  } catch (error) {
    throw notJson(reading, error);
  }
}

export async function readJson(reading: Reading): Promise<FileTable> {
  const key: string =
    reading.options.recordsKey ??
    (await findRecordsKey(reading).catch((error) => Promise.reject(notJson(reading, error))));
  reading.detected.recordsKey = key;
  return cellTable(reading, (keepDigits) => readCells(reading, key, keepDigits), true);
}
