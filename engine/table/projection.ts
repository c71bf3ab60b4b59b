// From the column names that a caller gives to the fields that must be read.
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { bothValid } from '../arrow/bitmap.ts';
import type { LanceField } from '../arrow/field.ts';
import { invalid } from '../errors.ts';
import { isStoredWhole } from '../file/schema.ts';
import { SYSTEM_COLUMNS } from './lineage/system-columns.ts';

export interface ProjectedColumn {
  /** What the caller gets. */
  field: LanceField;
  /** The top-level field to read, without the members that are not needed. */
  source: LanceField;
  extract(source: ArrayData): ArrayData;
}

const PATH_SEGMENT = /(?:`((?:[^`]|``)+)`|([^.`]+))(?:\.(?!$)|$)/gy;
const MAX_NAMES_SHOWN = 20;

/** Splits `a.b` at its dots. Backticks protect a name that has dots of its own. */
function splitPath(path: string): string[] {
  const segments = [...path.matchAll(PATH_SEGMENT)];
  const isWhole = segments.reduce((length, [text]) => length + text.length, 0) === path.length;
  return isWhole ? segments.map(([, quoted, plain]) => plain ?? quoted.replaceAll('``', '`')) : [path];
}

/** Follows names down through structs; undefined if there is no such field. */
export function projectPath(fields: readonly LanceField[], [name, ...rest]: string[]): ProjectedColumn | undefined {
  const field = fields.find((candidate) => candidate.name === name);
  if (!field || rest.length === 0) return field && { field, source: field, extract: (data) => data };
  const inner = field.type.kind === 'struct' ? projectPath(field.children, rest) : undefined;
  if (!inner) return undefined;
  const source = isStoredWhole(field) ? field : { ...field, children: [inner.source] };
  const index = source.children.findIndex((child) => child.name === rest[0]);
  return {
    field: { ...inner.field, nullable: field.nullable || inner.field.nullable },
    source,
    extract(data) {
      const member = inner.extract(buffered(data).children[index]);
      return { ...member, validity: bothValid(member.validity, data.validity) };
    },
  };
}

/** A name is a top-level column, or a dotted path to a member of a struct, which then keeps the path as its name. */
export function project(fields: readonly LanceField[], names?: readonly string[]): ProjectedColumn[] {
  if (names === undefined) return fields.map((field) => ({ field, source: field, extract: (data) => data }));
  if (!Array.isArray(names) || names.some((name) => typeof name !== 'string') || new Set(names).size < names.length) {
    throw invalid('Give "columns" as an array of names, each at most once.');
  }
  return names.map((name: string) => {
    const path = fields.some((field) => field.name === name) ? [name] : splitPath(name);
    const column = projectPath(fields, path) ?? projectPath(SYSTEM_COLUMNS, path);
    if (column) return path.length > 1 ? { ...column, field: { ...column.field, name } } : column;
    const known = fields
      .slice(0, MAX_NAMES_SHOWN)
      .map((field) => field.name)
      .join(', ');
    throw invalid(
      `There is no column "${name}". Choose from: ${known}${fields.length > MAX_NAMES_SHOWN ? ', …' : '.'}`,
    );
  });
}
