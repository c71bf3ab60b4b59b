import { floatFormatOf, floatOf } from '../../engine/arrow/text/number-text.ts';
import { integerOf, memberAt, memberCount, type Value } from '../../engine/arrow/text/value.ts';

/** Shorter lists read better as numbers. */
const MIN_VECTOR_LENGTH = 8;

export function isVector(value: Value): boolean {
  const { type, children } = value.field;
  if (type.kind !== 'fixedList' && type.kind !== 'list') return false;
  const isNumeric = floatFormatOf(children[0]) || (type.kind === 'fixedList' && children[0].type.kind === 'int');
  return Boolean(isNumeric) && memberCount(value) >= MIN_VECTOR_LENGTH;
}

/** An item as a number, NaN for null. */
export function vectorItem(vector: Value, position: number): number {
  const { value } = memberAt(vector, position);
  if (!value) return Number.NaN;
  const format = floatFormatOf(value.field);
  return format ? floatOf(value, format) : Number(integerOf(value));
}

/** At most `count` evenly spaced items, scaled to run from 0 to 1. */
export function vectorPoints(vector: Value, count: number): Float32Array {
  const length = memberCount(vector);
  const taken = Math.min(count, length);
  const items = Array.from({ length: taken }, (_, at) => vectorItem(vector, Math.floor((at * length) / taken)));
  const finite = items.filter(Number.isFinite);
  const [min, max] = [Math.min(...finite), Math.max(...finite)];
  return Float32Array.from(items, (item) => {
    if (!Number.isFinite(item)) return Number.NaN;
    return max > min ? (item - min) / (max - min) : 0.5;
  });
}
