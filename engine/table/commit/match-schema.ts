// Compares the columns of new data with those of a table.
import type { LanceField } from '../../arrow/field.ts';
import { invalid } from '../../errors.ts';
import { withStoredJson } from '../../file/write/jsonb-encode.ts';
import type { Snapshot } from '../snapshot.ts';
import { conflict } from './write-errors.ts';

/** A type in words. Equal words mean equal buffers; the name of a list's item does not matter. */
function typeText({ type, logicalType, children }: LanceField): string {
  if (type.kind === 'struct') {
    return `struct<${children.map((child) => `${JSON.stringify(child.name)}: ${typeText(child)}`).join(', ')}>`;
  }
  if (type.kind === 'map') return `map<${children[0].children.map(typeText).join(', ')}>`;
  if (type.kind === 'list') return `${type.large ? 'large_list' : 'list'}<${typeText(children[0])}>`;
  if (type.kind === 'fixedList') return `fixed_size_list<${typeText(children[0])}, ${type.size}>`;
  return logicalType === 'blob' ? 'large_binary' : logicalType;
}

export function checkSameType(given: LanceField, wanted: LanceField): void {
  if (typeText(given) === typeText(wanted)) return;
  throw invalid(`"${wanted.name}" is ${typeText(wanted)}, but the data is ${typeText(given)}. Cast it first.`);
}

const RESERVED_NAMES = ['_rowid', '_rowaddr', '_rowoffset', '_row_created_at_version', '_row_last_updated_at_version'];

/** Lance refuses these names, or could not read the table afterwards. */
export function checkColumnNames(fields: readonly LanceField[]): void {
  if (fields.length === 0) throw invalid('The data has no columns. Give it at least one.');
  for (const { name } of fields) {
    if (name === '') throw invalid('A column has no name. Give it one.');
    if (name.includes('.')) throw invalid(`The name "${name}" has a dot, which Lance keeps for paths. Rename it.`);
    if (RESERVED_NAMES.includes(name)) throw invalid(`Lance keeps the name "${name}" for itself. Rename the column.`);
  }
  checkDistinct(fields);
}

function checkDistinct(fields: readonly LanceField[]): void {
  const names = new Set<string>();
  for (const { name, children } of fields) {
    if (names.has(name)) throw invalid(`The name "${name}" is taken by another column. Choose a different one.`);
    names.add(name);
    checkDistinct(children);
  }
}

/** The table's fields that the data has, each with its position in the data. Nullable ones may be left out. */
export function matchColumns(given: readonly LanceField[], table: readonly LanceField[]) {
  checkColumnNames(given);
  const positions = new Map(given.map(({ name }, position) => [name, position]));
  const known = new Set(table.map(({ name }) => name));
  const extra = given.find(({ name }) => !known.has(name));
  if (extra) throw invalid(`The table has no column "${extra.name}". Leave it out, add it first, or overwrite.`);
  return table.flatMap((field) => {
    const position = positions.get(field.name);
    if (position === undefined && field.nullable) return [];
    if (position === undefined) throw invalid(`The data lacks "${field.name}", which cannot be null. Add it.`);
    checkSameType(withStoredJson(given[position], field), field);
    return [{ field, position }];
  });
}

const identityOf = (field: LanceField): unknown[] => [
  field.id,
  field.name,
  field.logicalType,
  field.nullable,
  field.children.map(identityOf),
];

/** Files written with `written` mean the same in a later version, which may have gained nullable columns. */
export function checkSchemaStillFits(written: readonly LanceField[], newest: Snapshot): void {
  const keyOf = (field: LanceField) => JSON.stringify(identityOf(field));
  const [before, now] = [written, newest.manifest.declaredFields].map((fields) => new Set(fields.map(keyOf)));
  const changed =
    written.find((field) => !now.has(keyOf(field))) ??
    newest.manifest.declaredFields.find((field) => !field.nullable && !before.has(keyOf(field)));
  if (changed) throw conflict(`Another writer changed the column "${changed.name}" by version ${newest.version}.`);
}
