// The types of expressions, and which one two of them meet in. A type is a field whose name does not matter.
import type { IntType, LanceField, LanceType, TimeUnit } from '../../arrow/field.ts';
import { NS_PER_DAY, TICKS_PER_SECOND } from '../../arrow/time-units.ts';
import { parseLogicalType } from '../../file/logical-type.ts';

export type DecimalType = Extract<LanceType, { kind: 'decimal' }>;

export function typeNamed(logicalType: string, children: LanceField[] = []): LanceField {
  const { type } = parseLogicalType(logicalType);
  return { id: -1, name: '', type, logicalType, nullable: true, metadata: {}, children };
}

export const NULL = typeNamed('null');
export const BOOL = typeNamed('bool');
export const INT32 = typeNamed('int32');
export const INT64 = typeNamed('int64');
export const UINT64 = typeNamed('uint64');
export const FLOAT64 = typeNamed('double');
export const STRING = typeNamed('string');
export const BINARY = typeNamed('binary');
export const DATE = typeNamed('date32:day');

const INTEGER_DIGITS = { 8: 3, 16: 5, 32: 10, 64: 20 };

export function listOf(item: LanceField): LanceField {
  return typeNamed(item.type.kind === 'struct' ? 'list.struct' : 'list', [{ ...item, name: 'item' }]);
}

export function timestampType(unit: TimeUnit, zone?: string): LanceField {
  return typeNamed(`timestamp:${unit}:${zone ?? '-'}`);
}

export function decimalType(precision: number, scale: number, bits = 128): LanceField {
  const most = bits === 256 ? 76 : 38;
  return typeNamed(`decimal:${Math.max(bits, 128)}:${Math.min(precision, most)}:${Math.min(scale, most)}`);
}

export function valueType(field: LanceField): LanceField {
  return field.type.kind === 'dictionary' ? field.type.values : field;
}

export const isNumeric = ({ type: { kind } }: LanceField) => kind === 'int' || kind === 'float' || kind === 'decimal';
export const isBytes = ({ type: { kind } }: LanceField) => kind === 'binary' || kind === 'fixedBinary';
export const hasItems = ({ type: { kind } }: LanceField) => kind === 'list' || kind === 'fixedList';

export function isTemporal({ type: { kind } }: LanceField): boolean {
  return kind === 'date' || kind === 'time' || kind === 'timestamp' || kind === 'duration';
}

export function isScalar(field: LanceField): boolean {
  return !hasItems(field) && field.type.kind !== 'struct' && field.type.kind !== 'map';
}

export function typeText(field: LanceField): string {
  if (hasItems(field)) return `list of ${typeText(field.children[0])}`;
  return valueType(field).logicalType.replace(/:-$/, '');
}

/** The least and the greatest integer that a type stores. */
export function boundsOf(type: LanceType): [bigint, bigint] {
  if (type.kind === 'decimal') return [1n - 10n ** BigInt(type.precision), 10n ** BigInt(type.precision) - 1n];
  const count = 1n << BigInt('bits' in type ? type.bits : 0);
  return type.kind === 'int' && !type.signed ? [0n, count - 1n] : [-count / 2n, count / 2n - 1n];
}

/** The nanoseconds in one tick of a date, time, timestamp or duration. */
export function tickOf(type: LanceType): bigint {
  if ('unit' in type) return TICKS_PER_SECOND.ns / TICKS_PER_SECOND[type.unit];
  return 'bits' in type && type.bits === 32 ? NS_PER_DAY : 1_000_000n;
}

/** The decimal that stands for a number's type beside another decimal. */
export function asDecimal({ type }: LanceField): DecimalType {
  if (type.kind === 'decimal') return type;
  if (type.kind === 'int') return { kind: 'decimal', bits: 128, precision: INTEGER_DIGITS[type.bits], scale: 0 };
  const scale = type.kind === 'float' && type.bits < 64 ? (type.bits === 32 ? 7 : 3) : 15;
  return { kind: 'decimal', bits: 128, precision: 2 * scale, scale };
}

function commonInteger(a: IntType, b: IntType): LanceField {
  if (!a.signed && !b.signed) return typeNamed(`uint${Math.max(a.bits, b.bits)}`);
  const bits = Math.max(...[a, b].map((type) => type.bits * (type.signed ? 1 : 2)));
  return bits > 64 ? decimalType(20, 0) : typeNamed(`int${bits}`);
}

export function widestFloat(...fields: LanceField[]): LanceField | undefined {
  const bitsOf = ({ type }: LanceField) => (type.kind === 'float' ? type.bits : 0);
  return fields.filter(bitsOf).sort((a, b) => bitsOf(b) - bitsOf(a))[0];
}

function commonNumber(a: LanceField, b: LanceField): LanceField | undefined {
  if (a.type.kind === 'int' && b.type.kind === 'int') return commonInteger(a.type, b.type);
  if (a.type.kind !== 'decimal' && b.type.kind !== 'decimal') return widestFloat(a, b);
  const [x, y] = [asDecimal(a), asDecimal(b)];
  const scale = Math.max(x.scale, y.scale);
  return decimalType(Math.max(x.precision - x.scale, y.precision - y.scale) + scale, scale, Math.max(x.bits, y.bits));
}

function commonTime(a: LanceField, b: LanceField): LanceField | undefined {
  const finer = tickOf(a.type) <= tickOf(b.type) ? a : b;
  if (a.type.kind === 'timestamp' && b.type.kind === 'timestamp')
    return timestampType((finer.type as typeof a.type).unit, a.type.zone ?? b.type.zone);
  if (a.type.kind === b.type.kind) return finer;
  const kinds = [a.type.kind, b.type.kind];
  return kinds.includes('date') && kinds.includes('timestamp') ? timestampType('ns') : undefined;
}

/** `b` is the one that gives way. */
function commonOneWay(a: LanceField, b: LanceField): LanceField | undefined {
  if (b.type.kind === 'null') return a;
  if (b.type.kind === 'string' && (isNumeric(a) || isTemporal(a))) return a;
  if (isBytes(a) && (isBytes(b) || b.type.kind === 'string')) return BINARY;
  return a.type.kind === 'time' && b.type.kind === 'int' ? a : undefined;
}

/** The type in which two values are compared; undefined if there is none. */
export function commonType(first: LanceField, second: LanceField): LanceField | undefined {
  const [a, b] = [valueType(first), valueType(second)];
  if (hasItems(a) && hasItems(b)) {
    const item = commonType(a.children[0], b.children[0]);
    return item && listOf(item);
  }
  if (isScalar(a) && (a.logicalType === b.logicalType || (a.type.kind === 'string' && b.type.kind === 'string')))
    return a;
  if (isNumeric(a) && isNumeric(b)) return commonNumber(a, b);
  if (isTemporal(a) && isTemporal(b)) return commonTime(a, b);
  return commonOneWay(a, b) ?? commonOneWay(b, a);
}
