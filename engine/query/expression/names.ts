import type { LanceField } from '../../arrow/field.ts';
import { SYSTEM_COLUMNS } from '../../table/lineage/system-columns.ts';
import { type ProjectedColumn, projectPath } from '../../table/projection.ts';
import { excerpt, mistakeAt } from '../sql/mistake.ts';
import type { Syntax } from '../sql/syntax.ts';
import { columnSql } from '../sql/write.ts';
import type { Column } from './expression.ts';

/** How many pairs of neighbouring letters two names share, as a part of all. */
function likeness(a: string, b: string): number {
  const [x, y] = [a, b].map((name) => ` ${name.slice(0, 100).toLowerCase()} `);
  let shared = 0;
  for (let i = 0; i + 1 < x.length; i++) if (y.includes(x.slice(i, i + 2))) shared++;
  return shared / (Math.max(x.length, y.length) - 1);
}

export function closestName(name: string, known: readonly string[]): string | undefined {
  const ranked = known.map((other) => ({ other, score: likeness(name, other) })).sort((a, b) => b.score - a.score);
  return ranked[0]?.score >= 0.4 ? ranked[0].other : undefined;
}

function unknown(syntax: Syntax & { name: string }, what: string, fields: readonly LanceField[], otherwise: string) {
  const close = closestName(
    syntax.name,
    fields.map(({ name }) => name),
  );
  const cure = close === undefined ? otherwise : `Did you mean ${columnSql([close])}?`;
  return mistakeAt(syntax, `There is no ${what} "${excerpt(syntax.name)}". ${cure}`);
}

export function memberIndex(syntax: Syntax & { name: string }, struct: LanceField): number {
  if (struct.type.kind !== 'struct')
    throw mistakeAt(syntax, `Only a struct has members, and this is a ${struct.logicalType}. Lists take [1].`);
  const index = struct.children.findIndex(({ name }) => name === syntax.name);
  if (index >= 0) return index;
  const names = struct.children.slice(0, 10).map(({ name }) => name);
  throw unknown(syntax, 'member', struct.children, `Choose from: ${names.join(', ')}.`);
}

/** Finds columns, and gives the same object for the same one. */
export class ColumnFinder {
  private readonly found = new Map<string, Column>();
  private readonly fields: LanceField[];

  constructor(fields: readonly LanceField[]) {
    this.fields = [...fields, ...SYSTEM_COLUMNS];
  }

  /** A bare name may differ in case, unless another column has exactly that name. */
  top(syntax: Syntax & { kind: 'name' }): Column {
    const lower = (name: string) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    const field =
      this.fields.find(({ name }) => name === syntax.name) ??
      this.fields.find(({ name }) => !syntax.quoted && lower(name) === lower(syntax.name));
    if (field) return this.at([field.name]);
    throw unknown(syntax, 'column', this.fields, "If it is text, put it in 'single quotes'.");
  }

  at(path: string[]): Column {
    const key = JSON.stringify(path);
    const column = this.found.get(key) ?? { ...(projectPath(this.fields, path) as ProjectedColumn), path };
    this.found.set(key, column);
    return column;
  }
}
