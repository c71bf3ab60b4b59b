// What a mini-block page needs before any row can be found in it: its chunk table, repetition index and dictionary.
import { type ArrayData, byteLengthOf, type RowRange } from '../../arrow/array-data.ts';
import { uintAt, viewAsUints } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { partAt, pushRange } from '../../arrow/ranges.ts';
import { decodeBlockCopy, loadCodecsFor } from '../../encodings/decode.ts';
import { corrupt } from '../../errors.ts';
import type { ReadContext } from '../../io/file-handle.ts';
import { checkLimit } from '../../limits.ts';
import type { PageRead } from '../page-ranges.ts';
import { countLists } from './layers.ts';
import type { MiniBlockLayout } from './layout.ts';
import { storedField } from './page-values.ts';

/** Each array has an entry for each chunk; the `Starts` end with the total. */
export interface MiniBlockIndex {
  /** Within the page's buffer of chunks. */
  byteStarts: Float64Array;
  valueStarts: Float64Array;
  /** The first row that starts in the chunk or after it. */
  rowStarts: Float64Array;
  /** Set where a chunk's last row goes on in the next. Absent without lists. */
  continues?: Uint8Array;
  dictionary?: ArrayData;
}

// One word for each chunk: | size / 8 - 1 | 4 bits: log2 of its value count |. The last chunk takes the remaining values.
function parseChunkTable(bytes: Uint8Array, layout: MiniBlockLayout, dataBytes: number) {
  const words = viewAsUints(bytes, layout.hasLargeChunks ? 32 : 16);
  const byteStarts = new Float64Array(words.length + 1);
  const valueStarts = new Float64Array(words.length + 1);
  for (let i = 0; i < words.length; i++) {
    byteStarts[i + 1] = byteStarts[i] + ((words[i] >>> 4) + 1) * 8;
    valueStarts[i + 1] = valueStarts[i] + (1 << (words[i] & 15));
  }
  const lastCount = layout.valueCount - valueStarts[words.length - 1];
  if (!(lastCount >= 0) || byteStarts[words.length] > dataBytes) throw corrupt('a chunk table does not fit its page');
  checkLimit('chunkValues', lastCount);
  valueStarts[words.length] = layout.valueCount;
  return { byteStarts, valueStarts };
}

// For each chunk, `depth + 1` u64s: | rows that end in it | entries after the last of them | ... |.
function parseRepetitionIndex(bytes: Uint8Array, depth: number, chunks: number) {
  const rowStarts = new Float64Array(chunks + 1);
  const continues = new Uint8Array(chunks);
  for (let i = 0, ended = 0; i < chunks; i++) {
    const position = i * (depth + 1) * 8;
    ended += uintAt(bytes, position, 8);
    continues[i] = Number(uintAt(bytes, position + 8, 8) > 0);
    rowStarts[i + 1] = ended + continues[i];
    if (rowStarts[i + 1] < rowStarts[i]) throw corrupt('a repetition index is out of order');
  }
  if (continues[chunks - 1]) throw corrupt('the last row of a page has no end');
  return { rowStarts, continues };
}

async function loadIndex({ file, page }: PageRead, layout: MiniBlockLayout, leaf: LanceField, context: ReadContext) {
  const { buffers } = page;
  const { dictionary, repetitionIndexDepth: depth } = layout;
  const hasLists = countLists(layout.layers) > 0;
  if (hasLists !== (depth > 0 && layout.rep !== undefined))
    throw corrupt('a page has lists or repetition levels, but not both');
  const read = (index: number) => file.read(buffers[index].start, buffers[index].end, context);
  const [table, items, repetition] = await Promise.all([
    read(0),
    dictionary && read(2),
    hasLists ? read(buffers.length - 1) : undefined,
    loadCodecsFor([dictionary?.encoding]),
  ]);
  const chunks = parseChunkTable(table, layout, buffers[1].end - buffers[1].start);
  const count = chunks.byteStarts.length - 1;
  const rows = repetition ? parseRepetitionIndex(repetition, depth, count) : { rowStarts: chunks.valueStarts };
  if (rows.rowStarts[count] !== page.rows)
    throw corrupt(`chunks hold ${rows.rowStarts[count]} of their page's ${page.rows} rows`);
  return {
    ...chunks,
    ...rows,
    dictionary:
      dictionary && items && decodeBlockCopy(dictionary.encoding, storedField(leaf), items, dictionary.length),
  };
}

export function miniBlockIndexOf(read: PageRead, layout: MiniBlockLayout, leaf: LanceField): Promise<MiniBlockIndex> {
  const needed = 2 + Number(layout.dictionary !== undefined) + Number(layout.repetitionIndexDepth > 0);
  if (read.page.buffers.length < needed) throw corrupt('a mini-block page lacks a buffer');
  return read.file.cached<MiniBlockIndex>(
    read.key,
    read.context,
    (shared) => loadIndex(read, layout, leaf, { ...shared, keep: false }),
    ({ byteStarts, dictionary }) => byteStarts.byteLength * 3 + (dictionary ? byteLengthOf(dictionary) : 0),
  );
}

/** Consecutive chunks, and the rows wanted from them, counted from the first row that starts in them. */
export interface ChunkRun {
  chunks: RowRange;
  rows: RowRange[];
}

export function chunksOfRows({ rowStarts, continues }: MiniBlockIndex, ranges: RowRange[]): ChunkRun[] {
  const runs: ChunkRun[] = [];
  for (const { start, end } of ranges) {
    const first = partAt(rowStarts, start);
    let last = partAt(rowStarts, end - 1);
    // The last row to start in a chunk may go on through several more.
    while (continues?.[last] && rowStarts[last + 1] === end) last++;
    let run = runs.at(-1);
    if (!run || first > run.chunks.end) {
      run = { chunks: { start: first, end: first }, rows: [] };
      runs.push(run);
    }
    run.chunks.end = last + 1;
    const base = rowStarts[run.chunks.start];
    pushRange(run.rows, start - base, end - base);
  }
  return runs;
}
