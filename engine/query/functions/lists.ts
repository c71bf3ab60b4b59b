// Positions count from 1, or from -1 at the end.
import { compare } from '../expression/comparison.ts';
import { call, cast, commonTypeOf, constant, type Expression, unify } from '../expression/expression.ts';
import { type Cell, compareCells, type Integer } from '../values/cell.ts';
import { BOOL, hasItems, isScalar, listOf, NULL, STRING, UINT64, valueType } from '../values/types.ts';
import { asCount, asList, asText, type SqlFunction, wrongType } from './arguments.ts';

const itemType = (list: Expression) => valueType(asList(list).type.children[0]);
const indexIn = (list: Cell[], item: Cell) => list.findIndex((other) => compareCells(other, item) === 0);
const includes = (list: Cell[], item: Cell) => indexIn(list, item) >= 0;

function withItem(list: Expression, item: Expression): Expression[] {
  const type = commonTypeOf([itemType(list), item.type]);
  return [cast(list, listOf(type)), cast(item, type)];
}

/** A kernel's test for any of some constants, if it can compare them with the items as they are stored. */
function anyOf(list: Expression, items: Expression[]): Expression | undefined {
  if (!isScalar(itemType(list))) return undefined;
  const item: Expression = { kind: 'call', type: itemType(list), args: [], apply: () => null, takesNulls: false };
  const values = new Set<Cell>();
  for (const other of items) {
    const equal = compare('=', item, other);
    if (equal.kind !== 'test' || equal.args[0] !== item || equal.test.kind !== 'among') return undefined;
    for (const value of equal.test.values) values.add(value);
  }
  return { kind: 'anyItem', type: BOOL, args: [list], test: { kind: 'among', values } };
}

function has(list: Expression, item: Expression): Expression {
  // Lance turns a fixed list into IN, where a null stands for an unknown value.
  const otherwise = list.kind === 'constant' && Array.isArray(list.value) && list.value.includes(null) ? null : false;
  const apply = (items: Cell[], cell: Cell) => includes(items, cell) || otherwise;
  return (otherwise === false && anyOf(list, [item])) || call(BOOL, withItem(list, item), apply);
}

/** With nothing to look for, Lance answers without looking at the list, even if it is null. */
const isEmptyList = (arg: Expression) => arg.kind === 'constant' && (arg.value as Cell[] | null)?.length === 0;

function hasAll(...lists: Expression[]): Expression {
  const args = unify(lists.map(asList));
  if (isEmptyList(args[1])) return constant(BOOL, true);
  return call(BOOL, args, (items: Cell[], cells: Cell[]) => cells.every((cell) => includes(items, cell)));
}

function hasAny(list: Expression, others: Expression): Expression {
  if (isEmptyList([list, others].map(asList)[1])) return constant(BOOL, false);
  const type = itemType(others);
  const fixed =
    others.kind === 'constant' ? (others.value as Cell[] | null)?.map((cell) => constant(type, cell)) : null;
  const apply = (items: Cell[], cells: Cell[]) => cells.some((cell) => includes(items, cell));
  return (fixed && anyOf(list, fixed)) || call(BOOL, unify([asList(list), others]), apply);
}

function cardinality(arg: Expression): Expression {
  if (arg.type.type.kind === 'map' || !hasItems(itemType(arg)))
    return call(UINT64, [arg], (items: Cell[]) => items.length);
  throw wrongType(arg, 'a map or a list without lists in it');
}

function extreme(sign: number) {
  return (list: Expression) => call(itemType(list), [list], (items: Cell[]) => extremeOf(sign, items));
}

/** The greatest cell that is not null, or for a negative sign the least. */
export function extremeOf(sign: number, cells: Cell[]): Cell {
  return cells.reduce(
    (best, cell) => (cell !== null && (best === null || sign * compareCells(cell, best) > 0) ? cell : best),
    null,
  );
}

function entries(side: number) {
  return (map: Expression) => {
    if (map.type.type.kind !== 'map') throw wrongType(map, 'a map');
    const type = listOf(map.type.children[0].children[side]);
    return call(type, [map], (pairs: Cell[][]) => pairs.map((pair) => pair[side]));
  };
}

export const LIST_FUNCTIONS: SqlFunction[] = [
  { usage: 'array_has(list, item)', aliases: ['array_contains', 'list_has', 'list_contains'], bind: has },
  { usage: 'array_has_any(list, items)', aliases: ['list_has_any', 'arrays_overlap'], bind: hasAny },
  { usage: 'array_has_all(list, items)', aliases: ['list_has_all'], bind: hasAll },
  {
    usage: 'array_length(list)',
    aliases: ['list_length'],
    bind: (list) => call(UINT64, [asList(list)], (items: Cell[]) => items.length),
  },
  { usage: 'cardinality(list)', bind: cardinality },
  {
    usage: 'empty(list)',
    aliases: ['array_empty', 'list_empty'],
    bind: (list) => call(BOOL, [asList(list)], (items: Cell[]) => items.length === 0),
  },
  {
    usage: 'array_element(list, position)',
    aliases: ['list_element', 'array_extract', 'list_extract'],
    bind: (list, position) =>
      call(itemType(list), [list, asCount(position)], (items: Cell[], at: Integer) =>
        at === 0 ? null : (items.at(at > 0 ? Number(at) - 1 : Number(at)) ?? null),
      ),
  },
  {
    usage: 'array_position(list, item)',
    aliases: ['list_position', 'array_indexof', 'list_indexof'],
    bind: (list, item) =>
      call(
        UINT64,
        withItem(list, item),
        (items: Cell[] | null, cell: Cell) => indexIn(items ?? [], cell) + 1 || null,
        true,
      ),
  },
  { usage: 'array_min(list)', aliases: ['list_min'], bind: extreme(-1) },
  { usage: 'array_max(list)', aliases: ['list_max'], bind: extreme(1) },
  {
    usage: 'array_to_string(list, separator)',
    aliases: ['list_to_string', 'array_join', 'list_join'],
    bind(list, separator) {
      if (!['string', 'int', 'bool'].includes(itemType(list).type.kind))
        throw wrongType(list, 'a list of text or integers');
      const join = (items: Cell[], between: string) => items.filter((item) => item !== null).join(between);
      return call(STRING, [list, asText(separator)], join);
    },
  },
  {
    usage: 'make_array(…)',
    aliases: ['make_list'],
    bind(...args) {
      const items = args.length > 0 ? unify(args) : [];
      return call(listOf(items[0]?.type ?? NULL), items, (...cells: Cell[]) => cells, true);
    },
  },
  { usage: 'map_keys(map)', bind: entries(0) },
  { usage: 'map_values(map)', bind: entries(1) },
];
