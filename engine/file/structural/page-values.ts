// What each page layout decodes to, and the last step from there to a leaf's Arrow array.
import type { ArrayData } from '../../arrow/array-data.ts';
import { bothValid } from '../../arrow/bitmap.ts';
import { bytesOf } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { decodeDictionary } from '../../encodings/dictionary.ts';
import type { WordBits } from '../../encodings/encoding.ts';
import type { Layer } from './layers.ts';
import type { Levels } from './levels.ts';
import { unravelValidity } from './unravel.ts';

export interface PageValues {
  layers: Layer[];
  levels: Levels;
  /** One for each slot of the leaf, with any content under a null. Keys, if there is a dictionary. */
  values: ArrayData;
  dictionary?: { items: ArrayData; keyBits: WordBits };
}

/** The field that describes a leaf's values in a page without a dictionary. */
export function storedField(leaf: LanceField): LanceField {
  return leaf.type.kind === 'dictionary' ? leaf.type.values : leaf;
}

export function finishLeaf(leaf: LanceField, { layers, levels, values, dictionary }: PageValues): ArrayData {
  const { length } = values;
  if (leaf.type.kind === 'null') return { length };
  const validity = bothValid(values.validity, unravelValidity(levels, layers, 0, length));
  if (dictionary) return decodeDictionary(leaf, dictionary.items, { ...values, validity }, dictionary.keyBits);
  if (leaf.type.kind !== 'dictionary') return { ...values, validity };
  const ownKeys = bytesOf(Uint32Array.from({ length }, (_, row) => row));
  return decodeDictionary(leaf, values, { length, validity, values: ownKeys }, 32);
}
