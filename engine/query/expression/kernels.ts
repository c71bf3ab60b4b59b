// Tests of a whole array against constants, on its buffers. No object, BigInt or string is made for a value.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { getBit } from '../../arrow/bitmap.ts';
import { viewAs } from '../../arrow/bytes.ts';
import type { FixedWidthType, IntType, LanceField } from '../../arrow/field.ts';
import { firstIndex } from '../../arrow/ranges.ts';
import { integerBytes, integerReader, isSigned, smallIntegers } from '../values/arrays.ts';
import { type Cell, cellBytes, compareCells, type Integer } from '../values/cell.ts';
import { floatsOf } from '../values/floats.ts';
import { boundsOf, STRING } from '../values/types.ts';
import type { Test } from './expression.ts';

/** A byte for each row. In this order AND is the least, OR the greatest, and NOT the distance from TRUE. */
export const FALSE = 0;
export const UNKNOWN = 1;
export const TRUE = 2;

type OrderTest = Exclude<Test, { kind: 'like' }>;

export function passes(test: Test, cell: Cell): boolean {
  if (test.kind === 'among') return test.values.has(cell);
  if (test.kind === 'below') return compareCells(cell, test.bound) < Number(test.orEqual);
  const bytes = cellBytes(STRING, cell as string);
  return test.pattern.matches(bytes, 0, bytes.length);
}

const sorted = new WeakMap<Test, Cell[]>();

/** The constants of a test, in rising order. */
export function constantsOf(test: OrderTest): Cell[] {
  if (!sorted.has(test)) sorted.set(test, test.kind === 'among' ? [...test.values].sort(compareCells) : [test.bound]);
  return sorted.get(test) as Cell[];
}

function testNumbers(test: OrderTest, numbers: ArrayLike<number>, truth: Uint8Array): void {
  const constants = constantsOf(test);
  const value = Number(constants[0]);
  const { length } = truth;
  if (constants.length !== 1 || Number.isNaN(value)) {
    for (let i = 0; i < length; i++) truth[i] = passes(test, numbers[i]) ? TRUE : FALSE;
  } else if (test.kind === 'among') for (let i = 0; i < length; i++) truth[i] = +(numbers[i] === value) << 1;
  else if (test.orEqual) for (let i = 0; i < length; i++) truth[i] = +(numbers[i] <= value) << 1;
  else for (let i = 0; i < length; i++) truth[i] = +(numbers[i] < value) << 1;
}

/** `orderOf` compares a row with one of `count` rising constants. */
function testByOrder(test: OrderTest, count: number, orderOf: (row: number, i: number) => number, truth: Uint8Array) {
  const limit = Number(test.kind === 'below' && test.orEqual);
  for (let row = 0; row < truth.length; row++) {
    if (test.kind === 'below') truth[row] = orderOf(row, 0) < limit ? TRUE : FALSE;
    for (let low = 0, high = test.kind === 'below' ? 0 : count; low < high; ) {
      const middle = (low + high) >>> 1;
      const order = orderOf(row, middle);
      if (order === 0) truth[row] = TRUE;
      if (order >= 0) low = middle + 1;
      if (order <= 0) high = middle;
    }
  }
}

/** One constant against 64-bit integers, by halves. `flip` makes the high ones compare as signed. */
function testPairs(test: OrderTest, words: Int32Array, constant: Int32Array, flip: number, truth: Uint8Array): void {
  const { length } = truth;
  const low = constant[0];
  const high = constant[1];
  if (test.kind === 'among') {
    for (let i = 0; i < length; i++) truth[i] = +(((words[2 * i] ^ low) | (words[2 * i + 1] ^ high)) === 0) << 1;
    return;
  }
  const top = high ^ flip;
  const limit = (low >>> 0) + Number(test.orEqual);
  for (let i = 0; i < length; i++) {
    const own = words[2 * i + 1] ^ flip;
    truth[i] = (+(own < top) | (+(own === top) & +(words[2 * i] >>> 0 < limit))) << 1;
  }
}

function testWideIntegers(test: OrderTest, type: FixedWidthType, values: Uint8Array, truth: Uint8Array) {
  const [least, most] = boundsOf({ kind: 'int', bits: type.bits, signed: isSigned(type) } as IntType);
  const all = constantsOf(test) as Integer[];
  const inRange = all.slice(
    firstIndex(all.length, (i) => all[i] >= least),
    firstIndex(all.length, (i) => all[i] > most),
  );
  if (inRange.length === 0) return void truth.fill(test.kind === 'below' && all[0] > most ? TRUE : FALSE);
  const words = viewAs(Int32Array, values);
  const constants = viewAs(Int32Array, integerBytes(type.bits, inRange));
  const flip = isSigned(type) ? 0 : 1 << 31;
  const width = type.bits / 32;
  if (constants.length === 2) return testPairs(test, words, constants, flip, truth);
  const orderOf = (row: number, i: number) => {
    let at = width - 1;
    let order = (words[row * width + at] ^ flip) - (constants[i * width + at] ^ flip);
    while (order === 0 && at-- > 0) order = (words[row * width + at] >>> 0) - (constants[i * width + at] >>> 0);
    return order;
  };
  testByOrder(test, inRange.length, orderOf, truth);
}

