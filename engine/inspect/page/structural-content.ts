// The content of a 2.1 or 2.2 page.
import { byteLengthOf } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { loadCodecsFor } from '../../encodings/decode.ts';

import type { PageRead } from '../../file/page-ranges.ts';
import { decodeConstantPage, scheduleConstant } from '../../file/structural/constant.ts';
import { controlWordBytes, decodeFullZip, fullZipByteRanges } from '../../file/structural/full-zip.ts';
import type { ConstantLayout, FullZipLayout, PageLayout } from '../../file/structural/layout.ts';
import { totalSize } from '../file/regions.ts';
import { MAX_ENTRIES, type PageContent, type PageFocus, type Span } from './content.ts';
import { fsstSymbols } from './details.ts';
import { firstEntries, levelEntries, levelMeanings } from './level-entries.ts';
import { miniBlockContent } from './mini-block-content.ts';

async function constantContent(read: PageRead, layout: ConstantLayout, path: LanceField[]): Promise<PageContent> {
  const leaf = path[path.length - 1];
  const [rows] = read.ranges;
  const page = decodeConstantPage(await scheduleConstant(read, layout, leaf), leaf);
  const { listed, isCut } = firstEntries(levelEntries(leaf, page, rows.start), MAX_ENTRIES);
  const bytes = read.page.buffers.length % 2 === 1 ? read.page.buffers[0] : undefined;
  const entries = listed.map(({ entry }) => ({ ...entry, bytes: typeof entry.text === 'string' ? bytes : undefined }));
  return { rows, entries, isCut, spans: [], details: levelMeanings(path, page) };
}

async function fullZipContent(read: PageRead, layout: FullZipLayout, path: LanceField[]): Promise<PageContent> {
  const leaf = path[path.length - 1];
  const [rows] = read.ranges;
  const count = rows.end - rows.start;
  const ranges = Array.from({ length: count }, (_, i) => ({ start: rows.start + i, end: rows.start + i + 1 }));
  const [places] = await Promise.all([fullZipByteRanges({ ...read, ranges }, layout), loadCodecsFor([layout.values])]);
  const stretches = await read.file.readMany(places, read.context);
  const page = decodeFullZip({ kind: 'fullZip', layout, stretches, rows: count }, leaf);
  const { listed, isCut } = firstEntries(levelEntries(leaf, page, rows.start), MAX_ENTRIES);

  const wordBytes = controlWordBytes(layout);
  const headerBytes = wordBytes + (layout.hasLengths ? layout.bits / 8 : 0);
  const spans = places.flatMap(({ start, end }): Span[] => [
    { label: 'control word', family: 'levels', start, end: start + wordBytes },
    { label: 'length', family: 'metadata', start: start + wordBytes, end: Math.min(end, start + headerBytes) },
  ]);
  const details = levelMeanings(path, page);
  const { values: encoding } = layout;
  let spellings: string[][] = [];
  if (encoding.kind === 'general') {
    const plainBytes = byteLengthOf(page.values);
    details.unshift({ kind: 'compression', codec: encoding.codec, storedBytes: totalSize(places), plainBytes });
  } else if (encoding.kind === 'fsst') {
    // Decoding without the symbol table leaves each value's codes.
    const {
      offsets = [],
      values = new Uint8Array(),
      length,
    } = decodeFullZip(
      { kind: 'fullZip', layout: { ...layout, values: encoding.values }, stretches, rows: count },
      leaf,
    ).values;
    const strings = Array.from({ length }, (_, slot) => values.subarray(offsets[slot], offsets[slot + 1]));
    const symbols = fsstSymbols(encoding.symbolTable, strings);
    details.unshift(symbols.detail);
    spellings = symbols.spellings;
  }
  const entries = listed.map(({ entry, slot }) => ({
    ...entry,
    bytes: places[entry.row - rows.start],
    symbols: slot === undefined ? undefined : spellings[slot],
  }));
  return { rows, entries, isCut, spans: spans.filter(({ start, end }) => start < end), details };
}

/** `read` asks for one range of rows. `path` runs from the top-level field to the leaf. */
export function structuralContent(
  read: PageRead,
  layout: PageLayout,
  path: LanceField[],
  focus: PageFocus,
): Promise<PageContent> {
  if (layout.kind === 'miniBlock') return miniBlockContent(read, layout, path, focus);
  if (layout.kind === 'blob') return structuralContent(read, layout.inner, path, focus);
  return layout.kind === 'fullZip' ? fullZipContent(read, layout, path) : constantContent(read, layout, path);
}
