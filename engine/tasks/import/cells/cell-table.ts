// From the cells of a CSV or JSON file to a table: the types come from its start, and must then hold to its end.
import type { ArrayData } from '../../../arrow/array-data.ts';
import { columnOptions } from '../options.ts';
import { type Choice, type FileBatch, type FileTable, quoted, type Reading, rowName } from '../reading.ts';
import { buildArray, Misfit } from './build-array.ts';
import { type Cell, type CellBatch, cellText } from './cell.ts';
import { ColumnPlan, forColumn, type PlannedColumn } from './column-plan.ts';
import { describeType } from './field-of-type.ts';
import { candidatesFor } from './profile.ts';

/** Each call reads the file from its start. */
export type CellReader = (keepDigits: boolean) => AsyncIterable<CellBatch>;

const SAMPLE_BATCHES = 3;
const SCAN_ALL: Choice = ['Read the whole file to choose the types', { scanAll: true }];

function misfitChoices(reading: Reading, { field, styleOf }: PlannedColumn, misfit: Misfit): Choice[] {
  const { name, type } = field;
  const text = cellText(misfit.cell).trim();
  const { isChosen, nullValues = [] } = styleOf(field);
  const isFree = !reading.likeColumn(name);
  const mayFit = !isChosen || candidatesFor({}, field.logicalType).some(({ fits }) => fits(text));
  const choices: Choice[] = mayFit && !reading.options.scanAll ? [SCAN_ALL] : [];
  const wider = type.kind === 'int' ? 'double' : type.kind === 'date' ? 'timestamp:us:-' : undefined;
  if (isFree && wider && candidatesFor({}).some((each) => each.type === wider && each.fits(text))) {
    choices.push([`Store it as ${wider === 'double' ? 'float64' : 'a timestamp'}`, forColumn(name, { type: wider })]);
  }
  if (isFree) choices.push(['Store the column as text', forColumn(name, { type: 'string' })]);
  if (misfit.field === field && text.length < 100) {
    const kept = columnOptions(reading.options, name).nullValues ?? nullValues;
    choices.push([`Read ${quoted(text)} as no value`, forColumn(name, { nullValues: [...kept, text] })]);
  }
  return choices;
}

export function buildColumn(
  reading: Reading,
  column: PlannedColumn,
  cells: Cell[],
  rowAt: (index: number) => number,
): ArrayData {
  const { field, styleOf } = column;
  try {
    return buildArray(field, cells, styleOf);
  } catch (misfit) {
    if (!(misfit instanceof Misfit)) throw misfit;
    const place = `${rowName(rowAt(misfit.index))} has ${quoted(cellText(misfit.cell))} in ${quoted(field.name)}`;
    const choices = misfitChoices(reading, column, misfit);
    const cure = choices.length > 0 ? 'Choose how to read it, or correct the file.' : 'Correct the file.';
    throw reading.stop(`${place}, which is not ${describeType(misfit.field)}. ${cure}`, choices);
  }
}

async function planColumns(reading: Reading, read: CellReader, isJson: boolean): Promise<PlannedColumn[]> {
  const plans = new Map<string, ColumnPlan>();
  let batches = 0;
  for await (const { columns, rows } of read(true)) {
    for (const [name, cells] of columns) {
      const plan = plans.get(name) ?? new ColumnPlan(reading, name, isJson);
      plans.set(name, plan);
      plan.add(cells, rows);
    }
    reading.checkColumnCount(plans.size);
    if (rows.length > 0 && ++batches >= SAMPLE_BATCHES && !reading.options.scanAll) break;
  }
  if (plans.size === 0) throw reading.invalid('The file has no columns. Export it again.');
  const evidence = [...plans.values()].map((plan) => plan.evidence);
  return [...plans.values()].map((plan) => plan.settle(evidence));
}

export async function cellTable(reading: Reading, read: CellReader, isJson: boolean): Promise<FileTable> {
  const planned = await planColumns(reading, read, isJson);
  const names = new Set(planned.map(({ field }) => field.name));

  async function* batches(): AsyncGenerator<FileBatch> {
    for await (const { columns, rows } of read(planned.some(({ needsDigits }) => needsDigits))) {
      for (const [name, cells] of columns) {
        if (names.has(name)) continue;
        const row = rowName(rows[cells.findIndex((cell) => cell !== undefined)]);
        throw reading.stop(`${row} has a member, ${quoted(name)}, that no row near the start has.`, [SCAN_ALL]);
      }
      const cellsOf = ({ field }: PlannedColumn) => columns.get(field.name) ?? rows.map(() => null);
      const built = planned.map((column) => buildColumn(reading, column, cellsOf(column), (index) => rows[index]));
      if (rows.length > 0) yield { columns: built, length: rows.length };
    }
  }
  return { fields: planned.map(({ field }) => field), batches: batches() };
}
