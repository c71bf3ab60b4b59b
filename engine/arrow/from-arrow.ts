// From apache-arrow's classes to our plain fields and buffers, copying only what has to be shifted or narrowed.
import { type Data, type RecordBatch, type Schema, Type, type Vector } from 'apache-arrow';
import { invalid, LanceError } from '../errors.ts';
import { allocate } from '../limits.ts';
import type { ArrayData } from './array-data.ts';
import { getBit } from './bitmap.ts';
import { bytesOf, copyBytes, NO_BYTES, viewAs } from './bytes.ts';
import type { LanceField } from './field.ts';
import { checkDistinctNames, fieldFromArrow, unstorable } from './from-arrow-type.ts';
import { concatArrays, nullArray } from './select.ts';
import { rebaseOffsets, sliceBits } from './view-rows.ts';

/** The fields have no ids yet. A type that Lance cannot store is refused by name. */
export function fieldsFromArrow(schema: Schema): LanceField[] {
  const fields = schema.fields.map((field) => fieldFromArrow(field));
  checkDistinctNames(fields);
  const dotted = fields.find(({ name }) => name.includes('.'));
  if (dotted) throw unstorable(dotted.name, 'has a dot in its name', 'Rename the column.');
  return fields;
}

export function metadataFromArrow(schema: Schema): Record<string, string> {
  return Object.fromEntries(schema.metadata ?? []);
}

function malformed({ name }: LanceField, problem: string): LanceError {
  return invalid(`The Arrow data of "${name}" is malformed: ${problem}. Build it again.`);
}

function valueBytes(field: LanceField, buffer: ArrayBufferView | undefined, start: number, end: number): Uint8Array {
  if (end > (buffer?.byteLength ?? 0) && end > start) throw malformed(field, 'a buffer is too short');
  return buffer ? bytesOf(buffer).subarray(start, end) : NO_BYTES;
}

function bitsOf(field: LanceField, bitmap: Uint8Array, start: number, length: number): Uint8Array {
  return sliceBits(valueBytes(field, bitmap, 0, Math.ceil((start + length) / 8)), start, start + length);
}

function narrowOffsets(halves: Int32Array): Int32Array {
  const offsets = new Int32Array(halves.length >> 1);
  const first = halves[0];
  for (let i = 0; i < offsets.length; i++) offsets[i] = (halves[i << 1] - first) | 0;
  return offsets;
}

function isRising(offsets: Int32Array): boolean {
  let signs = 0;
  for (let i = 1; i < offsets.length; i++) signs |= offsets[i] | ((offsets[i] - offsets[i - 1]) | 0);
  return signs >= 0;
}

/** Offsets from 0, and where they began. */
function offsetsOf(field: LanceField, data: Data, start: number, length: number): [Int32Array, number] {
  if (length === 0) return [new Int32Array(1), 0];
  const width = data.valueOffsets.BYTES_PER_ELEMENT;
  const words = viewAs(Int32Array, valueBytes(field, data.valueOffsets, start * width, (start + length + 1) * width));
  const first = Number(data.valueOffsets[start]);
  const size = Number(data.valueOffsets[start + length]) - first;
  if (size >= 2 ** 31) throw new LanceError('limit', `"${field.name}" holds over 2 GiB in one batch. Split the batch.`);
  const offsets = width === 4 ? rebaseOffsets(words, 0, length) : narrowOffsets(words);
  if (first < 0 || offsets[length] !== size || !isRising(offsets))
    throw malformed(field, 'its offsets are out of order');
  return [offsets, first];
}

