// A part of a filter that looks at one column, put to values that stand for many rows.
import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { firstIndex } from '../../arrow/ranges.ts';
import { nullArray } from '../../arrow/select.ts';
import { LanceError } from '../../errors.ts';
import type { Pacer } from '../../io/pacer.ts';
import { evaluateInTurns } from '../expression/evaluate.ts';
import type { Column, Expression, Test } from '../expression/expression.ts';
import { constantsOf, passes, TRUE } from '../expression/kernels.ts';
import { type Cell, compareCells } from '../values/cell.ts';

export interface Condition {
  column: Column;
  expression: Expression;
}

/** The least and the greatest of some values; null where that is not known. */
export interface Zone {
  low: Cell;
  high: Cell;
}

/** Why a short cut cannot be taken, as the end of a sentence. */
export class Declined extends Error {}

/** The positions of the values that pass. */
export async function passing({ column, expression }: Condition, field: LanceField, data: ArrayData, pacer: Pacer) {
  const batch = { length: data.length, arrays: new Map([[column, { field, data }]]) };
  const truth = await evaluateInTurns(expression, batch, pacer).catch((error) => {
    // The value may be one that the rest of the filter rules out, or that no live row has.
    throw error instanceof LanceError ? new Declined('the filter fails on one of its values') : error;
  });
  const positions: number[] = [];
  for (let i = 0; i < truth.length; i++) if (truth[i] === TRUE) positions.push(i);
  return positions;
}

export async function passesNull(condition: Condition, pacer: Pacer): Promise<boolean> {
  const { field } = condition.column;
  return (await passing(condition, field, nullArray(field, 1), pacer)).length > 0;
}

function testMayGive(test: Test, answer: boolean, { low, high }: Zone): boolean {
  if (test.kind === 'below') return answer ? low === null || passes(test, low) : high === null || !passes(test, high);
  if (test.kind === 'like') {
    const { prefix } = test.pattern;
    const isPast = low !== null && compareCells(low, prefix) > 0 && !(low as string).startsWith(prefix);
    return !answer || !(isPast || (high !== null && compareCells(high, prefix) < 0));
  }
  if (!answer) return low === null || compareCells(low, high) !== 0 || !passes(test, low);
  const values = constantsOf(test);
  const first = firstIndex(values.length, (i) => compareCells(values[i], low) >= 0);
  return first < values.length && (high === null || compareCells(values[first], high) <= 0);
}

/** Whether some value of a zone, null aside, may make the expression give this answer. */
export function mayGive(expression: Expression, answer: boolean, zone: Zone): boolean {
  switch (expression.kind) {
    case 'and':
    case 'or':
      return expression.args[(expression.kind === 'and') === answer ? 'every' : 'some']((arg) =>
        mayGive(arg, answer, zone),
      );
    case 'not':
      return mayGive(expression.args[0], !answer, zone);
    case 'constant':
      return expression.value === answer;
    case 'isNull':
      return expression.args[0].kind !== 'column' || !answer;
    case 'test':
      return expression.args[0].kind !== 'column' || testMayGive(expression.test, answer, zone);
    default:
      return true;
  }
}
