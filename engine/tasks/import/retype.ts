// Gives columns of a Parquet or Arrow file another type, by way of their exact text.
import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { valueAt } from '../../arrow/text/value.ts';
import { valueText } from '../../arrow/text/value-text.ts';
import { buildColumn } from './cells/cell-table.ts';
import { chosenField } from './cells/field-of-type.ts';
import { columnOptions } from './options.ts';
import type { FileBatch, FileTable, Reading } from './reading.ts';

export function textsOf(field: LanceField, data: ArrayData, rows: number, maxLength?: number): (string | null)[] {
  return Array.from({ length: rows }, (_, row) => {
    const value = valueAt(field, data, row);
    return value && valueText(value, maxLength);
  });
}

/** Large and small strings and lists have the same buffers here. */
function shapeOf({ logicalType, type, children }: LanceField): string {
  const members = children.map((child) => (type.kind === 'struct' ? child.name : '') + shapeOf(child));
  return JSON.stringify([logicalType.replace(/^large_/, ''), members]);
}

export function retype(reading: Reading, table: FileTable): FileTable {
  const fields = table.fields.map((field) => {
    const { type = field.logicalType } = columnOptions(reading.options, field.name);
    const wanted = type === field.logicalType ? reading.likeColumn(field.name) : chosenField(field.name, type);
    return wanted ? { ...wanted, name: field.name } : field;
  });
  const isSame = fields.map((field, i) => shapeOf(field) === shapeOf(table.fields[i]));

  async function* batches(): AsyncGenerator<FileBatch> {
    let firstRow = 1;
    for await (const { columns, length } of table.batches) {
      const converted = fields.map((field, i) => {
        if (isSame[i]) return columns[i];
        const own = { ...columnOptions(reading.options, field.name), isChosen: true };
        const styleOf = (each: LanceField) => (each === field ? own : { isChosen: true });
        const texts = textsOf(table.fields[i], columns[i], length);
        return buildColumn(reading, { field, styleOf, needsDigits: true }, texts, (index) => firstRow + index);
      });
      firstRow += length;
      yield { columns: converted, length };
    }
  }
  return { ...table, fields, batches: batches() };
}
