import type { LanceField } from '../../engine/arrow/field.ts';

export interface SchemaLine {
  /** The position at each level, which tells apart fields of one name. */
  key: string;
  field: LanceField;
  depth: number;
}

/** The fields that match a search, depth first, each with its ancestors and its descendants. */
export function schemaLines(fields: LanceField[], search: string, parentKey = '', depth = 0): SchemaLine[] {
  return fields.flatMap((field, position) => {
    const key = `${parentKey}.${position}`;
    const matches = field.name.toLowerCase().includes(search.toLowerCase());
    // The plain item of a vector says nothing that the vector's type does not.
    const children = field.children.filter((child) => child.id >= 0 || child.children.length > 0);
    const below = schemaLines(children, matches ? '' : search, key, depth + 1);
    return matches || below.length > 0 ? [{ key, field, depth }, ...below] : [];
  });
}
