// Turns levels back into Arrow's validity bitmaps and list offsets, one layer at a time.

import type { ArrayData } from '../../arrow/array-data.ts';
import { bitmapBytes } from '../../arrow/bitmap.ts';
import { viewAs } from '../../arrow/bytes.ts';
import { isList, type LanceField } from '../../arrow/field.ts';
import { kernelsFor } from '../../encodings/kernels/index.ts';
import { corrupt } from '../../errors.ts';
import { countDefinitionLevels, countLists, type Layer, maxLevelWithSlot } from './layers.ts';
import type { Levels } from './levels.ts';

/** An entry opens a slot of a layer when it repeats at least `minRep` and is defined at most `maxDef`. */
interface SlotTest {
  minRep: number;
  maxDef: number;
}

function slotTest(layers: Layer[], index: number): SlotTest {
  return { minRep: countLists(layers.slice(0, index + 1)), maxDef: maxLevelWithSlot(layers, index) };
}

/** The first arguments of a kernel that looks for slots, with room for `outputBytes`. */
function inKernels({ rep, def }: Levels, count: number, { minRep, maxDef }: SlotTest, outputBytes: number) {
  const kernels = (!rep || !def || rep.length === def.length) && kernelsFor(count * 4 + outputBytes);
  if (!kernels) return undefined;
  const slotArguments = [rep ? kernels.put(rep) : 0, def ? kernels.put(def) : 0, count, minRep, maxDef] as const;
  return { kernels, slotArguments, output: kernels.reserve(outputBytes) };
}

/** No layer has this level. */
const NO_LEVEL = 0xffff;

/** The validity of layer `index`, which has `slots` slots; undefined if all are valid. */
export function unravelValidity(levels: Levels, layers: Layer[], index: number, slots: number): Uint8Array | undefined {
  const { rep, def } = levels;
  const { hasNulls, hasEmpties } = layers[index];
  if (!def || !hasNulls) return undefined;
  const test = slotTest(layers, index);
  const maxValid = countDefinitionLevels(layers.slice(0, index));
  const emptyLevel = hasEmpties ? maxValid + 2 : NO_LEVEL;
  const call = inKernels(levels, def.length, test, bitmapBytes(def.length));
  if (call) {
    const { kernels, slotArguments, output } = call;
    const valid = kernels.run.markValidSlots(...slotArguments, maxValid, emptyLevel, slots, output);
    if (valid >= 0) return valid === slots ? undefined : kernels.copyOut(output, bitmapBytes(slots));
  }
  const { minRep, maxDef } = test;
  const validity = new Uint8Array(bitmapBytes(slots) + 1);
  let slot = 0;
  let valid = 0;
  for (let i = 0; i < def.length; i++) {
    const level = def[i];
    const isSlot = +(level <= maxDef) & (rep === undefined ? 1 : +(rep[i] >= minRep));
    const isValid = isSlot & (+(level <= maxValid) | +(level === emptyLevel));
    validity[slot >>> 3] |= isValid << (slot & 7);
    valid += isValid;
    slot += isSlot;
  }
  if (slot !== slots) throw corrupt(`levels describe ${slot} values where there are ${slots}`);
  return valid === slots ? undefined : validity.subarray(0, -1);
}

function listOffsets(rep: Uint16Array, def: Uint16Array | undefined, list: SlotTest, item: SlotTest): Int32Array {
  const call = inKernels({ rep, def }, rep.length, list, (rep.length + 1) * 4);
  if (call) {
    const { kernels, slotArguments, output } = call;
    const lists = kernels.run.listOffsets(...slotArguments, item.minRep, item.maxDef, output);
    return viewAs(Int32Array, kernels.copyOut(output, (lists + 1) * 4));
  }
  let starts = 0;
  for (let i = 0; i < rep.length; i++) starts += +(rep[i] >= list.minRep);
  const offsets = new Int32Array(starts + 1);
  let lists = 0;
  let count = 0;
  for (let i = 0; i < rep.length; i++) {
    const level = def === undefined ? 0 : def[i];
    // Stays in place only if this entry opens a list.
    offsets[lists] = count;
    lists += +(rep[i] >= list.minRep) & +(level <= list.maxDef);
    count += +(rep[i] >= item.minRep) & +(level <= item.maxDef);
  }
  offsets[lists] = count;
  return offsets.subarray(0, lists + 1);
}

function unravelOffsets({ rep, def }: Levels, layers: Layer[], index: number, items: number): Int32Array {
  if (!rep) throw corrupt('a list has no repetition levels');
  const offsets = listOffsets(rep, def, slotTest(layers, index), slotTest(layers, index - 1));
  const count = offsets[offsets.length - 1];
  if (count !== items || offsets[0] !== 0)
    throw corrupt(`levels describe ${count} list items where there are ${items}`);
  return offsets;
}

/** A fixed-size list repeats every outer entry `size` times, those of null and empty lists too. This keeps the first. */
function keepFirstItems({ rep, def }: Levels, minRep: number, size: number): Levels {
  const kept = { rep: rep?.slice(), def: def?.slice() };
  let length = 0;
  for (let i = 0, items = 0; i < (rep ?? def ?? []).length; i++) {
    if ((rep !== undefined && rep[i] < minRep) || items++ % size !== 0) continue;
    if (rep && kept.rep) kept.rep[length] = rep[i];
    if (def && kept.def) kept.def[length] = def[i];
    length++;
  }
  return { rep: kept.rep?.subarray(0, length), def: kept.def?.subarray(0, length) };
}

/** Wraps a leaf's values in its `ancestors`, given from the leaf's parent outwards. Each gets that one child. */
export function unravel(leaf: ArrayData, ancestors: LanceField[], layers: Layer[], leafLevels: Levels): ArrayData {
  let data = leaf;
  let levels = leafLevels;
  for (const [depth, field] of ancestors.entries()) {
    const index = depth + 1;
    const { type } = field;
    if (layers[index]?.isList !== isList(field)) throw corrupt(`a page's layers do not fit the field "${field.name}"`);
    const offsets = isList(field) ? unravelOffsets(levels, layers, index, data.length) : undefined;
    let length = offsets ? offsets.length - 1 : data.length;
    if (type.kind === 'fixedList') {
      if (length % type.size !== 0) throw corrupt(`${length} items do not fill lists of ${type.size}`);
      levels = keepFirstItems(levels, slotTest(layers, depth).minRep, type.size);
      length /= type.size;
    }
    data = { length, validity: unravelValidity(levels, layers, index, length), offsets, children: [data] };
  }
  return data;
}
