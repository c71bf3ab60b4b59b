import type { IntType, LanceField } from '../../arrow/field.ts';
import { invalid } from '../../errors.ts';
import type { Arithmetic } from '../sql/syntax.ts';
import { fitting } from '../values/cast.ts';
import { type Integer, integer } from '../values/cell.ts';
import { roundFloat } from '../values/floats.ts';
import {
  asDecimal,
  boundsOf,
  DATE,
  decimalType,
  INT64,
  isNumeric,
  tickOf,
  typeNamed,
  typeText,
  widestFloat,
} from '../values/types.ts';
import { call, cast, commonTypeOf, constant, type Expression, unify } from './expression.ts';

type Operator = Exclude<Arithmetic, '<<' | '>>'>;

const ON_NUMBERS: Record<Operator, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};
// The same operators work on two bigints.
const ON_BIGINTS = ON_NUMBERS as unknown as Record<Operator, (a: bigint, b: bigint) => bigint>;

/** Without bounds. Division drops the remainder. */
function exactly(operator: Operator): (a: Integer, b: Integer) => Integer {
  const [small, large] = [ON_NUMBERS[operator], ON_BIGINTS[operator]];
  const divides = operator === '/' || operator === '%';
  return (a, b) => {
    if (divides && b === 0) throw invalid('This divides by zero. Divide by nullif(x, 0) to get null for such rows.');
    const result = typeof a === 'number' && typeof b === 'number' ? Math.trunc(small(a, b)) + 0 : Number.NaN;
    return Number.isSafeInteger(result) ? result : integer(large(BigInt(a), BigInt(b)));
  };
}

function wrapping(type: IntType): (value: Integer) => Integer {
  const [least, most] = boundsOf(type).map(integer);
  const [low, high] = [Number(least), Number(most)];
  return (value) => {
    if (typeof value === 'number' && value >= low && value <= high) return value;
    return integer((type.signed ? BigInt.asIntN : BigInt.asUintN)(type.bits, BigInt(value)));
  };
}

/** Fails where a result is too large for the bits of its type. */
export function checking(field: LanceField): (value: Integer) => Integer {
  const { type } = field;
  const narrow = fitting(type.kind === 'decimal' ? ({ kind: 'int', bits: type.bits, signed: true } as IntType) : type);
  return (value) => {
    const result = narrow(value);
    if (result === undefined) throw invalid(`A result is too large for ${typeText(field)}. Cast to double first.`);
    return result;
  };
}

function onDecimals(operator: Operator, left: Expression, right: Expression): Expression {
  const [a, b] = [asDecimal(left.type), asDecimal(right.type)];
  const [wholeA, wholeB] = [a.precision - a.scale, b.precision - b.scale];
  const bits = Math.max(a.bits, b.bits);
  const most = bits === 256 ? 76 : 38;
  const scale =
    { '*': a.scale + b.scale, '/': Math.min(a.scale + 4, most) }[operator as string] ?? Math.max(a.scale, b.scale);
  if (scale > most) throw invalid(`A decimal has at most ${most} places. Cast to double first.`);
  const wholes = { '*': wholeA + wholeB + 1, '/': wholeA + b.scale, '%': Math.min(wholeA, wholeB) };
  const type = decimalType(
    (wholes[operator as keyof typeof wholes] ?? Math.max(wholeA, wholeB) + 1) + scale,
    scale,
    bits,
  );
  const shift = scale - a.scale + b.scale;
  const powers = { '*': [0, 0], '/': [shift, -shift] }[operator as string] ?? [scale - a.scale, scale - b.scale];
  const [factorA, factorB] = powers.map((power) => integer(10n ** BigInt(Math.max(0, power))));
  const [times, apply, check] = [exactly('*'), exactly(operator), checking(type)];
  return call(type, [left, right], (x: Integer, y: Integer) => check(apply(times(x, factorA), times(y, factorB))));
}

