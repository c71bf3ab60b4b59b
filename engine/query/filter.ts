import type { LanceField } from '../arrow/field.ts';
import { bindText } from './expression/bind.ts';
import { type Column, columnsOf, type Expression } from './expression/expression.ts';
import { findMistake, type Mistake } from './sql/mistake.ts';

/** A condition on rows, checked against a table's fields. */
export interface Filter {
  text: string;
  condition: Expression;
  /** All that it reads. */
  columns: Column[];
}

export async function compileFilter(fields: readonly LanceField[], text: string): Promise<Filter> {
  const condition = await bindText(fields, text, 'condition');
  return { text, condition, columns: [...columnsOf(condition)] };
}

export function checkFilter(fields: readonly LanceField[], text: string): Promise<Mistake | undefined> {
  return findMistake(compileFilter(fields, text));
}
