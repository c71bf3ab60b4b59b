// Each distinct value once, and a key for each row.

import { type ArrayData, buffered, byteLengthOf } from '../arrow/array-data.ts';
import { getBit } from '../arrow/bitmap.ts';
import { bytesOf, copyBytes, type Uints, viewAs, viewAsUints } from '../arrow/bytes.ts';
import { keyCapacity } from '../arrow/dictionary-merger.ts';
import { fixedBitsOf, type IntType, isVariableWidth, type LanceField } from '../arrow/field.ts';
import { nullArray, selectRows } from '../arrow/select.ts';
import { corrupt } from '../errors.ts';
import { allocate } from '../limits.ts';
import type { WordBits } from './encoding.ts';
import { kernelsFor } from './kernels/index.ts';

function narrowKeys(bytes: Uint8Array): Uint32Array {
  const halves = viewAs(Uint32Array, bytes);
  const keys = new Uint32Array(halves.length / 2);
  for (let row = 0; row < keys.length; row++) keys[row] = halves[row * 2 + 1] === 0 ? halves[row * 2] : -1;
  return keys;
}

/** Refuses a key outside the dictionary, except under a null, where any may be stored. */
function checkedKeys(data: ArrayData, bits: WordBits, dictionarySize: number): Uints {
  const { values, validity } = buffered(data);
  let keys = bits === 64 ? narrowKeys(values) : viewAsUints(values, bits);
  let isCopy = false;
  for (let row = 0; row < data.length; row++) {
    if (keys[row] < dictionarySize) continue;
    if (!validity || getBit(validity, row))
      throw corrupt(`key ${keys[row]} is outside a dictionary of ${dictionarySize}`);
    if (!isCopy) keys = keys.slice();
    isCopy = true;
    keys[row] = 0;
  }
  return keys;
}

function resizeKeys(keys: Uints, length: number, { bits }: IntType): Uint8Array {
  if (keys.BYTES_PER_ELEMENT * 8 === bits) return bytesOf(keys);
  const bytes = allocate((length * bits) / 8);
  const resized = viewAsUints(bytes, Math.min(bits, 32));
  const stride = bits === 64 ? 2 : 1;
  for (let row = 0; row < length; row++) resized[row * stride] = keys[row];
  return bytes;
}

function gatherWords(dictionary: Uint8Array, wordsPerValue: number, keys: Uints): Uint8Array {
  const words = viewAs(Int32Array, dictionary);
  const bytes = allocate(keys.length * wordsPerValue * 4);
  const target = viewAs(Int32Array, bytes);
  for (let row = 0, to = 0; row < keys.length; row++) {
    for (let from = keys[row] * wordsPerValue, end = from + wordsPerValue; from < end; ) target[to++] = words[from++];
  }
  return bytes;
}

function gatherStrings(dictionary: ArrayData, keys: Uints): ArrayData {
  const { offsets: from, values: content } = buffered(dictionary);
  const { length } = keys;
  const offsets = viewAs(Int32Array, allocate((length + 1) * 4));
  let size = 0;
  for (let row = 0; row < length; row++) {
    size += from[keys[row] + 1] - from[keys[row]];
    offsets[row + 1] = size;
  }
  const values = allocate(size);
  for (let row = 0; row < length; row++) copyBytes(content, from[keys[row]], from[keys[row] + 1], values, offsets[row]);
  return { length, offsets, values };
}

function gather(field: LanceField, dictionary: ArrayData, keys: Uints): ArrayData {
  const { type } = field;
  if (isVariableWidth(field)) return gatherStrings(dictionary, keys);
  if (!('bits' in type) || type.bits % 32 !== 0) return selectRows(field, dictionary, keys);
  return { length: keys.length, values: gatherWords(buffered(dictionary).values, type.bits / 32, keys) };
}

/** For the dictionaries that Lance makes by itself: 32-bit keys for strings or 64-bit values. Undefined for the rest. */
function gatherInKernel(
  field: LanceField,
  dictionary: ArrayData,
  { length, values: keys }: ArrayData,
): ArrayData | undefined {
  const { offsets: itemOffsets, values: items } = dictionary;
  // Copying the dictionary in has to pay off.
  if (!keys || !items || length < dictionary.length / 16 || !(itemOffsets || fixedBitsOf(field) === 64))
    return undefined;
  const inputBytes = byteLengthOf(dictionary) + keys.length;
  const kernels = kernelsFor(inputBytes + (length + 1) * 8);
  if (!kernels) return undefined;
  const [keysAt, itemsAt] = [kernels.put(keys), kernels.put(items)];
  if (kernels.run.maxKey(keysAt, length) >= dictionary.length) return undefined;
  if (!itemOffsets) {
    const output = kernels.reserve(length * 8);
    kernels.run.gatherWords(itemsAt, keysAt, length, output);
    return { length, values: kernels.copyOut(output, length * 8) };
  }
  const [itemOffsetsAt, offsetsAt] = [kernels.put(itemOffsets), kernels.reserve((length + 1) * 4)];
  const size = kernels.run.stringOffsets(itemOffsetsAt, keysAt, length, offsetsAt);
  const output = kernels.reserve(size);
  if (!kernels.fits()) return undefined;
  kernels.run.gatherStrings(itemOffsetsAt, itemsAt, keysAt, length, output);
  return {
    length,
    offsets: viewAs(Int32Array, kernels.copyOut(offsetsAt, (length + 1) * 4)),
    values: kernels.copyOut(output, size),
  };
}

/**
 * The values that `keys` name; for a field of Arrow's dictionary type, the keys with their dictionary.
 * The dictionary has no nulls: `keys.validity` says which rows are null.
 */
export function decodeDictionary(
  field: LanceField,
  dictionary: ArrayData,
  keys: ArrayData,
  keyBits: WordBits,
): ArrayData {
  const { type } = field;
  const { length, validity } = keys;
  const gathered = keyBits === 32 && type.kind !== 'dictionary' && gatherInKernel(field, dictionary, keys);
  if (gathered) return { ...gathered, validity };
  const capacity = type.kind === 'dictionary' ? keyCapacity(type.keys) : dictionary.length;
  const checked = checkedKeys(keys, keyBits, Math.min(dictionary.length, capacity));
  if (dictionary.length === 0) return nullArray(field, length);
  if (type.kind === 'dictionary')
    return { length, validity, values: resizeKeys(checked, length, type.keys), dictionary };
  return { ...gather(field, dictionary, checked), validity };
}
