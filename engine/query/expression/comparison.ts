import type { LanceField } from '../../arrow/field.ts';
import { floorDivide } from '../../arrow/time-units.ts';
import type { Comparison } from '../sql/syntax.ts';
import { exactFactor } from '../values/cast.ts';
import { parseExact } from '../values/cast-text.ts';
import { type Cell, compareCells, type Integer, integer } from '../values/cell.ts';
import { BOOL, boundsOf, isScalar, timestampType } from '../values/types.ts';
import {
  type Constant,
  call,
  cast,
  commonTypeOf,
  constant,
  type Expression,
  junction,
  not,
  testing,
  unify,
} from './expression.ts';

type Fixed = Expression & Constant;

/** A constant in the type of what it is compared with. One that lies between two values is given as the lower. */
interface Placed {
  arg: Expression;
  value: Cell;
  isExact: boolean;
}

const MIRRORED = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;
const HOLDS: Record<Comparison, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

function dividing(arg: Expression, value: bigint, factor: bigint): Placed {
  return { arg, value: integer(floorDivide(value, factor)), isExact: value % factor === 0n };
}

/** A timestamp takes the unit of the other side, and one with an offset is not moved into its zone. */
function asTimestampOf({ type }: LanceField, fixed: Fixed): Fixed {
  const own = fixed.type.type;
  if (type.kind !== 'timestamp' || own.kind !== 'timestamp') return fixed;
  const source = fixed.isInstant ? constant(timestampType(own.unit, 'UTC'), fixed.value) : fixed;
  const converted = cast(source, timestampType(type.unit, type.zone), true) as Fixed;
  return converted.value === null ? source : converted;
}

/** Casts the constant rather than the other side wherever that gives the same answers. */
function placeInType(arg: Expression, written: Fixed, common?: LanceField): Placed {
  const fixed = asTimestampOf(arg.type, written);
  const { type } = arg.type;
  const digits = arg.kind === 'column' && fixed.text ? parseExact(fixed.text) : undefined;
  if (digits && type.kind === 'decimal') {
    const shift = BigInt(type.scale - digits.scale);
    return shift >= 0n ? dividing(arg, digits.digits * 10n ** shift, 1n) : dividing(arg, digits.digits, 10n ** -shift);
  }
  const target = common ?? commonTypeOf([arg.type, fixed.type]);
  const factor = exactFactor(arg.type, target);
  const ownFactor = exactFactor(fixed.type, target);
  if (factor && ownFactor) return dividing(arg, BigInt(fixed.value as Integer) * ownFactor, factor);
  const { value } = cast(fixed, target) as Fixed;
  if (factor) return dividing(arg, BigInt(value as Integer), factor);
  if (target.type.kind === 'float') {
    if (type.kind === 'float') return { arg, value, isExact: true };
    const floor = Math.floor(value as number) + 0;
    if (type.kind === 'int' && target.type.bits === 64 && Number.isSafeInteger(floor))
      return { arg, value: floor, isExact: floor === value };
  }
  return { arg: cast(arg, target), value, isExact: true };
}

const isExactNumber = ({ type: { type } }: Expression) =>
  type.kind === 'int' || (type.kind === 'decimal' && type.bits <= 128);

function fits({ arg, value, isExact }: Placed): boolean {
  const [least, most] = boundsOf(arg.type.type);
  return isExact && (value as Integer) >= least && (value as Integer) <= most;
}

/** Lance drops a cast between integers and decimals where both types hold the constant, even one that would round. */
function place(arg: Expression, fixed: Fixed, common?: LanceField): Placed {
  const placed = placeInType(arg, fixed, common);
  if (arg.kind !== 'call' || !arg.isCast || placed.arg !== arg) return placed;
  if (![arg, arg.args[0], fixed].every(isExactNumber) || !fits(placed)) return placed;
  const uncast = place(arg.args[0], fixed);
  return isExactNumber(uncast.arg) && fits(uncast) ? uncast : placed;
}

function againstConstant(operator: Comparison, { arg, value, isExact }: Placed): Expression {
  if (operator === '=' || operator === '!=') {
    const equal = testing(arg, { kind: 'among', values: new Set(isExact ? [value] : []) });
    return operator === '=' ? equal : not(equal);
  }
  const below = testing(arg, { kind: 'below', bound: value, orEqual: !isExact || ['<=', '>'].includes(operator) });
  return operator[0] === '<' ? below : not(below);
}

export function compare(operator: Comparison, left: Expression, right: Expression): Expression {
  if (left.kind === 'constant' && right.kind !== 'constant') return compare(MIRRORED[operator], right, left);
  if (right.kind === 'constant' && right.value === null) return constant(BOOL, null);
  if (right.kind === 'constant' && left.kind !== 'constant' && isScalar(left.type))
    return againstConstant(operator, place(left, right));
  const holds = HOLDS[operator];
  return call(BOOL, unify([left, right]), (a: Cell, b: Cell) => holds(compareCells(a, b)));
}

export function among(arg: Expression, items: Expression[]): Expression {
  const common = commonTypeOf([arg, ...items].map(({ type }) => type));
  if (!isScalar(common) || !items.every((item) => item.kind === 'constant')) {
    const [value, ...others] = unify([arg, ...items]);
    return junction(
      'or',
      others.map((other) => compare('=', value, other)),
    );
  }
  // A fraction in the list does not make an integer column's other comparisons inexact.
  const shared = arg.kind === 'column' && arg.type.type.kind === 'int' ? undefined : common;
  const placed = items.filter(({ value }) => value !== null).map((item) => place(arg, item, shared));
  const groups = new Map<string, { arg: Expression; values: Set<Cell> }>();
  for (const item of placed) {
    const group = groups.get(item.arg.type.logicalType) ?? { arg: item.arg, values: new Set() };
    if (item.isExact) group.values.add(item.value);
    groups.set(item.arg.type.logicalType, group);
  }
  const parts = [...groups.values()].map((group) => testing(group.arg, { kind: 'among', values: group.values }));
  // A value that is not among the others might be the unknown one.
  return junction('or', placed.length < items.length ? [...parts, constant(BOOL, null)] : parts);
}

export function isDistinct(left: Expression, right: Expression): Expression {
  const beside = (other: Expression, side: Expression) =>
    side.kind === 'constant' ? asTimestampOf(other.type, side) : side;
  const sides = unify([beside(right, left), beside(left, right)]);
  return call(BOOL, sides, (a: Cell, b: Cell) => compareCells(a, b) !== 0, true);
}