const encoded = new WeakMap<Test, Uint8Array[]>();

function testBytes(test: Test, field: LanceField, { values, offsets }: ArrayData, truth: Uint8Array) {
  const bytes = values as Uint8Array;
  const width = 'bits' in field.type ? field.type.bits / 8 : 0;
  const starts = offsets ?? new Int32Array(truth.length + 1).map((_, row) => row * width);
  if (test.kind === 'like') {
    for (let row = 0; row < truth.length; row++)
      truth[row] = test.pattern.matches(bytes, starts[row], starts[row + 1]) ? TRUE : FALSE;
    return;
  }
  const constants = encoded.get(test) ?? constantsOf(test).map((cell) => cellBytes(field, cell as string));
  encoded.set(test, constants);
  const orderOf = (row: number, i: number) => {
    const constant = constants[i];
    const start = starts[row];
    const length = starts[row + 1] - start;
    for (let at = 0; at < length && at < constant.length; at++)
      if (bytes[start + at] !== constant[at]) return bytes[start + at] - constant[at];
    return length - constant.length;
  };
  if (test.kind === 'below' || constants.length !== 1) return testByOrder(test, constants.length, orderOf, truth);
  for (let row = 0; row < truth.length; row++)
    if (starts[row + 1] - starts[row] === constants[0].length && orderOf(row, 0) === 0) truth[row] = TRUE;
}

function markNulls(truth: Uint8Array, validity: Uint8Array | undefined, mark: number): Uint8Array {
  for (let row = 0; validity && row < truth.length; row++) {
    if (validity[row >>> 3] === 255) row |= 7;
    else if (!getBit(validity, row)) truth[row] = mark;
  }
  return truth;
}

/** Gives each row the answer for its item of the dictionary. */
function throughKeys(keys: IntType, data: ArrayData, ofItems: Uint8Array, ofNull: number): Uint8Array {
  const keyAt = integerReader(keys, buffered(data).values);
  const truth = new Uint8Array(data.length);
  for (let row = 0; row < truth.length; row++) truth[row] = ofItems[keyAt(row) as number];
  return markNulls(truth, data.validity, ofNull);
}

export function testArray(test: Test, field: LanceField, data: ArrayData): Uint8Array {
  const { type } = field;
  const { values, dictionary } = buffered(data);
  if (type.kind === 'dictionary')
    return throughKeys(type.keys, data, testArray(test, type.values, dictionary), UNKNOWN);
  const truth = new Uint8Array(data.length);
  if (type.kind === 'null') return truth.fill(UNKNOWN);
  if (test.kind === 'like' || !('bits' in type) || type.kind === 'fixedBinary') testBytes(test, field, data, truth);
  else if (type.kind === 'bool') {
    const [ofSet, ofClear] = [true, false].map((cell) => (passes(test, cell) ? TRUE : FALSE));
    markNulls(truth.fill(ofSet), values, ofClear);
  } else if (type.kind === 'float') testNumbers(test, floatsOf(field, data), truth);
  else if (type.bits <= 32) testNumbers(test, smallIntegers(type, values), truth);
  else testWideIntegers(test, type, values, truth);
  return markNulls(truth, data.validity, UNKNOWN);
}

export function testNulls({ type }: LanceField, data: ArrayData): Uint8Array {
  if (type.kind === 'dictionary')
    return throughKeys(type.keys, data, testNulls(type.values, buffered(data).dictionary), TRUE);
  return markNulls(new Uint8Array(data.length).fill(type.kind === 'null' ? TRUE : FALSE), data.validity, TRUE);
}

export function testItems(test: Test, { type, children }: LanceField, data: ArrayData): Uint8Array {
  const { offsets, children: items } = buffered(data);
  const ofItems = testArray(test, children[0], items[0]);
  const truth = new Uint8Array(data.length);
  for (let row = 0, item = 0; row < truth.length; row++) {
    const end = type.kind === 'fixedList' ? (row + 1) * type.size : offsets[row + 1];
    for (; item < end; item++) truth[row] |= ofItems[item] & TRUE;
  }
  return markNulls(truth, data.validity, UNKNOWN);
}
