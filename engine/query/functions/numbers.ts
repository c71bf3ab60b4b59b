import { floorDivide } from '../../arrow/time-units.ts';
import { invalid } from '../../errors.ts';
import { checking } from '../expression/arithmetic.ts';
import { call, cast, constant, type Expression } from '../expression/expression.ts';
import { roundHalfAway } from '../values/cast.ts';
import { rescale } from '../values/cast-text.ts';
import { type Integer, integer } from '../values/cell.ts';
import { roundFloat } from '../values/floats.ts';
import { BOOL, decimalType, FLOAT64, INT64 } from '../values/types.ts';
import { asCount, asNumber, type SqlFunction } from './arguments.ts';

const MAX_PLACES = 76;

/** A 32-bit float stays one, and every other number becomes a double. */
function asFloat(arg: Expression): Expression {
  return asNumber(arg).type.logicalType === 'float' ? arg : cast(arg, FLOAT64);
}

const bitsOf = (float: Expression) => (float.type.logicalType === 'float' ? 32 : 64);

function onFloat(apply: (value: number) => number) {
  return (arg: Expression) => {
    const float = asFloat(arg);
    const bits = bitsOf(float);
    return call(float.type, [float], (value: number) => roundFloat(apply(value), bits));
  };
}

/** `direction` is -1 for down, 1 for up, and 0 for towards zero. */
function toWhole(direction: -1n | 0n | 1n, apply: (value: number) => number) {
  return (arg: Expression) => {
    const { type } = arg.type;
    if (type.kind !== 'decimal') return onFloat(apply)(arg);
    const one = 10n ** BigInt(Math.max(0, type.scale));
    const whole = (value: bigint) => (direction ? -direction * floorDivide(-direction * value, one) : value / one);
    return call(arg.type, [arg], (value: Integer) => integer(whole(BigInt(value)) * one));
  };
}

function round(arg: Expression, count: Expression = constant(INT64, 0)): Expression {
  const fixed = asCount(count);
  const places = fixed.kind === 'constant' && fixed.value !== null ? Number(fixed.value) : Number.NaN;
  if (!(Math.abs(places) <= MAX_PLACES)) throw invalid(`Give round a fixed number of places, up to ${MAX_PLACES}.`);
  const { type } = asNumber(arg).type;
  if (type.kind === 'float') {
    const narrow = (value: number) => roundFloat(value, bitsOf(arg));
    const factor = narrow(places < 0 ? 1 / 10 ** -places : 10 ** places);
    return onFloat((value) => roundHalfAway(narrow(value * factor)) / factor)(arg);
  }
  const scale = type.kind === 'decimal' ? type.scale : 0;
  if (places >= scale) return arg;
  const kept = Math.min(scale, Math.max(places, 0));
  const result = type.kind === 'decimal' ? decimalType(type.precision, kept, type.bits) : arg.type;
  const check = checking(result);
  return call(result, [arg], (value: Integer) => check(rescale(rescale(BigInt(value), scale, places), places, kept)));
}

function absolute(arg: Expression): Expression {
  if (asNumber(arg).type.type.kind === 'float') return call(arg.type, [arg], Math.abs);
  const check = checking(arg.type);
  return call(arg.type, [arg], (value: Integer) => (value < 0 ? check(-value) : value));
}

function squareRoot(value: number): number {
  if (value < 0) throw invalid('sqrt got a negative number. Rule those out first, or use abs.');
  return Math.sqrt(value);
}

function power(...args: Expression[]): Expression {
  // JavaScript alone makes NaN of these powers of one.
  const apply = (base: number, exponent: number) =>
    base === 1 || (base === -1 && Math.abs(exponent) === Number.POSITIVE_INFINITY) ? 1 : base ** exponent;
  return call(
    FLOAT64,
    args.map((arg) => cast(asNumber(arg), FLOAT64)),
    apply,
  );
}

export const NUMBER_FUNCTIONS: SqlFunction[] = [
  { usage: 'abs(number)', bind: absolute },
  { usage: 'round(number, places?)', bind: round },
  { usage: 'floor(number)', bind: toWhole(-1n, Math.floor) },
  { usage: 'ceil(number)', bind: toWhole(1n, Math.ceil) },
  { usage: 'trunc(number)', bind: toWhole(0n, (value) => (value === 0 ? 0 : Math.trunc(value))) },
  { usage: 'signum(number)', bind: onFloat((value) => Math.sign(value) + 0) },
  { usage: 'sqrt(number)', bind: onFloat(squareRoot) },
  { usage: 'exp(number)', bind: onFloat(Math.exp) },
  { usage: 'ln(number)', bind: onFloat(Math.log) },
  { usage: 'log2(number)', bind: onFloat(Math.log2) },
  { usage: 'log10(number)', bind: onFloat(Math.log10) },
  { usage: 'power(base, exponent)', aliases: ['pow'], bind: power },
  { usage: 'isnan(number)', bind: (arg) => call(BOOL, [asNumber(arg)], Number.isNaN) },
  { usage: 'iszero(number)', bind: (arg) => call(BOOL, [asNumber(arg)], (value: Integer) => value === 0) },
];
