// Readies Arrow arrays for encoding: what lies under a null is anything, and would only cost space.
import { type ArrayData, buffered, type RowRange } from '../../arrow/array-data.ts';
import { bitmapBytes, getBit, setBit } from '../../arrow/bitmap.ts';
import { viewAsUints } from '../../arrow/bytes.ts';
import { type IntType, isVariableWidth, type LanceField, uintField } from '../../arrow/field.ts';
import { pushRange } from '../../arrow/ranges.ts';
import { selectRanges } from '../../arrow/select.ts';
import { firstValid } from '../../arrow/validity.ts';
import { LanceError } from '../../errors.ts';

const BYTE = uintField(8);

/** Gives null strings or lists no content. */
export function emptyNulls(field: LanceField, data: ArrayData): ArrayData {
  const { length, validity, offsets: from, values, children } = buffered(data);
  if (!validity) return data;
  let row = 0;
  while (row < length && (from[row] === from[row + 1] || getBit(validity, row))) row++;
  if (row === length) return data;
  const offsets = new Int32Array(length + 1);
  const kept: RowRange[] = [];
  for (row = 0; row < length; row++) {
    const size = getBit(validity, row) ? from[row + 1] - from[row] : 0;
    if (size > 0) pushRange(kept, from[row], from[row + 1]);
    offsets[row + 1] = offsets[row] + size;
  }
  if (!isVariableWidth(field))
    return { ...data, offsets, children: [selectRanges(field.children[0], children[0], kept)] };
  return { ...data, offsets, values: selectRanges(BYTE, { length: from[length], values }, kept).values };
}

/** Gives each null the value before it, which adds no run, no distinct value and no wider one. */
function repeatOverNulls(data: ArrayData, width: number): ArrayData {
  const { length, validity, values } = buffered(data);
  if (!validity) return data;
  const filled = new Uint8Array(values.subarray(0, length * width));
  const wordBytes = width % 4 === 0 ? 4 : 1;
  const words = viewAsUints(filled, wordBytes * 8);
  const stride = width / wordBytes;
  const first = Math.max(0, firstValid(validity, length));
  for (let row = 0; row < length; row++) {
    if (getBit(validity, row)) continue;
    const source = row <= first ? first : row - 1;
    for (let i = 0; i < stride; i++) words[row * stride + i] = words[source * stride + i];
  }
  return { ...data, values: filled };
}

/** Checks an Arrow dictionary's keys, and makes null the rows whose item is. */
export function settleDictionary(name: string, { bits, signed }: IntType, data: ArrayData): ArrayData {
  const { length, values, dictionary } = buffered(data);
  const keys = viewAsUints(values, Math.min(bits, 32));
  const size = Math.min(dictionary.length, 2 ** (bits - Number(signed)));
  const validity = dictionary.validity && new Uint8Array(bitmapBytes(length));
  for (let row = 0; row < length; row++) {
    if (data.validity && !getBit(data.validity, row)) continue;
    const key = bits === 64 ? keys[row * 2] + keys[row * 2 + 1] * 2 ** 32 : keys[row];
    if (key >= size)
      throw new LanceError('invalid-input', `"${name}" has a key outside its dictionary. Build it again.`);
    if (validity && dictionary.validity && getBit(dictionary.validity, key)) setBit(validity, row);
  }
  return { ...data, validity: validity ?? data.validity, dictionary: { ...dictionary, validity: undefined } };
}

export function withoutHiddenValues(leaf: LanceField, data: ArrayData): ArrayData {
  const { type } = leaf;
  if (isVariableWidth(leaf)) return emptyNulls(leaf, data);
  const bits = type.kind === 'dictionary' ? type.keys.bits : 'bits' in type ? type.bits : 0;
  return bits >= 8 ? repeatOverNulls(data, bits / 8) : data;
}
