// Builds one array from row ranges of others. Concatenating, slicing, taking and page decoding all rest on it.
import { checkLimit } from '../limits.ts';
import { type ArrayData, buffered } from './array-data.ts';
import { bitmapBytes, copyBits, setBits } from './bitmap.ts';
import { copyBytes, viewAs } from './bytes.ts';
import { DictionaryMerger } from './dictionary-merger.ts';
import type { IntType, LanceField } from './field.ts';
import { type Allocator, GrowingBuffer } from './growing-buffer.ts';

export interface ArrayBuilder {
  /** The source's offsets need not start at 0. */
  append(source: ArrayData, start: number, end: number): void;
  appendNulls(count: number): void;
  finish(): ArrayData;
}

/** `rows` and `stringBytes` size the first allocation, which `allocator` makes for strings and numbers; more may be appended. */
export function createBuilder(field: LanceField, rows: number, stringBytes = 0, allocator?: Allocator): ArrayBuilder {
  const { type, children } = field;
  switch (type.kind) {
    case 'null':
      return new NullBuilder();
    case 'bool':
      return new BoolBuilder(rows);
    case 'string':
    case 'binary':
      return new VariableBuilder(rows, stringBytes, allocator);
    case 'list':
    case 'map':
      return new ListBuilder(rows, createBuilder(children[0], 0, stringBytes));
    case 'fixedList':
    case 'struct':
      return new AlignedChildrenBuilder(rows, children, type.kind === 'struct' ? 1 : type.size);
    case 'dictionary':
      return new DictionaryBuilder(rows, type.keys, type.values);
    default:
      return new FixedBuilder(rows, type.bits / 8, allocator);
  }
}

class NullBuilder implements ArrayBuilder {
  private length = 0;

  append(_source: ArrayData, start: number, end: number): void {
    this.length += end - start;
  }

  appendNulls(count: number): void {
    this.length += count;
  }

  finish(): ArrayData {
    return { length: this.length };
  }
}

abstract class NullableBuilder implements ArrayBuilder {
  protected length = 0;
  private validity?: GrowingBuffer;

  constructor(private readonly expectedRows: number) {}

  protected abstract appendValues(source: ArrayData, start: number, end: number): void;
  protected abstract appendBlanks(count: number): void;
  protected abstract finishValues(): Omit<ArrayData, 'length' | 'validity'>;

  append(source: ArrayData, start: number, end: number): void {
    const length = this.length + end - start;
    if (source.validity) copyBits(source.validity, start, end, this.reserveValidity(length), this.length);
    else if (this.validity) setBits(this.reserveValidity(length), this.length, length);
    this.appendValues(source, start, end);
    this.length = length;
  }

  appendNulls(count: number): void {
    this.reserveValidity(this.length + count);
    this.appendBlanks(count);
    this.length += count;
  }

  finish(): ArrayData {
    return { length: this.length, validity: this.validity?.finish(bitmapBytes(this.length)), ...this.finishValues() };
  }

  private reserveValidity(length: number): Uint8Array {
    if (!this.validity) {
      this.validity = new GrowingBuffer(bitmapBytes(Math.max(length, this.expectedRows)));
      setBits(this.validity.bytes, 0, this.length);
    }
    return this.validity.reserve(bitmapBytes(length));
  }
}

class FixedBuilder extends NullableBuilder {
  private readonly values: GrowingBuffer;

  constructor(
    rows: number,
    private readonly width: number,
    allocator?: Allocator,
  ) {
    super(rows);
    this.values = new GrowingBuffer(rows * width, allocator);
  }

  protected appendValues(source: ArrayData, start: number, end: number): void {
    const { width, length } = this;
    const target = this.values.reserve((length + end - start) * width);
    copyBytes(buffered(source).values, start * width, end * width, target, length * width);
  }

  protected appendBlanks(): void {}

  protected finishValues() {
    return { values: this.values.finish(this.length * this.width) };
  }
}

class BoolBuilder extends NullableBuilder {
  private readonly values: GrowingBuffer;

  constructor(rows: number) {
    super(rows);
    this.values = new GrowingBuffer(bitmapBytes(rows));
  }

