// A literal has a type of its own, but right beside a column Lance gives it the column's.
import type { LanceField } from '../../arrow/field.ts';
import { mistakeAt } from '../sql/mistake.ts';
import type { Syntax } from '../sql/syntax.ts';
import { conversion } from '../values/cast.ts';
import { binaryCell, integer } from '../values/cell.ts';
import { BINARY, FLOAT64, hasItems, INT64, isNumeric, typeText, UINT64 } from '../values/types.ts';
import { constant, type Expression } from './expression.ts';

export function numberLiteral(text: string): Expression {
  const whole = /^-?\d{1,20}$/.test(text) ? BigInt(text) : undefined;
  if (whole === undefined || whole < -(2n ** 63n) || whole >= 2n ** 64n)
    return { ...constant(FLOAT64, Number(text)), text };
  return constant(whole < 2n ** 63n ? INT64 : UINT64, integer(whole));
}

export function bytesLiteral(digits: string): Expression {
  const pairs = (digits.length % 2 === 1 ? `0${digits}` : digits).match(/../g) ?? [];
  return constant(BINARY, binaryCell(Uint8Array.from(pairs, (pair) => Number.parseInt(pair, 16))));
}

/** Whether it is a literal, or arithmetic on nothing but literals. */
export function isLiteral(syntax: Syntax): boolean {
  if (syntax.kind === 'arithmetic') return isLiteral(syntax.left) && isLiteral(syntax.right);
  if (syntax.kind === 'call') return syntax.name === 'make_array' && syntax.args.every(isLiteral);
  return ['number', 'text', 'bytes', 'boolean', 'null'].includes(syntax.kind);
}

/** The literal in a column's type, or as it is if it would lose more than a float's rounding. */
export function adapt(syntax: Syntax, literal: Expression, column: LanceField): Expression {
  if (literal.kind !== 'constant' || literal.value === null) return literal;
  const [from, to] = [literal.type.type.kind, column.type.kind];
  if (from === 'string' && (isNumeric(column) || to === 'bool'))
    throw mistakeAt(syntax, `This is text, but the column holds ${typeText(column)}. Leave the quotes out.`);
  if (to === 'string' && (isNumeric(literal.type) || from === 'bool'))
    throw mistakeAt(syntax, "The column holds text. Put this value in 'single quotes'.");
  const isList = hasItems(column) && hasItems(literal.type);
  if (!isList && !(isNumeric(column) && (from === 'int' || (from === 'float' && to === 'float')))) return literal;
  const value = conversion(literal.type, column)?.(literal.value);
  return value === undefined ? literal : constant(column, value);
}
