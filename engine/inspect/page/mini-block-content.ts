import { buffered, type RowRange } from '../../arrow/array-data.ts';
import { uintAt } from '../../arrow/bytes.ts';
import { type LanceField, uintField } from '../../arrow/field.ts';
import { partAt } from '../../arrow/ranges.ts';
import { sliceArray } from '../../arrow/select.ts';
import { decodeChunk, finishChunks, loadCodecsFor } from '../../encodings/decode.ts';
import { decodedBits, type Encoding } from '../../encodings/encoding.ts';
import type { PageRead } from '../../file/page-ranges.ts';
import type { MiniBlockLayout } from '../../file/structural/layout.ts';
import { decodeLevels } from '../../file/structural/levels.ts';
import { splitChunk } from '../../file/structural/mini-block.ts';
import { type MiniBlockIndex, miniBlockIndexOf } from '../../file/structural/mini-block-index.ts';
import { type PageValues, storedField } from '../../file/structural/page-values.ts';
import { lookInside } from './chunk-values.ts';
import { MAX_ENTRIES, type PageContent, type PageFocus, type Span } from './content.ts';
import { dictionaryItems } from './details.ts';
import { firstEntries, levelEntries, levelMeanings } from './level-entries.ts';

/** The part of the window that lies in a chunk, or its first rows if none does. */
function rowsInChunk({ rowStarts, continues }: MiniBlockIndex, chunk: number, window: RowRange): RowRange {
  const first = rowStarts[chunk] - (continues?.[chunk - 1] ?? 0);
  const last = rowStarts[chunk + 1];
  if (window.end > first && window.start < last)
    return { start: Math.max(first, window.start), end: Math.min(last, window.end) };
  return { start: first, end: Math.min(last, first + window.end - window.start) };
}

export async function miniBlockContent(
  read: PageRead,
  layout: MiniBlockLayout,
  path: LanceField[],
  focus: PageFocus,
): Promise<PageContent> {
  const leaf = path[path.length - 1];
  const [index] = await Promise.all([
    miniBlockIndexOf(read, layout, leaf),
    loadCodecsFor([layout.values, layout.rep, layout.def]),
  ]);
  const { rowStarts, valueStarts, dictionary } = index;
  const byteStarts = index.byteStarts.map((position) => position + read.page.buffers[1].start);
  const current = Math.min(focus.chunk ?? partAt(rowStarts, focus.row ?? 0), byteStarts.length - 2);
  const bytes = await read.file.read(byteStarts[current], byteStarts[current + 1], read.context);
  const count = valueStarts[current + 1] - valueStarts[current];
  const chunk = splitChunk(layout, bytes, count);
  const levelsOf = (encoding?: Encoding, stored?: Uint8Array) =>
    encoding && stored && decodeLevels(encoding, stored, chunk.levelCount).slice();
  const keyBits = dictionary && decodedBits(layout.values);
  const field = keyBits ? uintField(keyBits) : storedField(leaf);
  const values = finishChunks(
    layout.values,
    sliceArray(field, decodeChunk(layout.values, field, chunk.buffers, count), 0, count),
  );
  const page: PageValues = {
    layers: layout.layers,
    levels: { rep: levelsOf(layout.rep, chunk.rep), def: levelsOf(layout.def, chunk.def) },
    values,
    dictionary: dictionary && keyBits && { items: dictionary, keyBits },
  };

  const inside = lookInside(layout.values, chunk.buffers, { field, values, of: dictionary ? 'keys' : 'values' });
  const place = (part: Uint8Array) => {
    const start = byteStarts[current] + part.byteOffset - bytes.byteOffset;
    return { start, end: start + part.length };
  };
  const spans: Span[] = [
    { label: 'repetition levels', family: 'levels' as const, bytes: chunk.rep },
    { label: 'definition levels', family: 'levels' as const, bytes: chunk.def },
    ...inside.parts,
  ].flatMap(({ bytes: part, ...span }) => (part?.length ? [{ ...span, ...place(part) }] : []));
  const headerEnd = spans[0]?.start ?? byteStarts[current + 1];
  spans.unshift({ label: 'chunk header', family: 'metadata', start: byteStarts[current], end: headerEnd });

  const keyAt = (slot: number) => keyBits && uintAt(buffered(values).values, (slot * keyBits) / 8, keyBits / 8);
  const rows = rowsInChunk(index, current, read.ranges[0]);
  const wanted = levelEntries(leaf, page, rowStarts[current], (row) => row >= rows.start && row < rows.end);
  const { listed, isCut } = firstEntries(wanted, MAX_ENTRIES);
  const entries = listed.map(({ entry, slot }) =>
    slot === undefined
      ? entry
      : { ...entry, key: keyAt(slot), symbols: inside.spellings?.[slot], bytes: place(inside.bytesOf(slot)) },
  );
  const details = [...inside.details, ...levelMeanings(path, page)];
  if (dictionary) {
    const all = [...levelEntries(field, { ...page, dictionary: undefined }, 0)];
    const keys = all.flatMap(({ entry, slot }) => (slot === undefined || entry.definition ? [] : (keyAt(slot) ?? [])));
    details.unshift(dictionaryItems(storedField(leaf), dictionary, keys));
  }
  const chunks = { byteStarts, rowStarts: rowStarts.slice(), valueStarts: valueStarts.slice(), current };
  return { rows, entries, isCut, spans, details, chunks };
}