// Each view is | i32 size | up to 12 bytes |, or | i32 size | 4 bytes | i32 buffer | i32 position |.
function stringsOfViews(field: LanceField, data: Data, start: number, length: number, validity?: Uint8Array) {
  const views = valueBytes(field, data.values, start * 16, (start + length) * 16);
  const words = viewAs(Int32Array, views);
  const offsets = new Int32Array(length + 1);
  let total = 0;
  for (let row = 0; row < length; row++) {
    if (!validity || getBit(validity, row)) total += words[row * 4] >>> 0;
    offsets[row + 1] = total;
  }
  const values = allocate(total);
  for (let row = 0; row < length; row++) {
    const size = offsets[row + 1] - offsets[row];
    const source = size <= 12 ? views : data.variadicBuffers[words[row * 4 + 2]];
    const from = size <= 12 ? row * 16 + 4 : words[row * 4 + 3];
    if (!source || from < 0 || from + size > source.length) throw malformed(field, 'a view lies outside its buffer');
    copyBytes(source, from, from + size, values, offsets[row]);
  }
  return { offsets, values };
}

/** Batches that share a dictionary must still share it afterwards, or the writer would merge it with itself. */
const dictionaries = new WeakMap<Vector, ArrayData>();

function dictionaryOf(field: LanceField, vector: Vector | undefined): ArrayData {
  if (!vector) return nullArray(field, 0);
  const parts = () => vector.data.map((chunk) => convert(field, chunk, 0, chunk.length));
  const dictionary = dictionaries.get(vector) ?? concatArrays(field, parts());
  dictionaries.set(vector, dictionary);
  return dictionary;
}

// A slice of `Data` has its other buffers already cut, so `data.offset` applies to bitmaps alone.
function convert(field: LanceField, data: Data, start: number, length: number): ArrayData {
  const { type, children } = field;
  if (type.kind === 'null') return { length };
  if (start + length > data.length) {
    // apache-arrow's builders leave out the children of trailing nulls.
    const present = Math.max(0, data.length - start);
    return concatArrays(field, [convert(field, data, present && start, present), nullArray(field, length - present)]);
  }
  const hasNulls = data.nullBitmap?.length > 0 && data.nullCount !== 0;
  const validity = hasNulls ? bitsOf(field, data.nullBitmap, data.offset + start, length) : undefined;
  const fixed = (bits: number) => valueBytes(field, data.values, (start * bits) / 8, ((start + length) * bits) / 8);
  switch (type.kind) {
    case 'bool':
      return { length, validity, values: bitsOf(field, data.values, data.offset + start, length) };
    case 'string':
    case 'binary': {
      if (data.typeId === Type.Utf8View || data.typeId === Type.BinaryView)
        return { length, validity, ...stringsOfViews(field, data, start, length, validity) };
      const [offsets, first] = offsetsOf(field, data, start, length);
      return { length, validity, offsets, values: valueBytes(field, data.values, first, first + offsets[length]) };
    }
    case 'list':
    case 'map': {
      const [offsets, first] = offsetsOf(field, data, start, length);
      return { length, validity, offsets, children: [convert(children[0], data.children[0], first, offsets[length])] };
    }
    case 'fixedList':
    case 'struct': {
      const size = type.kind === 'struct' ? 1 : type.size;
      const members = children.map((child, i) => convert(child, data.children[i], start * size, length * size));
      return { length, validity, children: members };
    }
    case 'dictionary':
      return {
        length,
        validity,
        values: fixed(type.keys.bits),
        dictionary: dictionaryOf(type.values, data.dictionary),
      };
    default:
      return { length, validity, values: fixed(type.bits) };
  }
}

/** The result shares buffers with `data`. */
export function arrayFromArrow(data: Data): ArrayData {
  return convert(fieldFromArrow({ name: 'values', type: data.type, nullable: true }), data, 0, data.length);
}

/** One array for each field of the batch's schema. They share buffers with the batch. */
export function columnsFromArrow({ schema, data, numRows }: RecordBatch): ArrayData[] {
  return schema.fields.map(({ name }, i) => {
    const column = data.children[i];
    return convert(fieldFromArrow({ name, type: column.type, nullable: true }), column, 0, numRows);
  });
}
