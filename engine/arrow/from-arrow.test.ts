import {
  Bool,
  Decimal,
  Dictionary,
  Field,
  FixedSizeList,
  Float32,
  Int32,
  IntervalYearMonth,
  LargeUtf8,
  List,
  makeData,
  Schema,
  Struct,
  TimestampSecond,
  Utf8,
  Utf8View,
  Vector,
  vectorFromArray,
} from 'apache-arrow';
import { expect, test } from 'vitest';
import { exactCells } from '../../e2e/support/exact-cells.ts';
import { arrayFromArrow, fieldsFromArrow } from './from-arrow.ts';
import { toArrowData, toArrowType } from './to-arrow.ts';

const item = (type) => new Field('item', type, true);
const fieldOf = (type, name = 'c') => fieldsFromArrow(new Schema([new Field(name, type, true)]))[0];

function thereAndBack(data) {
  const field = fieldOf(data.type);
  return new Vector([toArrowData(field, toArrowType(field), arrayFromArrow(data))]);
}

const rows = (value) => Array.from({ length: 40 }, (_, row) => (row % 7 === 4 || row > 37 ? null : value(row)));
const text = (row) => 'é'.repeat(row % 9);

test.for([
  [new Bool(), (row) => row % 3 === 0],
  [new Int32(), (row) => row],
  [new Utf8(), text],
  [new LargeUtf8(), text],
  [new List(item(new Bool())), (row) => [true, null, false].slice(row % 4)],
  [new FixedSizeList(2, item(new Float32())), (row) => [row, -row]],
  [new Struct([new Field('a', new Utf8(), true)]), (row) => ({ a: text(row) })],
  [new Dictionary(new Utf8(), new Int32()), text],
])('every slice of a %s keeps its values', ([type, value]) => {
  const vector = vectorFromArray(rows(value), type);
  for (const [start, end] of [
    [0, 40],
    [3, 30],
    [8, 40],
    [39, 40],
  ]) {
    const slice = vector.slice(start, end);
    expect(exactCells(thereAndBack(slice.data[0]))).toEqual(exactCells(slice));
  }
});

test('views become ordinary strings', () => {
  const [data] = vectorFromArray(rows(text), new Utf8View()).slice(5).data;
  expect(fieldOf(data.type).logicalType).toBe('string');
  expect([...thereAndBack(data)]).toEqual(rows(text).slice(5));
});

test('objects need only the shape of apache-arrow’s, not its classes', () => {
  const type = { typeId: 2, bitWidth: 16, isSigned: false };
  const values = Uint16Array.of(1, 2);
  expect(arrayFromArrow({ type, length: 2, offset: 0, values }).values).toEqual(Uint8Array.of(1, 0, 2, 0));
});

test.for([
  ['c', new IntervalYearMonth(), /"c", which has the type Interval/],
  ['c', new List(item(new Decimal(2, 9, 32))), /"c.item", which has the type Decimal/],
  ['c', new FixedSizeList(2, item(new Utf8())), /fixed-size list of string/],
  ['c', new Dictionary(new TimestampSecond(), new Int32()), /dictionary of timestamp/],
  ['c', new Struct([item(new Bool()), item(new Bool())]), /"c.item", which is the name of two fields/],
  ['a.b', new Bool(), /has a dot in its name/],
])('%s of %s is refused by name', ([name, type, message]) => expect(() => fieldOf(type, name)).toThrow(message));

test('offsets that fall or pass their buffer are refused', () => {
  const strings = (...offsets) =>
    makeData({ type: new Utf8(), length: 2, valueOffsets: Int32Array.from(offsets), data: new Uint8Array(4) });
  expect(() => arrayFromArrow(strings(0, 3, 2))).toThrow('out of order');
  expect(() => arrayFromArrow(strings(0, 3, 5))).toThrow('too short');
});
