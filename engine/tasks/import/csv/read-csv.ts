import type { Cell, CellBatch } from '../cells/cell.ts';
import { cellTable } from '../cells/cell-table.ts';
import { readText } from '../read-text.ts';
import { type Choice, type FileTable, quoted, type Reading, rowName } from '../reading.ts';
import { findLayout, isBlank, type Layout } from './layout.ts';
import { readRecords } from './records.ts';

const SAMPLE_LENGTH = 2 ** 17;
const MAX_SAMPLE_LENGTH = 2 ** 24;
const TOTAL = /^(grand |sub)?(totals?|sum|summe|gesamt|totale|totaal|合计|合計|итого):?$/i;

/** Whether a record with too few or too many values is to be imported. */
function keepsUneven(reading: Reading, record: string[], row: number, width: number): boolean {
  const { unevenRows } = reading.options;
  const isShort = record.length < width;
  if (!isShort && isBlank(record.slice(width))) return true;
  if (unevenRows === 'skip' || (isShort && unevenRows === 'fill')) return unevenRows === 'fill';
  const choices: Choice[] = [
    ['Leave out this row', { rows: { [row]: 'skip' } }],
    ['Leave out every such row', { unevenRows: 'skip' }],
  ];
  if (isShort) choices.unshift(['Fill short rows with no values', { unevenRows: 'fill' }]);
  const count = `${record.length} ${record.length === 1 ? 'value' : 'values'}`;
  const message = `${rowName(row)} has ${count} where the header has ${width}: ${quoted(record.join(', '))}.`;
  reading.ask('uneven', `${message} Choose how to read it, or correct the file.`, choices);
  return isShort;
}

function toBatch({ names, trim }: Layout, records: string[][], rows: number[]): CellBatch {
  const cellsOf = (column: number) =>
    records.map((record): Cell => {
      const text = record[column];
      if (!text) return null;
      return trim ? text.trim() || null : text.charCodeAt(0) <= 32 && text.trim() === '' ? null : text;
    });
  return { columns: new Map(names.map((name, column) => [name, cellsOf(column)])), rows };
}

async function* readCells(reading: Reading, layout: Layout): AsyncGenerator<CellBatch> {
  const { rows: decided = {} } = reading.options;
  const width = layout.names.length;
  // A row that says "Total" is held back until it is known whether it is the last.
  let records: string[][] = [];
  let rows: number[] = [];
  const totalIn = (record: string[] = []) => record.slice(0, 2).find((cell) => TOTAL.test(cell.trim()));
  for await (const piece of readRecords(reading, layout)) {
    piece.records.forEach((record, index) => {
      const row = piece.firstRow + index;
      if (row < layout.firstRow || decided[row] === 'skip' || isBlank(record)) return;
      if (record.length !== width && !keepsUneven(reading, record, row, width)) return;
      records.push(record);
      rows.push(row);
    });
    const held = totalIn(records.at(-1)) ? 1 : 0;
    const ready = toBatch(layout, records.slice(0, records.length - held), rows.slice(0, rows.length - held));
    [records, rows] = [records.slice(ready.rows.length), rows.slice(ready.rows.length)];
    yield ready;
  }
  const [row] = rows;
  if (row === undefined) return;
  if (!decided[row]) {
    reading.ask(
      'total',
      `The last row, ${row.toLocaleString('en')}, says ${quoted(totalIn(records[0]) ?? '')}. Is it data?`,
      [
        ['Leave it out', { rows: { [row]: 'skip' } }],
        ['Keep it', { rows: { [row]: 'keep' } }],
      ],
    );
  }
  yield toBatch(layout, records, rows);
}

export async function readCsv(reading: Reading): Promise<FileTable> {
  let [start, isWhole] = ['', true];
  for await (const text of readText(reading)) {
    start += text;
    isWhole = start.length < SAMPLE_LENGTH || (start.length < MAX_SAMPLE_LENGTH && start.split(/[\r\n]/, 9).length < 9);
    if (!isWhole) break;
  }
  const layout = findLayout(reading, start, isWhole);
  return cellTable(reading, () => readCells(reading, layout), false);
}
