// Between Arrow arrays and cells.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { bitmapBytes, getBit, setBit } from '../../arrow/bitmap.ts';
import { bytesOf, viewAs, viewAsUints } from '../../arrow/bytes.ts';
import type { FixedWidthType, LanceField } from '../../arrow/field.ts';
import { decodeText } from '../../arrow/text/byte-text.ts';
import { concatBytes } from '../../io/concat-bytes.ts';
import { allocate } from '../../limits.ts';
import { binaryCell, type Cell, cellBytes, type Integer, integer } from './cell.ts';
import { floatsOf, halfBits } from './floats.ts';
import { valueType } from './types.ts';

export function isSigned(type: FixedWidthType): boolean {
  return type.kind !== 'int' || type.signed;
}

/** Integers of at most 32 bits. */
export function smallIntegers(type: FixedWidthType, values: Uint8Array): ArrayLike<number> {
  if (!isSigned(type)) return viewAsUints(values, type.bits);
  if (type.bits === 32) return viewAs(Int32Array, values);
  return type.bits === 16 ? viewAs(Int16Array, values) : viewAs(Int8Array, values);
}

export function integerReader(type: FixedWidthType, values: Uint8Array): (row: number) => Integer {
  if (type.bits <= 32) {
    const numbers = smallIntegers(type, values);
    return (row) => numbers[row];
  }
  const words = viewAs(Uint32Array, values);
  const width = type.bits / 32;
  const signed = isSigned(type);
  return (row) => {
    const first = row * width;
    let at = first + width - 1;
    const top = signed ? words[at] | 0 : words[at];
    let value = top;
    while (at > first && Number.isSafeInteger(value)) value = value * 2 ** 32 + words[--at];
    if (Number.isSafeInteger(value)) return value;
    let large = BigInt(top);
    for (at = first + width - 2; at >= first; at--) large = (large << 32n) + BigInt(words[at]);
    return large;
  };
}

function valueReader(field: LanceField, data: ArrayData): (row: number) => Cell {
  const { type } = field;
  const { values, offsets, children, dictionary } = buffered(data);
  switch (type.kind) {
    case 'null':
      return () => null;
    case 'bool':
      return (row) => getBit(values, row);
    case 'float': {
      const floats = floatsOf(field, data);
      return (row) => floats[row];
    }
    case 'string':
      return (row) => decodeText(values.subarray(offsets[row], offsets[row + 1]));
    case 'binary':
      return (row) => binaryCell(values.subarray(offsets[row], offsets[row + 1]));
    case 'fixedBinary':
      return (row) => binaryCell(values.subarray((row * type.bits) / 8, ((row + 1) * type.bits) / 8));
    case 'dictionary': {
      const keyAt = integerReader(type.keys, values);
      const itemAt = cellReader(type.values, dictionary);
      return (row) => itemAt(keyAt(row) as number);
    }
    case 'struct': {
      const members = field.children.map((child, i) => cellReader(child, children[i]));
      return (row) => members.map((memberAt) => memberAt(row));
    }
    case 'list':
    case 'map':
    case 'fixedList': {
      const itemAt = cellReader(field.children[0], children[0]);
      const startOf = (row: number) => (type.kind === 'fixedList' ? row * type.size : offsets[row]);
      return (row) => {
        const items: Cell[] = [];
        for (let item = startOf(row), end = startOf(row + 1); item < end; item++) items.push(itemAt(item));
        return items;
      };
    }
    default:
      return integerReader(type, values);
  }
}

export function cellReader(field: LanceField, data: ArrayData): (row: number) => Cell {
  const valueAt = valueReader(field, data);
  const { validity } = data;
  return validity ? (row) => (getBit(validity, row) ? valueAt(row) : null) : valueAt;
}

function bitmapOf(cells: Cell[], isSet: (cell: Cell) => boolean): Uint8Array {
  const bitmap = new Uint8Array(bitmapBytes(cells.length));
  for (let row = 0; row < cells.length; row++) if (isSet(cells[row])) setBit(bitmap, row);
  return bitmap;
}

function offsetsOf(parts: ArrayLike<unknown>[]): Int32Array {
  const offsets = new Int32Array(parts.length + 1);
  for (let i = 0; i < parts.length; i++) offsets[i + 1] = offsets[i] + parts[i].length;
  return offsets;
}

export function integerBytes(bits: number, cells: readonly Cell[]): Uint8Array {
  const bytes = allocate((cells.length * bits) / 8);
  const words = viewAsUints(bytes, Math.min(bits, 32));
  const width = Math.ceil(bits / 32);
  for (let row = 0; row < cells.length; row++) {
    let rest = (cells[row] ?? 0) as Integer;
    for (let at = row * width; at < (row + 1) * width; at++) {
      words[at] = typeof rest === 'number' ? rest : Number(BigInt.asUintN(32, rest));
      rest = typeof rest === 'number' ? Math.floor(rest / 2 ** 32) : integer(rest >> 32n);
    }
  }
  return bytes;
}

function contentOf(field: LanceField, cells: Cell[]): Omit<ArrayData, 'length'> {
  const { type, children } = field;
  switch (type.kind) {
    case 'null':
    case 'dictionary':
      return {};
    case 'bool':
      return { values: bitmapOf(cells, (cell) => cell === true) };
    case 'float': {
      const numbers = Float64Array.from(cells, Number);
      if (type.bits === 16) return { values: bytesOf(Uint16Array.from(numbers, halfBits)) };
      return { values: bytesOf(type.bits === 32 ? new Float32Array(numbers) : numbers) };
    }
    case 'string':
    case 'binary':
    case 'fixedBinary': {
      const empty = 'bits' in type ? '\0'.repeat(type.bits / 8) : '';
      const parts = cells.map((cell) => cellBytes(field, (cell ?? empty) as string));
      return { values: concatBytes(parts), offsets: 'bits' in type ? undefined : offsetsOf(parts) };
    }
    case 'struct': {
      const membersAt = (i: number) => cells.map((cell) => (cell as Cell[] | null)?.[i] ?? null);
      return { children: children.map((child, i) => arrayOf(child, membersAt(i))) };
    }
    case 'list':
    case 'map':
    case 'fixedList': {
      const empty = Array<Cell>('size' in type ? type.size : 0).fill(null);
      const lists = cells.map((cell) => (cell ?? empty) as Cell[]);
      const items = ([] as Cell[]).concat(...lists);
      return { children: [arrayOf(children[0], items)], offsets: 'size' in type ? undefined : offsetsOf(lists) };
    }
    default:
      return { values: integerBytes(type.bits, cells) };
  }
}

/** The result of a dictionary field holds the values themselves. */
export function arrayOf(field: LanceField, cells: Cell[]): ArrayData {
  const hasNulls = field.type.kind !== 'null' && cells.includes(null);
  const validity = hasNulls ? bitmapOf(cells, (cell) => cell !== null) : undefined;
  return { length: cells.length, validity, ...contentOf(valueType(field), cells) };
}
