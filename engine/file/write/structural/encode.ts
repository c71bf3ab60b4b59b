// Chooses the layout and encoding of a 2.1 or 2.2 page.
import { type ArrayData, buffered } from '../../../arrow/array-data.ts';
import { bytesOf, viewAs } from '../../../arrow/bytes.ts';
import { fixedBitsOf, isVariableWidth, type LanceField } from '../../../arrow/field.ts';
import { firstValid } from '../../../arrow/validity.ts';
import { viewRows } from '../../../arrow/view-rows.ts';
import { loadCompressor } from '../../../encodings/compress.ts';
import { findConstant } from '../../../encodings/constant.ts';
import type { Words } from '../../../encodings/encoder.ts';
import { BLOCK_VALUES } from '../../../encodings/fastlanes.ts';
import { flatEncoder } from '../../../encodings/flat.ts';
import { LanceError } from '../../../errors.ts';
import { isOldBlob, PACKED } from '../blob-fields.ts';
import { withoutHiddenValues } from '../leaf-values.ts';
import { type EncodingSettings, MAX_CHUNK_BYTES } from '../settings.ts';
import {
  type Candidate,
  type Choosing,
  directCandidates,
  fsstCandidates,
  plainCandidate,
  smallest,
  withCompression,
  wordsOf,
} from './candidates.ts';
import { writeConstantPage, writeValuelessPage } from './constant.ts';
import { dictionaryCandidates, keyedCandidate } from './dictionary-candidate.ts';
import { writeFullZipPage } from './full-zip.ts';
import { ChunkLevels, writeMiniBlockPage } from './mini-block.ts';
import type { StructuralPage } from './page-message.ts';
import { type Shredded, shred } from './shred.ts';
import { canStoreWhole, encodeWholeValues, isNullVector, packStruct } from './whole-values.ts';

/** Values from this size on are worth a read each. */
const WIDE_VALUE = 256;
/** Among narrow values, a few up to this size do not make a page full-zip. */
const LONGEST_AMONG_NARROW = 2048;
/** A page with a longer value tries zstd unasked. */
const LONG_VALUE = 32 * 1024;
/** A constant page cannot compress its levels, so beyond a few, chunks are smaller. */
const MOST_CONSTANT_ENTRIES = 64;

export interface PlacedPage extends StructuralPage {
  length: number;
  firstRow: number;
}

function longestOf(offsets: Int32Array, length: number): number {
  let longest = 0;
  for (let row = 0; row < length; row++) {
    const size = (offsets[row + 1] - offsets[row]) | 0;
    if (size > longest) longest = size;
  }
  return longest;
}

function valueSizes(field: LanceField, data: ArrayData): { mean: number; longest: number } {
  const { length, offsets, children } = buffered(data);
  if (field.type.kind === 'struct') {
    const members = field.children.map((member, i) => valueSizes(member, children[i]));
    return members.reduce((a, b) => ({ mean: a.mean + b.mean, longest: a.longest + b.longest }));
  }
  const width = (fixedBitsOf(field) ?? 0) / 8;
  return offsets
    ? { mean: offsets[length] / length, longest: longestOf(offsets, length) }
    : { mean: width, longest: width };
}

async function loadCompressors(settings: EncodingSettings, longest: number): Promise<Choosing> {
  const { format, compression, compressionLevel, dictionaryCompression, dictionaryCompressionLevel, only } = settings;
  const codec = compression ?? (longest > LONG_VALUE && !only ? 'zstd' : 'none');
  const compressesItems = format === '2.2' && dictionaryCompression !== 'none';
  return {
    settings,
    compressor: codec === 'lz4' || codec === 'zstd' ? await loadCompressor(codec, compressionLevel) : undefined,
    itemCompressor: compressesItems
      ? await loadCompressor(dictionaryCompression, dictionaryCompressionLevel)
      : undefined,
  };
}

/** The smallest way to put the values in chunks. Where they are `wide`, only a dictionary is one. */
function chooseChunks({ name, leaf, values }: Shredded, choosing: Choosing, isWide: boolean): Candidate | undefined {
  const { settings } = choosing;
  const { type } = leaf;
  const { length, dictionary, values: bytes } = buffered(values);
  if (type.kind === 'dictionary')
    return keyedCandidate(type.values, dictionary, wordsOf(bytes, type.keys.bits, length) as Words, choosing);
  if (type.kind === 'struct') {
    if (isWide) return undefined;
    const { encoding, bits, data } = packStruct(name, leaf, values, choosing);
    const plain = plainCandidate({ ...flatEncoder(buffered(data).values, bits), encoding }, length, settings);
    return smallest(withCompression([plain], length, choosing));
  }
  const direct = directCandidates(leaf, values, isWide ? { settings } : choosing);
  const isFsstAsked = isVariableWidth(leaf) && settings.compression === 'fsst';
  const mayUseKeys = (settings.only ?? 'dictionary') === 'dictionary' && settings.layout !== 'fullzip' && !isFsstAsked;
  const keyed = mayUseKeys ? dictionaryCandidates(leaf, values, direct, choosing) : [];
  if (isWide) return keyed[0];
  // FSST keeps the offsets, and at best one byte in eight.
  const fsstFloor = isVariableWidth(leaf) ? length * 4 + bytes.length / 8 : 0;
  const mayFsstWin = fsstFloor > 0 && !(keyed[0]?.bytes < fsstFloor);
  const fsst = mayFsstWin ? fsstCandidates(leaf, values, choosing) : [];
  const all = [...direct, ...keyed, ...fsst];
  const asked = all.filter(({ technique }) => technique === (settings.only ?? (isFsstAsked && 'fsst')));
  return smallest(asked.length > 0 ? asked : all);
}

