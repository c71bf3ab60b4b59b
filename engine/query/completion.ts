// What a box for expressions can offer while someone types.
import type { LanceField } from '../arrow/field.ts';
import { nameOf, SQL_FUNCTIONS } from './functions/index.ts';
import { columnSql } from './sql/write.ts';

export const FUNCTIONS = SQL_FUNCTIONS.map((entry) => ({ name: nameOf(entry), usage: entry.usage }));

export const KEYWORDS = [
  ...['AND', 'OR', 'NOT', 'IS NULL', 'IS NOT NULL', 'IN', 'BETWEEN', 'LIKE', 'ILIKE', 'TRUE', 'FALSE'],
  ...['CAST', 'TRY_CAST', 'AS', 'DATE', 'TIMESTAMP'],
];

export interface ColumnName {
  sql: string;
  path: string[];
  field: LanceField;
}

/** The columns, each followed by its members. */
export function columnNames(fields: readonly LanceField[], parent: string[] = []): ColumnName[] {
  return fields.flatMap((field) => {
    const path = [...parent, field.name];
    const members = field.type.kind === 'struct' ? columnNames(field.children, path) : [];
    return [{ sql: columnSql(path), path, field }, ...members];
  });
}
