// Mini-block pages: small values in chunks of a few KiB, each decoded whole.
import type { ArrayData, RowRange } from '../../arrow/array-data.ts';
import { createBuilder } from '../../arrow/builder.ts';
import { bytesAt, uintAt, viewAs } from '../../arrow/bytes.ts';
import { type LanceField, uintField } from '../../arrow/field.ts';
import type { Allocator } from '../../arrow/growing-buffer.ts';
import { countRows, pushRange } from '../../arrow/ranges.ts';
import { decodeChunk, finishChunks } from '../../encodings/decode.ts';
import { decodedBits, type Encoding } from '../../encodings/encoding.ts';
import { parseSymbolTable } from '../../encodings/fsst.ts';
import { corrupt } from '../../errors.ts';
import type { Page } from '../container.ts';
import { type PageRead, prefetchLikelyBytes } from '../page-ranges.ts';
import type { MiniBlockLayout } from './layout.ts';
import { decodeLevels, entriesOfRows, type Levels, selectLevels, valuesOfEntries } from './levels.ts';
import { chunksOfRows, miniBlockIndexOf } from './mini-block-index.ts';
import { pageScratch } from './page-scratch.ts';
import { type PageValues, storedField } from './page-values.ts';

interface FetchedRun {
  bytes: Uint8Array;
  /** From the page's index, so they do not start at 0. */
  byteStarts: Float64Array;
  valueStarts: Float64Array;
  rows: RowRange[];
}

export interface MiniBlockPlan {
  kind: 'miniBlock';
  layout: MiniBlockLayout;
  runs: FetchedRun[];
  dictionary?: ArrayData;
}

const CHUNKS_OF_MARGIN = 2;

function meanChunkBytes({ buffers: [table, chunks] }: Page, { hasLargeChunks }: MiniBlockLayout): number {
  return (chunks.end - chunks.start) / Math.max(1, (table.end - table.start) / (hasLargeChunks ? 4 : 2));
}

export async function scheduleMiniBlock(
  read: PageRead,
  layout: MiniBlockLayout,
  leaf: LanceField,
): Promise<MiniBlockPlan> {
  const { file, page, key, ranges, context } = read;
  const indexLoad = miniBlockIndexOf(read, layout, leaf);
  if (!file.isCached(key)) prefetchLikelyBytes(read, 1, CHUNKS_OF_MARGIN * meanChunkBytes(page, layout));
  const index = await indexLoad;
  const { byteStarts, valueStarts, dictionary } = index;
  const wanted = chunksOfRows(index, ranges);
  const base = page.buffers[1].start;
  const byteRanges = wanted.map(({ chunks }) => ({
    start: base + byteStarts[chunks.start],
    end: base + byteStarts[chunks.end],
  }));
  const fetched = await file.readMany(byteRanges, context);
  const runs = wanted.map(({ chunks: { start, end }, rows }, i) => ({
    bytes: fetched[i],
    byteStarts: byteStarts.subarray(start, end + 1),
    valueStarts: valueStarts.subarray(start, end + 1),
    rows,
  }));
  return { kind: 'miniBlock', layout, runs, dictionary };
}

export interface Chunk {
  levelCount: number;
  valueCount: number;
  rep?: Uint8Array;
  def?: Uint8Array;
  buffers: Uint8Array[];
}

// | u16 level count | u16 rep size? | u16 def size? | value buffer sizes, u16 or u32 | rep? | def? | value buffers |
// The header and each buffer are padded to 8 bytes.
export function splitChunk(layout: MiniBlockLayout, bytes: Uint8Array, valueCount: number): Chunk {
  const sizeWidth = layout.hasLargeChunks ? 4 : 2;
  let sizeAt = 2;
  let position = sizeAt + (layout.rep ? 2 : 0) + (layout.def ? 2 : 0) + layout.buffersPerChunk * sizeWidth;
  const next = (width: number) => {
    const buffer = bytesAt(bytes, Math.ceil(position / 8) * 8, uintAt(bytes, sizeAt, width));
    sizeAt += width;
    position = buffer.byteOffset - bytes.byteOffset + buffer.length;
    return buffer;
  };
  const chunk: Chunk = {
    levelCount: uintAt(bytes, 0, 2),
    valueCount,
    rep: layout.rep && next(2),
    def: layout.def && next(2),
    buffers: [],
  };
  for (let i = 0; i < layout.buffersPerChunk; i++) chunk.buffers.push(next(sizeWidth));
  return chunk;
}