  protected appendValues(source: ArrayData, start: number, end: number): void {
    const target = this.values.reserve(bitmapBytes(this.length + end - start));
    copyBits(buffered(source).values, start, end, target, this.length);
  }

  protected appendBlanks(): void {}

  protected finishValues() {
    return { values: this.values.finish(bitmapBytes(this.length)) };
  }
}

abstract class OffsetsBuilder extends NullableBuilder {
  private readonly buffer: GrowingBuffer;
  private offsets: Int32Array;

  constructor(rows: number, allocator?: Allocator) {
    super(rows);
    this.buffer = new GrowingBuffer((rows + 1) * 4, allocator);
    this.offsets = viewAs(Int32Array, this.buffer.bytes);
  }

  /** Appends the bytes or items from `start` to `end`, which land at `at`. */
  protected abstract appendContent(source: ArrayData, start: number, end: number, at: number): void;

  protected appendValues(source: ArrayData, start: number, end: number): void {
    const from = buffered(source).offsets;
    const offsets = this.reserveOffsets(end - start);
    const at = offsets[this.length];
    const shift = at - from[start];
    checkLimit('decodedBytes', from[end] + shift);
    for (let row = start + 1, to = this.length + 1; row <= end; row++, to++) offsets[to] = from[row] + shift;
    this.appendContent(source, from[start], from[end], at);
  }

  protected appendBlanks(count: number): void {
    const offsets = this.reserveOffsets(count);
    offsets.fill(offsets[this.length], this.length + 1, this.length + count + 1);
  }

  protected finishOffsets(): Int32Array {
    return this.offsets.subarray(0, this.length + 1);
  }

  private reserveOffsets(more: number): Int32Array {
    const needed = this.length + more + 1;
    if (needed > this.offsets.length) this.offsets = viewAs(Int32Array, this.buffer.reserve(needed * 4));
    return this.offsets;
  }
}

class VariableBuilder extends OffsetsBuilder {
  private readonly values: GrowingBuffer;

  constructor(rows: number, bytes: number, allocator?: Allocator) {
    super(rows, allocator);
    this.values = new GrowingBuffer(bytes, allocator);
  }

  protected appendContent(source: ArrayData, start: number, end: number, at: number): void {
    copyBytes(buffered(source).values, start, end, this.values.reserve(at + end - start), at);
  }

  protected finishValues() {
    const offsets = this.finishOffsets();
    return { offsets, values: this.values.finish(offsets[this.length]) };
  }
}

class ListBuilder extends OffsetsBuilder {
  constructor(
    rows: number,
    private readonly items: ArrayBuilder,
  ) {
    super(rows);
  }

  protected appendContent(source: ArrayData, start: number, end: number): void {
    this.items.append(buffered(source).children[0], start, end);
  }

  protected finishValues() {
    return { offsets: this.finishOffsets(), children: [this.items.finish()] };
  }
}

/** Structs and fixed-size lists: each row takes `size` rows of every child. */
class AlignedChildrenBuilder extends NullableBuilder {
  private readonly children: ArrayBuilder[];

  constructor(
    rows: number,
    fields: LanceField[],
    private readonly size: number,
  ) {
    super(rows);
    this.children = fields.map((field) => createBuilder(field, rows * size));
  }

  protected appendValues(source: ArrayData, start: number, end: number): void {
    const { children, size } = this;
    for (let i = 0; i < children.length; i++)
      children[i].append(buffered(source).children[i], start * size, end * size);
  }

  protected appendBlanks(count: number): void {
    for (const child of this.children) child.appendNulls(count * this.size);
  }

  protected finishValues() {
    return { children: this.children.map((child) => child.finish()) };
  }
}

class DictionaryBuilder extends FixedBuilder {
  private readonly merger: DictionaryMerger;

  constructor(rows: number, keys: IntType, values: LanceField) {
    super(rows, keys.bits / 8);
    this.merger = new DictionaryMerger(keys, createBuilder(values, 0), values);
  }

  protected override appendValues(source: ArrayData, start: number, end: number): void {
    super.appendValues(source, start, end);
    this.merger.note(buffered(source).dictionary, this.length, this.length + end - start);
  }

  override finish(): ArrayData {
    return this.merger.merge(super.finish());
  }
}
