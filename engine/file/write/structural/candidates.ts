// The ways in which a mini-block page could hold its values, each with its estimated size, headers included.
import { type ArrayData, buffered } from '../../../arrow/array-data.ts';
import { bytesOf, viewAsUints } from '../../../arrow/bytes.ts';
import { fixedBitsOf, isVariableWidth, type LanceField } from '../../../arrow/field.ts';
import { inlineBitpackingEncoder, inlineBitpackingSize } from '../../../encodings/bitpacking.ts';
import { byteStreamSplitEncoder } from '../../../encodings/byte-stream-split.ts';
import { type Compressor, compressChunks } from '../../../encodings/compress.ts';
import {
  type Block,
  type ChunkEncoder,
  chunkLength,
  MAX_CHUNK_VALUES,
  type Words,
} from '../../../encodings/encoder.ts';
import { fixedSizeListEncoder, flattenFixedWidth } from '../../../encodings/fixed-size-list.ts';
import { flatEncoder } from '../../../encodings/flat.ts';
import { compressFsst, SYMBOL_TABLE_BYTES } from '../../../encodings/fsst-compress.ts';
import { trainFsst } from '../../../encodings/fsst-training.ts';
import { estimateRle, rleEncoder } from '../../../encodings/rle.ts';
import { surveyWords } from '../../../encodings/survey.ts';
import { offsetBitsOf, variableEncoder } from '../../../encodings/variable.ts';
import type { EncodingSettings, Technique } from '../settings.ts';

export interface Choosing {
  settings: EncodingSettings;
  /** For values, and for the items of a dictionary. */
  compressor?: Compressor;
  itemCompressor?: Compressor;
  /** Set where levels are so many that a chunk cannot be given 1,024 values. */
  hasShortChunks?: boolean;
}

export interface Candidate {
  technique: Technique;
  bytes: number;
  /** Does the work that only the winner needs. */
  encoder(): ChunkEncoder;
  dictionary?: Block & { length: number };
  /** For RLE: how many runs the values come in. */
  runs?: number;
}

/** A chunk's header, its word in the chunk table, and the padding of a buffer on average. */
const CHUNK_OVERHEAD = 16;
const SAMPLED_CHUNKS = 8;
/** Below this the symbol table takes more than FSST can save. */
const FEWEST_FSST_BYTES = 2 * SYMBOL_TABLE_BYTES;

export function smallest<Option extends { bytes: number }>(options: Option[]): Option {
  return options.reduce((best, option) => (option.bytes < best.bytes ? option : best));
}

function withChunks(bytes: number, values: number, { chunkBytes }: EncodingSettings, overhead = CHUNK_OVERHEAD) {
  return bytes + overhead * Math.ceil(Math.max(bytes / chunkBytes, values / MAX_CHUNK_VALUES));
}

/** For values whose size is known without any work. */
export function plainCandidate(encoder: ChunkEncoder, length: number, settings: EncodingSettings): Candidate {
  return { technique: 'plain', bytes: withChunks(encoder.sizeOf(0, length), length, settings), encoder: () => encoder };
}

/** Estimates by compressing a few chunks from all over the page. */
function compressed(candidate: Candidate, length: number, compressor: Compressor, { chunkBytes }: EncodingSettings) {
  const inner = candidate.encoder();
  const step = Math.ceil(length / SAMPLED_CHUNKS / MAX_CHUNK_VALUES) * MAX_CHUNK_VALUES;
  let before = 0;
  let saved = 0;
  for (let start = 0; start < length; start += step) {
    const buffers = inner.encode(start, start + chunkLength(inner, start, length, chunkBytes));
    before += buffers.reduce((sum, buffer) => sum + buffer.length, CHUNK_OVERHEAD);
    saved += buffers[0].length - compressor.compress(buffers[0]).length;
  }
  return {
    ...candidate,
    bytes: candidate.bytes * (1 - saved / before),
    encoder: () => compressChunks(compressor, inner),
  };
}

