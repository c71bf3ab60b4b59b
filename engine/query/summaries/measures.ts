// The number that a histogram counts for each value of a column.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { viewAs } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { floatFormatOf, floatOf } from '../../arrow/text/number-text.ts';
import { integerOf } from '../../arrow/text/value.ts';
import { floorDivide, MS_PER_DAY, TICKS_PER_SECOND } from '../../arrow/time-units.ts';
import { dayScale, floatScale, integerScale, type LabelledScale, secondScale } from './scales.ts';
import type { Summary } from './summary.ts';

export interface Measure {
  shows: Summary['shows'];
  scale: LabelledScale;
  /** A bin's edge as the column stores it. Absent where bars do not filter. */
  stored?(index: number, level: number): number | bigint;
  /** A new array with one for each row. Those of null rows are arbitrary. */
  numbers(data: ArrayData): Float64Array;
}

const INTEGERS = { 8: [Uint8Array, Int8Array], 16: [Uint16Array, Int16Array], 32: [Uint32Array, Int32Array] };

/** A large width is a round decimal number, which a float only comes near. */
function wholeWidth(width: number): bigint {
  const [digits, zeros = 0] = width.toExponential().split('e');
  return Number.isSafeInteger(width)
    ? BigInt(width)
    : BigInt(Math.round(Number(digits) * 100)) * 10n ** BigInt(Number(zeros) - 2);
}

function each({ length }: ArrayData, numberAt: (index: number) => number): Float64Array {
  const numbers = new Float64Array(length);
  for (let index = 0; index < length; index++) numbers[index] = numberAt(index);
  return numbers;
}

/** A large one is cut down to 15 digits, which a float keeps, so that it stays on its side of every round number. */
function floorQuotient(integer: bigint, divisor: bigint): number {
  const quotient = divisor === 1n ? integer : floorDivide(integer, divisor);
  const number = Number(quotient);
  if (Number.isSafeInteger(number)) return number;
  const zeros = String(quotient < 0n ? -quotient : quotient).length - 15;
  return Number(`${floorDivide(quotient, 10n ** BigInt(zeros))}e${zeros}`);
}

function integers(field: LanceField, data: ArrayData, divisor = 1n): Float64Array {
  const { type } = field;
  const { values, length } = buffered(data);
  const bits = 'bits' in type ? type.bits : 0;
  const isSigned = type.kind !== 'int' || type.signed;
  if (bits === 64) {
    const wide = isSigned ? viewAs(BigInt64Array, values) : viewAs(BigUint64Array, values);
    return each(data, (index) => floorQuotient(wide[index], divisor));
  }
  if (bits > 64) return each(data, (index) => floorQuotient(integerOf({ field, data, index }), divisor));
  const narrow = viewAs<ArrayLike<number>>(INTEGERS[bits as 8][Number(isSigned)] as never, values);
  return each({ length }, (index) => Math.floor(narrow[index] / Number(divisor)));
}

function floats(field: LanceField, data: ArrayData): Float64Array {
  const format = floatFormatOf(field) ?? 'float64';
  const { values, length } = buffered(data);
  if (format === 'float64') return viewAs(Float64Array, values).slice(0, length);
  if (format === 'float32') return new Float64Array(viewAs(Float32Array, values).subarray(0, length));
  return each(data, (index) => floatOf({ field, data, index }, format));
}

function norms(item: LanceField, size: number, data: ArrayData): Float64Array {
  const items = floats(item, buffered(data).children[0]);
  return each(data, (row) => {
    let sum = 0;
    for (let at = row * size; at < (row + 1) * size; at++) sum += items[at] * items[at];
    // Rounded, so that normalised vectors all have the norm 1.
    return Number(Math.sqrt(sum).toPrecision(4));
  });
}

function lengths(data: ArrayData): Float64Array {
  const { offsets } = buffered(data);
  return each(data, (row) => offsets[row + 1] - offsets[row]);
}

/** The field must hold no dictionary. */
export function measureOf(field: LanceField): Measure | undefined {
  const { type, children } = field;
  const format = floatFormatOf(field);
  const ofIntegers = (scale: LabelledScale, divisor = 1n): Measure => ({
    shows: 'value',
    scale,
    stored: (index, level) => BigInt(index) * wholeWidth(scale.width(level)) * divisor,
    numbers: (data) => integers(field, data, divisor),
  });
  if (format) {
    const scale = floatScale(format === 'float32');
    const stored = format.endsWith('16') ? undefined : scale.edge;
    return { shows: 'value', scale, stored, numbers: (data) => floats(field, data) };
  }
  switch (type.kind) {
    case 'int':
      return ofIntegers(integerScale());
    case 'decimal':
      return ofIntegers(integerScale(type.scale));
    case 'date':
      return ofIntegers(dayScale(), type.bits === 32 ? 1n : BigInt(MS_PER_DAY));
    case 'timestamp':
    case 'time':
    case 'duration':
      return ofIntegers(secondScale(type.kind, 'zone' in type && Boolean(type.zone)), TICKS_PER_SECOND[type.unit]);
    case 'string':
    case 'binary':
      return { shows: 'bytes', scale: integerScale(), numbers: lengths };
    case 'list':
    case 'map':
      return { shows: 'items', scale: integerScale(), numbers: lengths };
    case 'fixedList':
      if (!floatFormatOf(children[0])) return undefined;
      return { shows: 'norm', scale: floatScale(false), numbers: (data) => norms(children[0], type.size, data) };
    default:
      return undefined;
  }
}
