// From cells to Arrow buffers. Whatever a type cannot hold exactly is a Misfit, never a null.
import type { ArrayData } from '../../../arrow/array-data.ts';
import { bitmapBytes, setBit } from '../../../arrow/bitmap.ts';
import type { FixedWidthType, LanceField } from '../../../arrow/field.ts';
import { firstIndex } from '../../../arrow/ranges.ts';
import { LanceError } from '../../../errors.ts';
import { allocate } from '../../../limits.ts';
import { type Cell, type CellObject, cellText, isObject, memberOf } from './cell.ts';
import { parseJson } from './parse-json.ts';
import type { Style } from './parse-number.ts';
import { scalarParser } from './scalar-parser.ts';

export class Misfit {
  constructor(
    public index: number,
    readonly cell: Cell,
    readonly field: LanceField,
  ) {}
}

/** The style of a field, or of a field inside it. */
export type StyleOf = (field: LanceField) => Style;

const utf8 = new TextEncoder();

export function writeInteger(view: DataView, at: number, width: number, value: number | bigint): void {
  if (width === 8 && typeof value === 'number') {
    view.setInt32(at, value, true);
    view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
  } else if (width === 4) view.setInt32(at, Number(value), true);
  else if (width === 2) view.setInt16(at, Number(value), true);
  else if (width === 1) view.setInt8(at, Number(value));
  else for (let done = 0; done < width; done += 8) view.setBigInt64(at + done, BigInt(value) >> BigInt(done * 8), true);
}

function fixedValues(field: LanceField, type: FixedWidthType, cells: Cell[], style: Style): Uint8Array {
  const parse = scalarParser(type, style);
  if (!parse) throw notFromText(field);
  const values = allocate(bitmapBytes(cells.length * type.bits));
  const view = new DataView(values.buffer);
  const isFloat = type.kind === 'float';
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    if (cell === null || cell === undefined) continue;
    const value = isFloat && typeof cell === 'number' && Math.abs(cell) < 1e38 ? cell : parse(cellText(cell));
    if (value === undefined) throw new Misfit(i, cell, field);
    if (type.bits === 1) values[i >> 3] |= (value as number) << (i & 7);
    else if (!isFloat) writeInteger(view, (i * type.bits) / 8, type.bits / 8, value);
    else if (type.bits === 64) view.setFloat64(i * 8, value as number, true);
    else view.setFloat32(i * 4, value as number, true);
  }
  return values;
}

function strings(field: LanceField, cells: Cell[], { isChosen }: Style) {
  const texts = cells.map((cell) => (cell === null || cell === undefined ? '' : cellText(cell)));
  const joined = texts.join('');
  const values = utf8.encode(joined);
  const offsets = new Int32Array(texts.length + 1);
  const isAscii = values.length === joined.length;
  const exact = isAscii ? values : allocate(values.length + 2 * texts.length);
  for (let i = 0; i < texts.length; i++) {
    if (!isAscii && !isChosen && !texts[i].isWellFormed()) throw new Misfit(i, cells[i], field);
    offsets[i + 1] =
      offsets[i] + (isAscii ? texts[i].length : utf8.encodeInto(texts[i], exact.subarray(offsets[i])).written);
  }
  return { offsets, values: exact.subarray(0, offsets[texts.length]) };
}

/** A CSV cell holds a list or a struct as JSON. */
function nested(cell: Cell): Cell {
  try {
    return typeof cell === 'string' ? parseJson(cell, false) : cell;
  } catch {
    return cell;
  }
}

function lists(field: LanceField, cells: Cell[], styleOf: StyleOf) {
  const size = field.type.kind === 'fixedList' ? field.type.size : undefined;
  const offsets = new Int32Array(cells.length + 1);
  const items: Cell[] = [];
  cells.forEach((cell, i) => {
    let list = nested(cell) ?? new Array<Cell>(size ?? 0);
    if (field.type.kind === 'map' && isObject(list)) {
      const [key, value] = field.children[0].children;
      list = Object.entries(list).map((entry) => ({ [key.name]: entry[0], [value.name]: entry[1] }));
    }
    if (!Array.isArray(list) || list.length !== (size ?? list.length)) throw new Misfit(i, cell, field);
    for (const item of list) items.push(item);
    offsets[i + 1] = items.length;
  });
  try {
    return {
      offsets: size === undefined ? offsets : undefined,
      children: [buildArray(field.children[0], items, styleOf)],
    };
  } catch (error) {
    if (error instanceof Misfit) error.index = firstIndex(cells.length, (i) => offsets[i + 1] > error.index);
    throw error;
  }
}

function structs(field: LanceField, cells: Cell[], styleOf: StyleOf) {
  const names = new Set(field.children.map(({ name }) => name));
  const objects = cells.map((cell, i): CellObject => {
    const object = nested(cell) ?? {};
    if (isObject(object) && Object.keys(object).every((key) => names.has(key))) return object;
    throw new Misfit(i, cell, field);
  });
  const members = ({ name }: LanceField) => objects.map((object) => memberOf(object, name));
  return { children: field.children.map((child) => buildArray(child, members(child), styleOf)) };
}

function dictionary(field: LanceField, keys: FixedWidthType, values: LanceField, cells: Cell[], styleOf: StyleOf) {
  const known = new Map<string, number>();
  const indices = cells.map((cell) => {
    if (cell === null || cell === undefined) return cell;
    const text = cellText(cell);
    return known.get(text) ?? known.set(text, known.size).size - 1;
  });
  return { values: fixedValues(field, keys, indices, {}), dictionary: buildArray(values, [...known.keys()], styleOf) };
}

function notFromText({ name, logicalType }: LanceField): LanceError {
  const message = `Text cannot be turned into ${logicalType}, the type of "${name}". Import a Parquet or Arrow file of that type.`;
  return new LanceError('unsupported', message);
}

function content(field: LanceField, cells: Cell[], styleOf: StyleOf): Omit<ArrayData, 'length'> {
  const { type } = field;
  if ('bits' in type) return { values: fixedValues(field, type, cells, styleOf(field)) };
  if (type.kind === 'string') return strings(field, cells, styleOf(field));
  if (type.kind === 'struct') return structs(field, cells, styleOf);
  if (type.kind === 'dictionary') return dictionary(field, type.keys, type.values, cells, styleOf);
  if (type.kind !== 'null' && type.kind !== 'binary') return lists(field, cells, styleOf);
  const index = cells.findIndex((cell) => cell !== null && cell !== undefined);
  if (index >= 0) throw type.kind === 'null' ? new Misfit(index, cells[index], field) : notFromText(field);
  return type.kind === 'null' ? {} : strings(field, cells, {});
}

export function buildArray(field: LanceField, given: Cell[], styleOf: StyleOf): ArrayData {
  const { nullValues = [] } = styleOf(field);
  const isNullText = (cell: Cell) => nullValues.includes(cellText(cell ?? null).trim());
  const cells = nullValues.length > 0 ? given.map((cell) => (isNullText(cell) ? null : cell)) : given;
  const data: ArrayData = { length: cells.length, ...content(field, cells, styleOf) };
  if (field.type.kind === 'null' || !(cells.includes(null) || cells.includes(undefined))) return data;
  const validity = new Uint8Array(bitmapBytes(cells.length));
  for (let i = 0; i < cells.length; i++) if (cells[i] !== null && cells[i] !== undefined) setBit(validity, i);
  return { ...data, validity };
}
