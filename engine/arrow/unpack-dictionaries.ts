// Dictionary columns as plain values, for code that treats every batch alike.
import { type ArrayData, buffered } from './array-data.ts';
import { getBit } from './bitmap.ts';
import { createBuilder } from './builder.ts';
import { viewAsUints } from './bytes.ts';
import type { LanceField } from './field.ts';

export function unpackedField(field: LanceField): LanceField {
  const { type, logicalType, children } = field.type.kind === 'dictionary' ? field.type.values : field;
  return { ...field, type, logicalType, children: children.map(unpackedField) };
}

/** An array of `unpackedField(field)`. */
export function unpackDictionaries(field: LanceField, data: ArrayData): ArrayData {
  const { type } = field;
  if (type.kind !== 'dictionary') {
    const children = data.children?.map((child, at) => unpackDictionaries(field.children[at], child));
    return children ? { ...data, children } : data;
  }
  const { length, validity, values, dictionary } = buffered(data);
  // A 64-bit key is read by its low half, as no dictionary is longer than that.
  const stride = type.keys.bits === 64 ? 2 : 1;
  const keys = viewAsUints(values, type.keys.bits / stride);
  const builder = createBuilder(type.values, length);
  for (let row = 0; row < length; row++) {
    if (validity && !getBit(validity, row)) builder.appendNulls(1);
    else builder.append(dictionary, keys[row * stride], keys[row * stride] + 1);
  }
  return unpackDictionaries(type.values, builder.finish());
}
