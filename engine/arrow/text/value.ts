import type { ArrayData } from '../array-data.ts';
import { getBit } from '../bitmap.ts';
import { NO_BYTES } from '../bytes.ts';
import type { LanceField } from '../field.ts';

/** One value of an array, never null and never a dictionary key. */
export interface Value {
  field: LanceField;
  data: ArrayData;
  index: number;
}

export interface Member {
  /** A struct member's name. List items and map entries have none. */
  name?: string;
  /** A map entry's key. */
  key?: Value | null;
  value: Value | null;
}

export function valueAt(field: LanceField, data: ArrayData, index: number): Value | null {
  const { type } = field;
  if (type.kind === 'null' || (data.validity && !getBit(data.validity, index))) return null;
  if (type.kind !== 'dictionary') return { field, data, index };
  const key = integerOf({ field: { ...field, type: type.keys }, data, index });
  return valueAt(type.values, data.dictionary as ArrayData, Number(key));
}

/** The stored bytes of a string, a binary or a fixed-width value other than a boolean. */
export function bytesOf({ field: { type }, data: { values = NO_BYTES, offsets }, index }: Value): Uint8Array {
  if (offsets) return values.subarray(offsets[index], offsets[index + 1]);
  const width = 'bits' in type ? type.bits / 8 : 0;
  return values.subarray(index * width, (index + 1) * width);
}

export function viewOf(value: Value): DataView {
  const bytes = bytesOf(value);
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The integer behind an int, a decimal or a point or span of time. */
export function integerOf(value: Value): bigint {
  const { type } = value.field;
  const view = viewOf(value);
  const width = view.byteLength;
  let bits = 0n;
  if (width < 8)
    bits = BigInt(width === 4 ? view.getUint32(0, true) : width === 2 ? view.getUint16(0, true) : view.getUint8(0));
  else for (let at = width - 8; at >= 0; at -= 8) bits = (bits << 64n) | view.getBigUint64(at, true);
  return type.kind === 'int' && !type.signed ? bits : BigInt.asIntN(width * 8, bits);
}

export function isNested({ type: { kind } }: LanceField): boolean {
  return kind === 'list' || kind === 'fixedList' || kind === 'struct' || kind === 'map';
}

export function memberCount({ field, data: { offsets }, index }: Value): number {
  if (field.type.kind === 'fixedList') return field.type.size;
  return offsets ? offsets[index + 1] - offsets[index] : field.children.length;
}

export function memberAt({ field, data: { offsets, children = [] }, index }: Value, position: number): Member {
  const { type } = field;
  if (type.kind === 'struct') {
    const child = field.children[position];
    return { name: child.name, value: valueAt(child, children[position], index) };
  }
  const item = (type.kind === 'fixedList' ? index * type.size : (offsets as Int32Array)[index]) + position;
  if (type.kind !== 'map') return { value: valueAt(field.children[0], children[0], item) };
  const entry = { field: field.children[0], data: children[0], index: item };
  return { key: memberAt(entry, 0).value, value: memberAt(entry, 1).value };
}
