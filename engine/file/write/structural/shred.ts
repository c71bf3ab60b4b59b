// Turns Arrow's validity bitmaps and list offsets into levels: the reverse of unravel.ts.
import { type ArrayData, buffered } from '../../../arrow/array-data.ts';
import { bitmapBytes, bothValid, getBit } from '../../../arrow/bitmap.ts';
import { isList, type LanceField } from '../../../arrow/field.ts';
import { unstorable } from '../../../arrow/from-arrow-type.ts';
import { hasNulls, repeatValidity } from '../../../arrow/validity.ts';
import { isStoredWhole } from '../../schema.ts';
import { countDefinitionLevels, countLists, type Layer, maxLevelWithSlot } from '../../structural/layers.ts';
import { allocateLevels, type Levels } from '../../structural/levels.ts';
import { emptyNulls, settleDictionary } from '../leaf-values.ts';
import { forbiddenNull } from '../storable.ts';

export interface Shredded {
  /** The leaf's path, for errors. */
  name: string;
  leaf: LanceField;
  /** A slot is null here too when a struct above it is. */
  values: ArrayData;
  layers: Layer[];
  levels: Levels;
  /** How many entries the levels have, or would have. */
  entries: number;
  /** As Lance counts them: once for each item of a fixed-size list of structs. */
  rows: number;
}

interface Step {
  field: LanceField;
  data: ArrayData;
}

/** The arrays from the leaf outwards, each with the nulls of the structs above it added to its own. */
function stepsOf(field: LanceField, array: ArrayData, name: string, shown?: Uint8Array): Step[] {
  const { type } = field;
  const { length } = array;
  let data = type.kind === 'dictionary' ? settleDictionary(name, type.keys, array) : array;
  if (!field.nullable && hasNulls(data.validity, length, shown)) throw forbiddenNull(name);
  const validity = type.kind === 'null' ? new Uint8Array(bitmapBytes(length)) : bothValid(data.validity, shown);
  data = { ...data, validity: hasNulls(validity, length) ? validity : undefined };
  if (isStoredWhole(field)) return [{ field, data }];
  if (isList(field)) data = emptyNulls(field, data);
  const [child] = field.children;
  const size = type.kind === 'fixedList' ? type.size : 1;
  const shownChildren = isList(field) ? undefined : repeatValidity(data.validity, length, size);
  return [...stepsOf(child, buffered(data).children[0], `${name}.${child.name}`, shownChildren), { field, data }];
}

function layerOf({ field, data }: Step): Layer {
  const { length, validity, offsets } = buffered(data);
  let hasEmpties = false;
  for (let row = 0; isList(field) && row < length && !hasEmpties; row++) {
    hasEmpties = offsets[row] === offsets[row + 1] && (!validity || getBit(validity, row));
  }
  return { isList: isList(field), hasNulls: validity !== undefined, hasEmpties };
}

/**
 * Lance miscounts the slots of a struct with lists inside it, if that struct has nulls in one page and none in
 * the next, or if one of those lists has no level of its own. So such layers are nullable in every page.
 */
function declareNullable(steps: Step[], layers: Layer[]): Layer[] {
  const innermostList = layers.findIndex((layer) => layer.isList);
  const outermostStruct = steps.findLastIndex(({ field }, index) => field.nullable && !layers[index].isList);
  if (innermostList < 0) return layers;
  return layers.map((layer, index) =>
    index >= innermostList && index <= outermostStruct ? { ...layer, hasNulls: true } : layer,
  );
}

function markNulls(def: Uint16Array, validity: Uint8Array, maxDef: number, nullLevel: number): void {
  for (let i = 0, slot = 0; i < def.length; i++) {
    if (def[i] > maxDef) continue;
    if (def[i] === 0 && !getBit(validity, slot)) def[i] = nullLevel;
    slot++;
  }
}

/** Replaces each list's entry by one for each of its items. A list without items keeps its entry. */
function openLists(
  outerRep: Uint16Array,
  outerDef: Uint16Array | undefined,
  offsets: Int32Array,
  layers: Layer[],
  index: number,
): Levels {
  const maxDef = maxLevelWithSlot(layers, index);
  const emptyLevel = countDefinitionLevels(layers.slice(0, index + 1));
  const most = outerRep.length + offsets[offsets.length - 1];
  const rep = allocateLevels(most).fill(countLists(layers.slice(0, index)));
  const def = outerDef && allocateLevels(most);
  let to = 0;
  for (let i = 0, slot = 0; i < outerRep.length; i++) {
    const level = outerDef === undefined ? 0 : outerDef[i];
    const items = level > maxDef ? 0 : offsets[++slot] - offsets[slot - 1];
    rep[to] = outerRep[i];
    if (items === 0 && def !== undefined) def[to] = level || emptyLevel;
    to += items || 1;
  }
  return { rep: rep.subarray(0, to), def: def?.subarray(0, to) };
}

function repeatEntries(levels: Uint16Array | undefined, size: number): Uint16Array | undefined {
  if (!levels) return undefined;
  const repeated = allocateLevels(levels.length * size);
  for (let i = 0, to = 0; i < levels.length; i++) for (let item = 0; item < size; item++) repeated[to++] = levels[i];
  return repeated;
}

/** `field` has one child at each level above its leaf. */
export function shred(field: LanceField, data: ArrayData): Shredded {
  const steps = stepsOf(field, data, field.name);
  const layers = declareNullable(steps, steps.map(layerOf));
  let levels: Levels = {
    rep: countLists(layers) > 0 ? allocateLevels(data.length).fill(countLists(layers)) : undefined,
    def: countDefinitionLevels(layers) > 0 ? allocateLevels(data.length) : undefined,
  };
  for (let index = steps.length - 1; index >= 0; index--) {
    const { type } = steps[index].field;
    const { length, validity, offsets } = buffered(steps[index].data);
    const { rep, def } = levels;
    const nullLevel = countDefinitionLevels(layers.slice(0, index)) + 1;
    if (def && validity) markNulls(def, validity, maxLevelWithSlot(layers, index), nullLevel);
    if (rep && layers[index].isList) levels = openLists(rep, def, offsets.subarray(0, length + 1), layers, index);
    if (type.kind === 'fixedList' && index > 0)
      levels = { rep: repeatEntries(rep, type.size), def: repeatEntries(def, type.size) };
  }
  const [{ field: leaf, data: values }] = steps;
  const name = steps
    .map((step) => step.field.name)
    .reverse()
    .join('.');
  if (leaf.type.kind === 'struct' && leaf.children.length === 0 && levels.def)
    throw unstorable(name, 'is a struct without members that can be null', 'Give it a member, or leave it out.');
  const rows = steps
    .slice(1)
    .reduce((count, { field: { type } }) => count * ('size' in type ? type.size : 1), data.length);
  return { name, leaf, values, layers, levels, rows, entries: (levels.rep ?? values).length };
}
