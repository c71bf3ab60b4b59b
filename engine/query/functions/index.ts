import { invalid } from '../../errors.ts';
import { call, cast, type Expression, isNull, not, unify } from '../expression/expression.ts';
import { closestName } from '../expression/names.ts';
import { excerpt, mistakeAt, type Span } from '../sql/mistake.ts';
import { parseArrowTypeName } from '../sql/type-names.ts';
import { type Cell, compareCells } from '../values/cell.ts';
import { typeNamed } from '../values/types.ts';
import { fixedText, type SqlFunction } from './arguments.ts';
import { extremeOf, LIST_FUNCTIONS } from './lists.ts';
import { NUMBER_FUNCTIONS } from './numbers.ts';
import { TEXT_FUNCTIONS } from './text.ts';
import { TIME_FUNCTIONS } from './times.ts';

/** They are passed on as the arguments of a JavaScript function. */
const MAX_ARGUMENTS = 10_000;

/** Picks one of some values of a common type. */
function choosing(pick: (cells: Cell[]) => Cell) {
  return (...args: Expression[]) => {
    const values = unify(args);
    return call(values[0].type, values, (...cells: Cell[]) => pick(cells), true);
  };
}

const firstPresent = choosing((cells) => cells.find((cell) => cell !== null) ?? null);

export const SQL_FUNCTIONS: SqlFunction[] = [
  ...TEXT_FUNCTIONS,
  ...LIST_FUNCTIONS,
  ...NUMBER_FUNCTIONS,
  ...TIME_FUNCTIONS,
  { usage: 'coalesce(value, …)', bind: firstPresent },
  { usage: 'nvl(value, otherwise)', aliases: ['ifnull'], bind: firstPresent },
  // Unlike =, this tells -0 from 0.
  {
    usage: 'nullif(value, other)',
    bind: choosing(([a, b]) => ((Array.isArray(a) ? compareCells(a, b) === 0 : Object.is(a, b)) ? null : a)),
  },
  { usage: 'greatest(value, …)', bind: choosing((cells) => extremeOf(1, cells)) },
  { usage: 'least(value, …)', bind: choosing((cells) => extremeOf(-1, cells)) },
  { usage: 'is_valid(value)', bind: (arg) => not(isNull(arg)) },
  { usage: 'arrow_cast(value, type)', bind: (arg, name) => cast(arg, typeNamed(parseArrowTypeName(fixedText(name)))) },
];

export const nameOf = ({ usage }: SqlFunction) => usage.slice(0, usage.indexOf('('));

const BY_NAME = new Map(
  SQL_FUNCTIONS.flatMap((entry) => [nameOf(entry), ...(entry.aliases ?? [])].map((name) => [name, entry])),
);

export function callFunction({ name, start }: Span & { name: string }, args: Expression[]): Expression {
  const entry = BY_NAME.get(name);
  if (!entry) {
    const close = closestName(name, [...BY_NAME.keys()]);
    const cure = close ? `Did you mean ${close}?` : 'The manual lists the ones it has.';
    throw mistakeAt({ start, end: start + name.length }, `Lancelet has no function "${excerpt(name)}". ${cure}`);
  }
  const parameters = entry.usage.slice(entry.usage.indexOf('(')).match(/\w+\??/g) ?? [];
  const least = parameters.filter((parameter) => !parameter.endsWith('?')).length;
  const most = entry.usage.includes('…') ? MAX_ARGUMENTS : parameters.length;
  if (args.length < least || args.length > most)
    throw invalid(`This has too ${args.length < least ? 'few' : 'many'} arguments. Write ${entry.usage}.`);
  return entry.bind(...args);
}
