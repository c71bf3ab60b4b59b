// The candidates that the lab tries: how to make our writer use each, and how to make pylance use it.
import { fixedBitsOf, isVariableWidth, type LanceField } from '../../arrow/field.ts';
import type { Codec } from '../../encodings/encoding.ts';
import { type EncodingSettings, SETTING_PREFIX } from '../../file/write/settings.ts';
import { KiB } from '../../limits.ts';
import type { EncodingPart, Measurement, Trial, ValueFacts } from './report.ts';

export interface Recipe {
  /** The recipe applies only if the result has one of these. */
  gives: EncodingPart[];
  summary: string;
  settings: Partial<EncodingSettings>;
  /** Without the prefix of its keys. Undefined where pylance cannot be brought to this encoding. */
  metadata(
    leaf: LanceField,
    trial: Pick<Trial, 'parts' | 'bytes'>,
    earlier: Trial[],
  ): Record<string, string> | undefined;
}

/** No column has this many values for each distinct one. */
const NO_DICTIONARY = { 'dict-divisor': '1000000000' };
const ANY_DICTIONARY = { 'dict-divisor': '1', 'dict-size-ratio': '1.0' };
const CODEC_NOTES = { lz4: 'LZ4, which is quick to undo', zstd: 'zstd, which is slower than LZ4 but finds more' };

const isScalar = (leaf: LanceField) => leaf.children.length === 0;

function hasLanceDictionary(leaf: LanceField): boolean {
  const isWide = isScalar(leaf) && [64, 128].includes(fixedBitsOf(leaf) ?? 0);
  return isWide || isVariableWidth(leaf) || leaf.type.kind === 'dictionary';
}

/** pylance takes bitpacking or RLE only where it is smaller than the ones before it. */
const beats = ({ bytes }: Pick<Trial, 'bytes'>, earlier: Trial[], ...rivals: EncodingPart[]) =>
  earlier.every((other) => other.parts.length > 1 || !rivals.includes(other.parts[0]) || other.bytes > bytes);

function compressedRecipes(codec: Codec): Recipe[] {
  const direct = { compression: codec, dictionaryDivisor: Number.POSITIVE_INFINITY, chunkBytes: 4096 };
  const asked = { compression: codec, bss: 'off' };
  return [
    {
      gives: [codec],
      summary: `The smallest encoding without a dictionary, each chunk then compressed with ${CODEC_NOTES[codec]}.`,
      settings: { ...direct, byteStreamSplit: 'off', compressesSmallest: true },
      metadata: (leaf) => (isScalar(leaf) ? { ...asked, ...NO_DICTIONARY } : undefined),
    },
    {
      gives: [codec],
      summary: `Plain values compressed with ${CODEC_NOTES[codec]}. Packing them first can hide their patterns.`,
      settings: { ...direct, byteStreamSplit: 'off', only: 'plain' },
      metadata: () => undefined,
    },
    {
      gives: ['byte-stream-split'],
      summary: `All first bytes, then all second bytes and so on, compressed with ${CODEC_NOTES[codec]}.`,
      settings: { ...direct, byteStreamSplit: 'on' },
      metadata: () => ({ ...asked, bss: 'on', ...NO_DICTIONARY }),
    },
    {
      gives: [codec],
      summary: `A dictionary whose keys and items are compressed with ${CODEC_NOTES[codec]}.`,
      settings: {
        ...direct,
        dictionaryDivisor: 1,
        dictionaryCompression: codec,
        byteStreamSplit: 'off',
        compressesSmallest: true,
        only: 'dictionary',
      },
      metadata: (leaf) =>
        hasLanceDictionary(leaf) ? { ...asked, 'dict-values-compression': codec, ...ANY_DICTIONARY } : undefined,
    },
  ];
}

export const RECIPES: Recipe[] = [
  {
    gives: ['constant'],
    summary: 'One value stands for every row.',
    settings: { only: 'constant' },
    metadata: () => ({}),
  },
  {
    gives: ['flat', 'variable', 'packed-struct'],
    summary: 'Values back to back, as Arrow holds them. Nothing is saved, and little is left to decode.',
    settings: { only: 'plain', compression: 'none' },
    metadata: () => ({ compression: 'none', ...NO_DICTIONARY }),
  },
  {
    gives: ['bitpacking'],
    summary: 'Each block of 1,024 values keeps only the bits that its largest needs. A negative number needs them all.',
    settings: { only: 'bitpacking' },
    metadata: (_, trial, earlier) =>
      beats(trial, earlier, 'flat') ? { 'rle-threshold': '0.0', ...NO_DICTIONARY } : undefined,
  },
  {
    gives: ['rle'],
    summary: 'Each run of equal values is stored once, with its length.',
    settings: { only: 'rle' },
    metadata: (_, trial, earlier) =>
      beats(trial, earlier, 'flat', 'bitpacking') ? { 'rle-threshold': '1.0', ...NO_DICTIONARY } : undefined,
  },
  {
    gives: ['dictionary'],
    summary: 'Each distinct value is stored once, and each row has a small key. A read fetches the dictionary first.',
    settings: { only: 'dictionary', dictionaryDivisor: 1 },
    metadata: (leaf) => (hasLanceDictionary(leaf) ? ANY_DICTIONARY : undefined),
  },
  {
    gives: ['fsst'],
    summary: 'Up to 255 common pieces of text get a one-byte code. Each string can still be read on its own.',
    settings: { only: 'fsst' },
    metadata: () => ({ compression: 'fsst', ...NO_DICTIONARY }),
  },
  ...compressedRecipes('lz4'),
  ...compressedRecipes('zstd'),
];

/** pylance tries no dictionary on values that look this distinct. */
const MOST_SAMPLED_DISTINCT = 0.98;
/** It also projects its sample onto a page of a million values or more, and gives up above 100,000 items. */
const MOST_PROJECTED_DISTINCT = 0.05;

/** With less text than this in a page, it turns FSST's symbol table off. */
const LEAST_FSST_BYTES = 32 * KiB;

/** pylance leaves a page uncompressed if it is small, and may if compression barely shrinks it. */
function gainsTooLittle({ parts, bytes }: Measurement, earlier: Trial[]): boolean {
  if (parts.at(-1) !== 'lz4' && parts.at(-1) !== 'zstd') return false;
  const before = earlier.find((trial) => trial.parts.join() === parts.slice(0, -1).join());
  return before !== undefined && (before.bytes < 6000 || bytes > before.bytes * 0.97);
}

/** What brings pylance to the encoding of a recipe's `result`. */
export function askingPylance(
  recipe: Recipe,
  leaf: LanceField,
  { sampledDistinct, values, nulls, meanBytes }: ValueFacts,
  result: Measurement,
  earlier: Trial[],
): Pick<Trial, 'metadata' | 'environment'> {
  const settings = recipe.metadata(leaf, result, earlier);
  const distinct = result.parts[0] === 'dictionary' ? sampledDistinct : 0;
  if (!settings || distinct >= MOST_SAMPLED_DISTINCT || gainsTooLittle(result, earlier)) return {};
  if (result.parts[0] === 'fsst' && (values - nulls) * meanBytes < LEAST_FSST_BYTES) return {};
  return {
    metadata: Object.fromEntries(Object.entries(settings).map(([key, value]) => [SETTING_PREFIX + key, value])),
    ...(distinct > MOST_PROJECTED_DISTINCT && { environment: { LANCE_ENCODING_DICT_MAX_CARDINALITY: '100000000' } }),
  };
}