/** Undefined if the page has too many levels for its values, and would be better split. */
async function writePage(shredded: Shredded, settings: EncodingSettings, maySplit: boolean) {
  const { name, leaf, entries, levels } = shredded;
  const isEmptyStruct = leaf.type.kind === 'struct' && leaf.children.length === 0;
  if (isEmptyStruct || firstValid(shredded.values.validity, shredded.values.length) < 0)
    return writeValuelessPage(shredded, settings.format);
  const hasFewLevels = !(levels.rep ?? levels.def) || entries <= MOST_CONSTANT_ENTRIES;
  const mayBeConstant = settings.only ? settings.only === 'constant' : hasFewLevels;
  const constant = settings.format === '2.2' && mayBeConstant && findConstant(leaf, shredded.values);
  if (constant) return writeConstantPage(shredded, constant);

  const values = withoutHiddenValues(leaf, shredded.values);
  const page = { ...shredded, values };
  const { mean, longest } = valueSizes(leaf, values);
  const choosing = await loadCompressors(settings, isVariableWidth(leaf) ? longest : 0);
  const canZip = canStoreWhole(leaf, values);
  // A chunk holds at least two values, which FSST may double.
  const fitsChunks = longest * 4 < MAX_CHUNK_BYTES[settings.format] || (!canZip && settings.format === '2.2');
  const isNarrow = longest < WIDE_VALUE || (mean < WIDE_VALUE / 2 && longest <= LONGEST_AMONG_NARROW);
  const wantsZip =
    leaf.type.kind === 'struct' || isNullVector(leaf) || (settings.layout ? settings.layout === 'fullzip' : !isNarrow);
  const isWide = !fitsChunks || (canZip && wantsZip);

  const chunkLevels = new ChunkLevels(page);
  const hasShortChunks = !chunkLevels.allFit(BLOCK_VALUES);
  if (hasShortChunks && maySplit && !isWide) return undefined;
  const fitsLevels = !hasShortChunks || chunkLevels.allFit(2);
  const chunks = fitsLevels && chooseChunks(page, { ...choosing, hasShortChunks }, isWide);
  if (chunks) return writeMiniBlockPage(page, chunkLevels, chunks, settings);
  if (canZip) return writeFullZipPage(page, encodeWholeValues(name, leaf, values, choosing));
  const problem = fitsLevels ? 'values too large for a chunk' : 'a row with too many null or empty lists';
  const cure = fitsLevels ? 'Write the table in file format 2.2' : 'Spread them over several rows';
  throw new LanceError('limit', `Lance cannot store "${name}", which has ${problem}. ${cure}.`);
}

/** The inner page has no levels: a null has size 0, and its definition level in its position, from bit 16 on. */
async function writeBlobPage({ leaf, values, layers, levels: { def } }: Shredded, settings: EncodingSettings) {
  const [positions, sizes] = buffered(values).children.map((member) =>
    viewAs(Uint32Array, buffered(member).values).slice(),
  );
  def?.forEach((level, row) => {
    if (level === 0) return;
    positions.set([level << 16, 0], row * 2);
    sizes.set([0, 0], row * 2);
  });
  const { length } = values;
  const children = [positions, sizes].map((halves) => ({ length, values: bytesOf(halves) }));
  const [{ layout: inner, buffers }] = await encodeStructural(
    { ...leaf, metadata: PACKED },
    { length, children },
    settings,
  );
  return { layout: { kind: 'blob', layers, inner }, buffers } satisfies StructuralPage;
}

/** `field` has one child at each level above its leaf. */
export async function encodeStructural(
  field: LanceField,
  data: ArrayData,
  settings: EncodingSettings,
  firstRow = 0,
): Promise<PlacedPage[]> {
  const shredded = shred(field, data);
  const page = isOldBlob(shredded.leaf)
    ? await writeBlobPage(shredded, settings)
    : await writePage(shredded, settings, data.length > 1);
  if (page) return [{ ...page, length: shredded.rows, firstRow }];
  const middle = Math.floor(data.length / 2);
  return [
    ...(await encodeStructural(field, viewRows(field, data, 0, middle), settings, firstRow)),
    ...(await encodeStructural(field, viewRows(field, data, middle, data.length), settings, firstRow + middle)),
  ];
}