function onTimes(operator: '+' | '-', left: Expression, right: Expression): Expression | undefined {
  const [a, b] = [left.type.type, right.type.type];
  const checked = (type: LanceField, args: Expression[], factor: Integer = 1) => {
    const [apply, times, check] = [exactly(operator), exactly('*'), checking(type)];
    return call(type, args, (x: Integer, y: Integer) => check(apply(x, times(y, factor))));
  };
  const isPoint = (kind: string) => kind === 'date' || kind === 'timestamp';
  if (a.kind === 'duration' && b.kind === 'duration')
    return checked(commonTypeOf([left.type, right.type]), unify([left, right]));
  if (a.kind === 'date' && a.bits === 32 && b.kind === 'int') return checked(DATE, [left, right]);
  if (a.kind === 'timestamp' && b.kind === 'duration' && tickOf(b) >= tickOf(a))
    return checked(left.type, [left, right], integer(tickOf(b) / tickOf(a)));
  if (operator === '+') return isPoint(b.kind) && !isPoint(a.kind) ? onTimes(operator, right, left) : undefined;
  if (!isPoint(a.kind) || !isPoint(b.kind)) return undefined;
  const { type } = commonTypeOf([left.type, right.type]);
  if (type.kind === 'timestamp') return checked(typeNamed(`duration:${type.unit}`), unify([left, right]));
  return checked(INT64, [cast(left, DATE), cast(right, DATE)]);
}

function onIntegers(operator: Arithmetic, field: LanceField, args: Expression[]): Expression {
  const type = field.type as IntType;
  const wrap = wrapping(type);
  if (operator === '<<' || operator === '>>') {
    const direction = operator === '<<' ? 1n : -1n;
    return call(field, args, (a: Integer, b: Integer) =>
      wrap(BigInt(a) << (direction * (BigInt(b) & BigInt(type.bits - 1)))),
    );
  }
  const apply = exactly(operator);
  const finish = operator === '/' ? checking(field) : wrap;
  return call(field, args, (a: Integer, b: Integer) => finish(apply(a, b)));
}

export function arithmetic(operator: Arithmetic, left: Expression, right: Expression): Expression {
  const types = [left.type, right.type];
  if (types.some(({ type }) => type.kind === 'null')) return constant(commonTypeOf(types), null);
  if (types.every(isNumeric)) {
    const common = widestFloat(...types) ?? commonTypeOf(types);
    const { type } = common;
    if (type.kind === 'int') return onIntegers(operator, common, [left, right]);
    if (operator === '<<' || operator === '>>') throw invalid(`${operator} shifts integers. Use CAST first.`);
    const converted = () => [cast(left, common), cast(right, common)] as const;
    if (type.kind === 'float') {
      const apply = ON_NUMBERS[operator];
      return call(common, [...converted()], (a: number, b: number) => roundFloat(apply(a, b), type.bits));
    }
    if (types.every((side) => side.type.kind === 'int')) return onDecimals(operator, ...converted());
    return onDecimals(operator, left, right);
  }
  const result = operator === '+' || operator === '-' ? onTimes(operator, left, right) : undefined;
  if (result) return result;
  const cure = types.some(({ type }) => type.kind === 'string') ? 'Join text with ||, or use CAST.' : 'Use CAST first.';
  throw invalid(`${operator} does not work on ${typeText(left.type)} and ${typeText(right.type)}. ${cure}`);
}

export function negative(arg: Expression): Expression {
  const { type } = arg.type;
  if (type.kind === 'float' || type.kind === 'null') return call(arg.type, [arg], (value: number) => -value);
  if (type.kind === 'int' ? !type.signed : type.kind !== 'decimal' && type.kind !== 'duration')
    throw invalid(`A value of type ${typeText(arg.type)} has no negative. Use CAST first.`);
  const subtract = exactly('-');
  const finish = type.kind === 'int' ? wrapping(type) : checking(arg.type);
  return call(arg.type, [arg], (value: Integer) => finish(subtract(0, value)));
}