/** Adds a compressed twin of each candidate, where compression is asked for. */
export function withCompression(
  candidates: Candidate[],
  length: number,
  { compressor, settings }: Choosing,
): Candidate[] {
  if (!compressor) return candidates;
  const chosen = settings.compressesSmallest ? [smallest(candidates)] : candidates;
  return [...candidates, ...chosen.map((candidate) => compressed(candidate, length, compressor, settings))];
}

/** Undefined for values that are not as wide as an integer. */
export function wordsOf(bytes: Uint8Array, bits: number, length: number): Words | undefined {
  if (bits !== 8 && bits !== 16 && bits !== 32 && bits !== 64) return undefined;
  return { bits, length, bytes: bytesOf(viewAsUints(bytes.subarray(0, (length * bits) / 8), Math.min(bits, 32))) };
}

export function wordCandidates(words: Words, choosing: Choosing): Candidate[] {
  const { settings, compressor, hasShortChunks } = choosing;
  const { bits, length, bytes } = words;
  const plain = plainCandidate(flatEncoder(bytes, bits), length, settings);
  if (settings.compression === 'none') return [plain];
  const maySplit = compressor && bits >= 32 && settings.byteStreamSplit !== 'off';
  const split: Candidate = { ...plain, technique: 'byteStreamSplit', encoder: () => byteStreamSplitEncoder(words) };
  // Splitting alone saves nothing, so only its compressed twin stands.
  const splits = maySplit ? [compressed(split, length, compressor, settings)] : [];
  if (maySplit && settings.byteStreamSplit === 'on') return splits;
  const candidates = [plain];
  const survey = surveyWords(words);
  const { widths, runs } = survey;
  if (!hasShortChunks) {
    const size = inlineBitpackingSize(widths, bits) + widths.length * CHUNK_OVERHEAD;
    candidates.push({ technique: 'bitpacking', bytes: size, encoder: () => inlineBitpackingEncoder(words, widths) });
  }
  if (runs < length * settings.rleThreshold || settings.only === 'rle') {
    const size = withChunks(estimateRle(words, survey), length, settings, 2 * CHUNK_OVERHEAD);
    candidates.push({ technique: 'rle', bytes: size, runs, encoder: () => rleEncoder(words, survey) });
  }
  return [...withCompression(candidates, length, choosing), ...splits];
}

/** FSST's symbols for some strings, with the estimated size of the codes and the table; undefined if it is ruled out. */
export function fsstFor(data: ArrayData, { compression, only }: EncodingSettings) {
  const size = buffered(data).offsets[data.length];
  const isAsked = compression === 'fsst' || only === 'fsst';
  if (size === 0 || (!isAsked && (compression || only || size < FEWEST_FSST_BYTES))) return undefined;
  const { matcher, ratio } = trainFsst(data);
  return {
    isAsked,
    bytes: size * ratio + SYMBOL_TABLE_BYTES,
    symbolTable: matcher.toSymbolTable(),
    compress: () => compressFsst(matcher, data, size * ratio * 1.05),
  };
}

export function fsstCandidates(field: LanceField, data: ArrayData, { settings }: Choosing): Candidate[] {
  const fsst = fsstFor(data, settings);
  if (!fsst) return [];
  const encoder = (): ChunkEncoder => {
    const codes = variableEncoder(fsst.compress(), offsetBitsOf(field));
    return { ...codes, encoding: { kind: 'fsst', symbolTable: fsst.symbolTable, values: codes.encoding } };
  };
  const bytes = withChunks(fsst.bytes + (data.length * offsetBitsOf(field)) / 8, data.length, settings);
  return [{ technique: 'fsst', bytes, encoder }];
}

/** Every candidate but those with a dictionary or FSST, which are costly to estimate. */
export function directCandidates(field: LanceField, data: ArrayData, choosing: Choosing): Candidate[] {
  const { length } = data;
  const words = field.type.kind !== 'fixedList' && wordsOf(buffered(data).values, fixedBitsOf(field) ?? 0, length);
  if (words) return wordCandidates(words, choosing);
  const encoder = isVariableWidth(field)
    ? variableEncoder(data, offsetBitsOf(field))
    : fixedSizeListEncoder(flattenFixedWidth(field, data));
  return withCompression([plainCandidate(encoder, length, choosing.settings)], length, choosing);
}
