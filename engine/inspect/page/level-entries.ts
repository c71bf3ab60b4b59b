// Lays the levels of a 2.1 or 2.2 page beside its values.
import type { LanceField } from '../../arrow/field.ts';
import { countLists, type Layer, maxLevelWithSlot } from '../../file/structural/layers.ts';
import { finishLeaf, type PageValues } from '../../file/structural/page-values.ts';
import type { EncodingDetail, Entry } from './content.ts';
import { textAt } from './texts.ts';

/** An entry, and which of the stored values it stands for. */
export interface SlottedEntry {
  entry: Entry;
  slot?: number;
}

/** Entries in order. `firstRow` is the first row that starts among them. Only rows that are `wanted` are listed. */
export function* levelEntries(
  leaf: LanceField,
  page: PageValues,
  firstRow: number,
  wanted: (row: number) => boolean = () => true,
): Generator<SlottedEntry> {
  const { layers, levels } = page;
  const { rep, def } = levels;
  const values = finishLeaf(leaf, page);
  const rowLevel = countLists(layers);
  const maxWithSlot = maxLevelWithSlot(layers, 0);
  for (let i = 0, slots = 0, row = firstRow - 1; i < (rep ?? def ?? values).length; i++) {
    if (!rep || rep[i] === rowLevel) row++;
    const slot = (def?.[i] ?? 0) <= maxWithSlot ? slots++ : undefined;
    if (!wanted(row)) continue;
    const text = slot === undefined ? undefined : def?.[i] ? null : textAt(leaf, values, slot);
    yield { entry: { row, text, repetition: rep?.[i], definition: def?.[i] }, slot };
  }
}

/** `path` runs from the top-level field to the leaf, and `layers` the other way. */
export function levelMeanings(path: LanceField[], { layers, levels }: PageValues): EncodingDetail[] {
  if (!levels.rep && !levels.def) return [];
  const named = layers.map((layer: Layer, i) => ({ ...layer, name: path.at(-1 - i)?.name ?? `layer ${i}` }));
  const lists = named.filter(({ isList }) => isList);
  const repetition = levels.rep
    ? ['next item', ...lists.map(({ name }, i) => (i === lists.length - 1 ? 'new row' : `new ${name}`))]
    : [];
  const absences = named.flatMap(({ name, hasNulls, hasEmpties }) => [
    ...(hasNulls ? [`${name} is null`] : []),
    ...(hasEmpties ? [`${name} is empty`] : []),
  ]);
  return [{ kind: 'levels', repetition, definition: levels.def ? ['a value', ...absences] : [] }];
}

export function firstEntries(
  entries: Iterable<SlottedEntry>,
  count: number,
): { listed: SlottedEntry[]; isCut: boolean } {
  const listed: SlottedEntry[] = [];
  for (const entry of entries) {
    if (listed.length === count) return { listed, isCut: true };
    listed.push(entry);
  }
  return { listed, isCut: false };
}
