// An expression whose names and types are settled. Tests against constants keep their shape, so that kernels can
// run them and statistics can answer them; everything else is a `call`.
import type { LanceField } from '../../arrow/field.ts';
import { invalid } from '../../errors.ts';
import type { ProjectedColumn } from '../../table/projection.ts';
import { excerpt } from '../sql/mistake.ts';
import { conversion, unchanged } from '../values/cast.ts';
import { toText } from '../values/cast-text.ts';
import type { Cell } from '../values/cell.ts';
import { BOOL, commonType, typeText } from '../values/types.ts';
import type { LikePattern } from './like.ts';

export interface Column extends ProjectedColumn {
  path: string[];
}

export interface Constant {
  kind: 'constant';
  value: Cell;
  /** A number's own digits. */
  text?: string;
  /** Set on a timestamp that was written with an offset, and so is no wall-clock time. */
  isInstant?: boolean;
}

/** What a value that is not null is tested for. */
export type Test =
  | { kind: 'below'; bound: Cell; orEqual: boolean }
  | { kind: 'among'; values: Set<Cell> }
  | { kind: 'like'; pattern: LikePattern };

export type Expression = { type: LanceField } & (
  | Constant
  | { kind: 'column'; column: Column }
  | { kind: 'and' | 'or' | 'not' | 'isNull'; args: Expression[] }
  | { kind: 'test'; args: Expression[]; test: Test }
  /** Whether an item of a list passes. */
  | { kind: 'anyItem'; args: Expression[]; test: Test }
  /** Null if an argument is, unless it `takesNulls`. */
  | { kind: 'call'; args: Expression[]; apply: (...cells: never[]) => Cell; takesNulls: boolean; isCast?: boolean }
);

export function constant(type: LanceField, value: Cell): Expression & Constant {
  return { kind: 'constant', type, value };
}

export function call(
  type: LanceField,
  args: Expression[],
  apply: (...cells: never[]) => Cell,
  takesNulls = false,
): Expression {
  if (!args.every((arg) => arg.kind === 'constant')) return { kind: 'call', type, args, apply, takesNulls };
  const cells = args.map(({ value }) => value);
  return constant(type, !takesNulls && cells.includes(null) ? null : apply(...(cells as never[])));
}

/** `x = 1 OR x = 2` becomes one test, as `x IN (1, 2)` is. */
function mergeEqualities(parts: Expression[]): Expression[] {
  const sets = new Map<Column, Set<Cell>>();
  return parts.flatMap((part) => {
    if (part.kind !== 'test' || part.test.kind !== 'among' || part.args[0].kind !== 'column') return part;
    const known = sets.get(part.args[0].column);
    const values = known ?? new Set();
    for (const value of part.test.values) values.add(value);
    sets.set(part.args[0].column, values);
    return known ? [] : testing(part.args[0], { kind: 'among', values });
  });
}

export function junction(kind: 'and' | 'or', parts: Expression[]): Expression {
  const flat = parts.flatMap((part) => (part.kind === kind ? part.args : [part]));
  const args = kind === 'or' ? mergeEqualities(flat) : flat;
  return args.length === 1 ? args[0] : { kind, type: BOOL, args };
}

/** Negation is moved inside AND and OR, where each part can be looked up on its own. */
export function not(arg: Expression): Expression {
  if (arg.kind === 'not') return arg.args[0];
  if (arg.kind === 'and' || arg.kind === 'or') return junction(arg.kind === 'and' ? 'or' : 'and', arg.args.map(not));
  return { kind: 'not', type: BOOL, args: [arg] };
}

export function isNull(arg: Expression): Expression {
  return { kind: 'isNull', type: BOOL, args: [arg] };
}

export function testing(arg: Expression, test: Test): Expression {
  return { kind: 'test', type: BOOL, args: [arg], test };
}

export function cast(arg: Expression, type: LanceField, lenient = false): Expression {
  const convert = conversion(arg.type, type);
  if (!convert) throw invalid(`A value of type ${typeText(arg.type)} cannot become ${typeText(type)}.`);
  if (convert === unchanged && arg.type.type.kind !== 'null') return arg;
  const result = call(type, [arg], (cell: Cell) => {
    const converted = convert(cell);
    if (converted !== undefined || lenient) return converted ?? null;
    const text = excerpt(String(toText(arg.type)?.(cell) ?? cell));
    const cure = arg.kind === 'constant' ? 'Check how it is written.' : 'Use TRY_CAST to get null for such values.';
    throw invalid(`'${text}' is no value of type ${typeText(type)}. ${cure}`);
  });
  return result.kind === 'call' ? { ...result, isCast: true } : result;
}

export function commonTypeOf(types: LanceField[]): LanceField {
  return types.reduce((a, b) => {
    const common = commonType(a, b);
    if (common) return common;
    throw invalid(`The types ${typeText(a)} and ${typeText(b)} do not go together. Use CAST on one side.`);
  });
}

/** The arguments, all in the type that they have in common. */
export function unify(args: Expression[]): Expression[] {
  const type = commonTypeOf(args.map((arg) => arg.type));
  return args.map((arg) => cast(arg, type));
}

export function columnsOf(expression: Expression, found = new Set<Column>()): Set<Column> {
  if (expression.kind === 'column') found.add(expression.column);
  else if (expression.kind !== 'constant') for (const arg of expression.args) columnsOf(arg, found);
  return found;
}

/** Whether kernels do all of it, in a time that depends on the number of rows alone. */
export function isQuick(expression: Expression): boolean {
  if (expression.kind === 'column' || expression.kind === 'constant') return true;
  if (expression.kind === 'call' || ('test' in expression && expression.test.kind === 'like')) return false;
  return expression.args.every(isQuick);
}
