// A page of keys and a dictionary: one that the writer finds, or the one that an Arrow dictionary array brings.
import { type ArrayData, buffered } from '../../../arrow/array-data.ts';
import { bitmapBytes } from '../../../arrow/bitmap.ts';
import { fixedBitsOf, isVariableWidth, type LanceField } from '../../../arrow/field.ts';
import { bytesOfRows } from '../../../arrow/view-rows.ts';
import { encodeOutOfLineBitpacking } from '../../../encodings/bitpacking.ts';
import { compressWholeBlock } from '../../../encodings/compress.ts';
import { buildDictionary } from '../../../encodings/dictionary-builder.ts';
import type { Block, Words } from '../../../encodings/encoder.ts';
import { surveyWords } from '../../../encodings/survey.ts';
import { encodeVariableBlock, offsetBitsOf } from '../../../encodings/variable.ts';
import { type Candidate, type Choosing, smallest, wordCandidates, wordsOf } from './candidates.ts';

/** The whole dictionary is fetched before any row of its page. */
export const MAX_DICTIONARY_ITEMS = 100_000;
/** One more buffer: its alignment and its description. */
const DICTIONARY_OVERHEAD = 64;
/** For that extra fetch, a dictionary must be able to reach this share of the size without one. */
const WORTHWHILE_RATIO = 0.98;

/** RLE is left out, since Lance 13 cannot read items stored with it. */
function encodeItems(field: LanceField, items: ArrayData, { itemCompressor }: Choosing): Block {
  const { length, values } = buffered(items);
  const bits = fixedBitsOf(field) ?? 0;
  const plain: Block = isVariableWidth(field)
    ? encodeVariableBlock(items, offsetBitsOf(field))
    : { encoding: { kind: 'flat', bits }, bytes: values.subarray(0, bitmapBytes(length * bits)) };
  const blocks = [plain];
  const words = wordsOf(values, bits, length);
  const width = words ? surveyWords(words).widths.reduce((widest, next) => Math.max(widest, next), 1) : bits;
  if (words && width < bits) blocks.push(encodeOutOfLineBitpacking(words, width));
  if (itemCompressor) blocks.push(compressWholeBlock(itemCompressor, plain));
  return smallest(blocks.map((block) => ({ block, bytes: block.bytes.length }))).block;
}

export function keyedCandidate(field: LanceField, items: ArrayData, keys: Words, choosing: Choosing): Candidate {
  const block = encodeItems(field, items, choosing);
  const { bytes, encoder } = smallest(wordCandidates(keys, choosing));
  return {
    technique: 'dictionary',
    bytes: bytes + block.bytes.length + DICTIONARY_OVERHEAD,
    encoder,
    dictionary: { ...block, length: items.length },
  };
}

/** How many items keys could name and still take less room than the best of the `others`. */
function mostUsefulItems(length: number, others: Candidate[]): number {
  const goal = smallest(others).bytes * WORTHWHILE_RATIO;
  const runs = others.find((other) => other.runs)?.runs ?? length;
  // A run of the narrowest keys takes two bytes.
  return runs * 2 < goal ? MAX_DICTIONARY_ITEMS : 2 ** Math.floor((goal * 8) / length - 1 / 8);
}

export function dictionaryCandidates(field: LanceField, data: ArrayData, others: Candidate[], choosing: Choosing) {
  const { settings, compressor } = choosing;
  const { length } = data;
  const narrowest = settings.format === '2.2' ? 16 : 128;
  if (!isVariableWidth(field) && !('bits' in field.type && field.type.bits >= narrowest)) return [];
  const isForced = settings.only === 'dictionary';
  const useful = isForced || compressor ? MAX_DICTIONARY_ITEMS : mostUsefulItems(length, others);
  const limit = Math.floor(Math.min(MAX_DICTIONARY_ITEMS, useful, length / settings.dictionaryDivisor));
  const found = buildDictionary(field, data, limit);
  if (!found || bytesOfRows(field, found.items, 0, found.items.length) > settings.dictionaryMaxBytes) return [];
  const candidate = keyedCandidate(field, found.items, found.keys, choosing);
  return isForced || candidate.bytes <= bytesOfRows(field, data, 0, length) * settings.dictionarySizeRatio
    ? [candidate]
    : [];
}
