// Writes the pages that structural/mini-block.ts and mini-block-index.ts read.
import { bytesOf } from '../../../arrow/bytes.ts';
import { GrowingBuffer } from '../../../arrow/growing-buffer.ts';
import { type Block, bitWidth, type ChunkEncoder, chunkLength, putUint } from '../../../encodings/encoder.ts';
import { countDefinitionLevels, countLists, maxLevelWithSlot } from '../../structural/layers.ts';
import type { EncodingSettings } from '../settings.ts';
import type { Candidate } from './candidates.ts';
import { encodeLevelBlocks } from './level-blocks.ts';
import type { StructuralPage } from './page-message.ts';
import type { Shredded } from './shred.ts';

const MAX_U16 = 0xffff;
/** Half of the largest chunk of format 2.1. */
const LEVEL_BITS_PER_CHUNK = 16 * 1024 * 8;

/** Which levels go with which values. Null and empty lists have levels but no value, so they can overfill a chunk. */
export class ChunkLevels {
  /** For each value, the entry after the one before it. */
  private readonly firstEntries?: Int32Array;
  private readonly valueCount: number;
  private readonly mostEntries: number;

  constructor({ layers, levels: { def }, values, entries }: Shredded) {
    const bits = bitWidth(countLists(layers)) + bitWidth(countDefinitionLevels(layers));
    this.mostEntries = Math.min(MAX_U16, LEVEL_BITS_PER_CHUNK / bits);
    this.valueCount = values.length;
    if (!def || entries === values.length) return;
    const maxDef = maxLevelWithSlot(layers, 0);
    const firstEntries = new Int32Array(values.length + 2);
    // No branch, since empty lists come at random: each entry overwrites the next slot until a value claims it.
    for (let i = 0, value = 0; i < entries; i++) {
      firstEntries[value + 1] = i + 1;
      value += (def[i] - maxDef - 1) >>> 31;
    }
    firstEntries[values.length] = entries;
    this.firstEntries = firstEntries;
  }

  entryOf(value: number): number {
    return this.firstEntries ? this.firstEntries[value] : value;
  }

  fit(start: number, length: number): boolean {
    return this.entryOf(Math.min(this.valueCount, start + length)) - this.entryOf(start) <= this.mostEntries;
  }

  /** Whether a chunk of `length` values would fit wherever it started. It tries every 16th part of that length. */
  allFit(length: number): boolean {
    const step = Math.ceil(length / 16);
    for (let start = 0; this.firstEntries && start < this.valueCount; start += step) {
      if (!this.fit(start, length + step - 1)) return false;
    }
    return true;
  }
}

/** Each chunk's first value, and then the total. */
function cutChunks(encoder: ChunkEncoder, levels: ChunkLevels, total: number, chunkBytes: number): number[] {
  const starts = [0];
  for (let start = 0; start < total; starts.push(start)) {
    let length = chunkLength(encoder, start, total, chunkBytes);
    while (!levels.fit(start, length)) length = 2 ** (bitWidth(length - 1) - 1);
    start += length;
  }
  return starts;
}

function repetitionIndex(rep: Uint16Array, rowLevel: number, entryStarts: number[]): Uint8Array {
  const halves = new Uint32Array((entryStarts.length - 1) * 4);
  for (let chunk = 0; chunk + 1 < entryStarts.length; chunk++) {
    const [start, end] = [entryStarts[chunk], entryStarts[chunk + 1]];
    const endsRow = end === rep.length || rep[end] === rowLevel;
    let rows = Number(endsRow);
    for (let i = start + 1; i < end; i++) rows += (rowLevel - 1 - rep[i]) >>> 31;
    halves[chunk * 4] = rows;
    if (!endsRow) halves[chunk * 4 + 2] = end - start - Math.max(0, rep.subarray(start, end).lastIndexOf(rowLevel));
  }
  return bytesOf(halves);
}

const padded = (size: number) => (size + 7) & ~7;

/** Returns the chunk's size. */
function putChunk(
  data: GrowingBuffer,
  at: number,
  entries: number,
  levels: Block[],
  values: Uint8Array[],
  sizeWidth: number,
) {
  const buffers = [...levels.map((block) => block.bytes), ...values];
  const headerSize = padded(2 + levels.length * 2 + values.length * sizeWidth);
  const size = buffers.reduce((sum, buffer) => sum + padded(buffer.length), headerSize);
  const bytes = data.reserve(at + size);
  putUint(bytes, at, 2, levels.length > 0 ? entries : 0);
  for (let i = 0, sizeAt = at + 2, to = at + headerSize; i < buffers.length; i++) {
    const width = i < levels.length ? 2 : sizeWidth;
    putUint(bytes, sizeAt, width, buffers[i].length);
    bytes.set(buffers[i], to);
    sizeAt += width;
    to += padded(buffers[i].length);
  }
  return size;
}

export function writeMiniBlockPage(
  { layers, levels: { rep, def }, values }: Shredded,
  chunkLevels: ChunkLevels,
  { bytes: expectedBytes, encoder: makeEncoder, dictionary }: Candidate,
  { format, chunkBytes }: EncodingSettings,
): StructuralPage {
  const encoder = makeEncoder();
  const starts = cutChunks(encoder, chunkLevels, values.length, chunkBytes);
  const entryStarts = starts.map((start) => chunkLevels.entryOf(start));
  const repBlocks = rep && encodeLevelBlocks(rep, countLists(layers), entryStarts, format, MAX_U16);
  const defBlocks = def && encodeLevelBlocks(def, countDefinitionLevels(layers), entryStarts, format, MAX_U16);
  const levelBlocks = [repBlocks, defBlocks].filter((blocks) => blocks !== undefined);
  const levelBytes = levelBlocks.flat().reduce((sum, block) => sum + block.bytes.length + 16, 0);

  const hasLargeChunks = format === '2.2';
  const table = new (hasLargeChunks ? Uint32Array : Uint16Array)(starts.length - 1);
  const data = new GrowingBuffer(Math.ceil(expectedBytes * 1.05) + levelBytes);
  let size = 0;
  let buffersPerChunk = 0;
  for (let i = 0; i < table.length; i++) {
    const buffers = encoder.encode(starts[i], starts[i + 1]);
    const levels = levelBlocks.map((blocks) => blocks[i]);
    const chunkSize = putChunk(
      data,
      size,
      entryStarts[i + 1] - entryStarts[i],
      levels,
      buffers,
      table.BYTES_PER_ELEMENT,
    );
    table[i] = ((chunkSize / 8 - 1) << 4) | (i + 1 < table.length ? Math.log2(starts[i + 1] - starts[i]) : 0);
    size += chunkSize;
    buffersPerChunk = buffers.length;
  }
  return {
    layout: {
      kind: 'miniBlock',
      layers,
      rep: repBlocks?.[0].encoding,
      def: defBlocks?.[0].encoding,
      values: encoder.encoding,
      dictionary: dictionary && { encoding: dictionary.encoding, length: dictionary.length },
      valueCount: values.length,
      buffersPerChunk,
      repetitionIndexDepth: rep ? 1 : 0,
      hasLargeChunks,
    },
    buffers: [
      bytesOf(table),
      data.finish(size),
      ...(dictionary ? [dictionary.bytes] : []),
      ...(rep ? [repetitionIndex(rep, countLists(layers), entryStarts)] : []),
    ],
  };
}
