// A page describes each level of nesting above its values as a layer, from the leaf outwards.
// Definition level 0 is a value; each layer that can be null or empty takes the next one or two levels.
// Repetition level 0 continues the innermost list; level n starts a new list n layers up.
import { corrupt } from '../../errors.ts';
import { checkLimit } from '../../limits.ts';

export interface Layer {
  isList: boolean;
  hasNulls: boolean;
  hasEmpties: boolean;
}

/** By their stored number, from 1. */
export const LAYER_KINDS: readonly Layer[] = [
  { isList: false, hasNulls: false, hasEmpties: false },
  { isList: true, hasNulls: false, hasEmpties: false },
  { isList: false, hasNulls: true, hasEmpties: false },
  { isList: true, hasNulls: true, hasEmpties: false },
  { isList: true, hasNulls: false, hasEmpties: true },
  { isList: true, hasNulls: true, hasEmpties: true },
];

export function parseLayers(numbers: readonly number[]): Layer[] {
  checkLimit('nesting', numbers.length);
  return numbers.map((number) => {
    const layer = LAYER_KINDS[number - 1];
    if (!layer) throw corrupt(`a page has a layer of unknown kind ${number}`);
    return layer;
  });
}

export function countLists(layers: readonly Layer[]): number {
  return layers.filter((layer) => layer.isList).length;
}

export function countDefinitionLevels(layers: readonly Layer[]): number {
  return layers.reduce((levels, layer) => levels + Number(layer.hasNulls) + Number(layer.hasEmpties), 0);
}

/** The highest definition level at which layer `index` still has a slot. Above it, an outer list is null or empty. */
export function maxLevelWithSlot(layers: readonly Layer[], index: number): number {
  const nextList = layers.findIndex((layer, i) => i > index && layer.isList);
  return countDefinitionLevels(nextList < 0 ? layers : layers.slice(0, nextList));
}