function splitRun(layout: MiniBlockLayout, { bytes, byteStarts, valueStarts }: FetchedRun): Chunk[] {
  const chunks: Chunk[] = [];
  for (let i = 0; i + 1 < byteStarts.length; i++) {
    const chunk = bytes.subarray(byteStarts[i] - byteStarts[0], byteStarts[i + 1] - byteStarts[0]);
    chunks.push(splitChunk(layout, chunk, valueStarts[i + 1] - valueStarts[i]));
  }
  return chunks;
}

const sumOf = (chunks: Chunk[], key: 'levelCount' | 'valueCount') => chunks.reduce((sum, chunk) => sum + chunk[key], 0);

function joinLevels(
  chunks: Chunk[],
  key: 'rep' | 'def',
  encoding: Encoding | undefined,
  allocator: Allocator,
): Uint16Array | undefined {
  if (!encoding) return undefined;
  const levels = viewAs(Uint16Array, allocator(sumOf(chunks, 'levelCount') * 2));
  let at = 0;
  for (const chunk of chunks) {
    levels.set(decodeLevels(encoding, chunk[key] as Uint8Array, chunk.levelCount), at);
    at += chunk.levelCount;
  }
  return levels;
}

/** The wanted entries, counted through all the runs' chunks. */
function wantedEntries({ layout, runs }: MiniBlockPlan, chunksOfRun: Chunk[][], { rep }: Levels): RowRange[] {
  const entries: RowRange[] = [];
  let start = 0;
  runs.forEach(({ rows }, i) => {
    const end = start + sumOf(chunksOfRun[i], rep ? 'levelCount' : 'valueCount');
    if (rep) entriesOfRows(rep, layout.layers, { start, end }, rows, entries);
    else for (const range of rows) pushRange(entries, start + range.start, start + range.end);
    start = end;
  });
  return entries;
}

function decodeWantedValues(
  encoding: Encoding,
  field: LanceField,
  chunks: Chunk[],
  wanted: RowRange[],
  allocator?: Allocator,
): ArrayData {
  const count = countRows(wanted);
  const stored = sumOf(chunks, 'valueCount');
  if ((wanted.at(-1)?.end ?? 0) > stored) throw corrupt('levels describe more values than their chunks hold');
  const storedBytes = chunks.reduce((sum, chunk) => sum + (chunk.buffers[0]?.length ?? 0), 0);
  const builder = createBuilder(field, count, Math.ceil((storedBytes * count) / Math.max(stored, 1)), allocator);
  let next = 0;
  let first = 0;
  for (const { buffers, valueCount } of chunks) {
    const last = first + valueCount;
    let values: ArrayData | undefined;
    for (; next < wanted.length && wanted[next].start < last; next++) {
      const { start, end } = wanted[next];
      values ??= decodeChunk(encoding, field, buffers, valueCount);
      builder.append(values, Math.max(start, first) - first, Math.min(end, last) - first);
      if (end > last) break;
    }
    first = last;
  }
  return finishChunks(encoding, builder.finish());
}

/** Whether the values gathered from chunks are only a step on the way to the leaf's. */
function isIntermediate({ values, dictionary }: MiniBlockLayout, leaf: LanceField): boolean {
  if (dictionary) return leaf.type.kind !== 'dictionary';
  return values.kind === 'fsst' && parseSymbolTable(values.symbolTable).enabled;
}

/** Levels and keys sit in scratch space, so finish with one page before decoding the next. */
export function decodeMiniBlock(plan: MiniBlockPlan, leaf: LanceField): PageValues {
  const { layout, runs, dictionary } = plan;
  const chunksOfRun = runs.map((run) => splitRun(layout, run));
  const chunks = chunksOfRun.flat();
  const scratch = pageScratch();
  const levels = {
    rep: joinLevels(chunks, 'rep', layout.rep, scratch),
    def: joinLevels(chunks, 'def', layout.def, scratch),
  };
  const entries = wantedEntries(plan, chunksOfRun, levels);
  const wanted = levels.rep ? valuesOfEntries(levels.def, layout.layers, entries) : entries;
  const keyBits = dictionary && decodedBits(layout.values);
  return {
    layers: layout.layers,
    levels: selectLevels(levels, entries),
    values: decodeWantedValues(
      layout.values,
      keyBits ? uintField(keyBits) : storedField(leaf),
      chunks,
      wanted,
      isIntermediate(layout, leaf) ? scratch : undefined,
    ),
    dictionary: dictionary && keyBits && { items: dictionary, keyBits },
  };
}
