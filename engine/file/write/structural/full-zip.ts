// Writes the pages that structural/full-zip.ts reads.
import { buffered } from '../../../arrow/array-data.ts';
import { copyBytes } from '../../../arrow/bytes.ts';
import { bitWidth, putUint } from '../../../encodings/encoder.ts';
import { allocate } from '../../../limits.ts';
import { controlWordBytes } from '../../structural/full-zip.ts';
import { countDefinitionLevels, countLists, maxLevelWithSlot } from '../../structural/layers.ts';
import type { FullZipLayout } from '../../structural/layout.ts';
import type { StructuralPage } from './page-message.ts';
import type { Shredded } from './shred.ts';
import type { WholeValues } from './whole-values.ts';

/**
 * Lance 13 counts rows for list items that are all valid, and fails once a batch goes on into a page where they
 * are not. So they are always declared nullable, which takes a bit that the control word has to spare.
 */
function withNullableItems(page: Shredded): Shredded {
  const innermostList = page.layers.findIndex((layer) => layer.isList);
  if (innermostList < 0) return page;
  const layers = page.layers.map((layer, index) => (index < innermostList ? { ...layer, hasNulls: true } : layer));
  const renumbered = [0];
  for (const [index, { hasNulls, hasEmpties }] of page.layers.entries()) {
    if (hasNulls) renumbered.push(countDefinitionLevels(layers.slice(0, index)) + 1);
    if (hasEmpties) renumbered.push(countDefinitionLevels(layers.slice(0, index + 1)));
  }
  return { ...page, layers, levels: { ...page.levels, def: page.levels.def?.map((level) => renumbered[level]) } };
}

export function writeFullZipPage(page: Shredded, stored: WholeValues): StructuralPage {
  const { layers, levels, entries, rows } = withNullableItems(page);
  const { length, offsets, values } = buffered(stored.data);
  const rowLevel = countLists(layers);
  const layout: FullZipLayout = {
    kind: 'fullZip',
    layers,
    repBits: bitWidth(rowLevel),
    defBits: bitWidth(countDefinitionLevels(layers)),
    bits: stored.bits,
    hasLengths: stored.hasLength,
    values: stored.encoding,
    levelCount: entries,
    valueCount: length,
  };
  const wordBytes = controlWordBytes(layout);
  if (wordBytes === 0 && !layout.hasLengths) return { layout, buffers: [values] };

  const width = stored.bits / 8;
  const zipped = allocate(entries * wordBytes + length * width + (layout.hasLengths ? offsets[length] : 0));
  const indexWidth = zipped.length < 2 ** 8 ? 1 : zipped.length < 2 ** 16 ? 2 : 4;
  const index = new Uint8Array((rows + 1) * indexWidth);
  const maxDef = maxLevelWithSlot(layers, 0);
  let at = 0;
  for (let i = 0, row = 0, slot = 0; i < entries; i++) {
    const rep = levels.rep?.[i] ?? 0;
    const def = levels.def?.[i] ?? 0;
    if (rep === rowLevel) putUint(index, row++ * indexWidth, indexWidth, at);
    putUint(zipped, at, wordBytes, (rep << layout.defBits) | def);
    at += wordBytes;
    if (def > maxDef) continue;
    const start = layout.hasLengths ? offsets[slot] : slot * width;
    const size = layout.hasLengths ? offsets[slot + 1] - start : width;
    slot++;
    if (layout.hasLengths) {
      if (def !== 0) continue;
      putUint(zipped, at, width, size);
      at += width;
    }
    copyBytes(values, start, start + size, zipped, at);
    at += size;
  }
  putUint(index, rows * indexWidth, indexWidth, at);
  return { layout, buffers: [zipped.subarray(0, at), ...(layout.hasLengths || levels.rep ? [index] : [])] };
}
