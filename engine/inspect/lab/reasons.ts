// What in the values decides their encoding, and that put into words.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { getBit } from '../../arrow/bitmap.ts';
import { fixedBitsOf, isVariableWidth, type LanceField } from '../../arrow/field.ts';
import { sum } from '../../arrow/sum.ts';
import { bytesOfRows } from '../../arrow/view-rows.ts';
import { buildDictionary, sampleStretches } from '../../encodings/dictionary-builder.ts';
import { bitWidth } from '../../encodings/encoder.ts';
import { surveyWords } from '../../encodings/survey.ts';
import { withoutHiddenValues } from '../../file/write/leaf-values.ts';
import { SETTING_PREFIX } from '../../file/write/settings.ts';
import { wordsOf } from '../../file/write/structural/candidates.ts';
import { MAX_DICTIONARY_ITEMS } from '../../file/write/structural/dictionary-candidate.ts';
import { shred } from '../../file/write/structural/shred.ts';
import type { EncodingPart, Trial, ValueFacts } from './report.ts';

const count = (number: number) => number.toLocaleString('en', { maximumFractionDigits: number < 100 ? 1 : 0 });

export function factsOf(field: LanceField, data: ArrayData): ValueFacts {
  const { leaf, values: slots } = shred(field, data);
  const stored = withoutHiddenValues(leaf, slots);
  const { length, validity, values, offsets, dictionary } = buffered(stored);
  let nulls = 0;
  for (let row = 0; validity && row < length; row++) nulls += Number(!getBit(validity, row));
  if (nulls === length) return { values: length, nulls, sampledDistinct: 0, meanBytes: 0 };
  const bits = leaf.children.length === 0 ? (fixedBitsOf(leaf) ?? 0) : 0;
  const words = wordsOf(values, bits, length);
  const survey = words && surveyWords(words);
  const isCountable = isVariableWidth(leaf) || bits >= 8;
  const items = dictionary ?? (isCountable ? buildDictionary(leaf, stored, MAX_DICTIONARY_ITEMS)?.items : undefined);
  const sample = isCountable && sampleStretches(leaf, stored);
  return {
    values: length,
    nulls,
    distinct: items?.length,
    sampledDistinct: sample ? (buildDictionary(leaf, sample, sample.length)?.items.length ?? 0) / sample.length : 0,
    words: survey && {
      bits,
      packedBits: sum(survey.widths) / survey.widths.length,
      runs: survey.runs,
    },
    meanBytes: offsets ? offsets[length] / (length - nulls) : bytesOfRows(leaf, stored, 0, length) / length,
  };
}

function valueReasons(leaf: LanceField, { values, nulls, distinct, words, meanBytes }: ValueFacts): string[] {
  if (nulls === values)
    return ['There is no value to store, so the page only says where the nulls and empty lists are.'];
  if (distinct === 1) return ['Every value is the same, so it is stored once.'];
  if (leaf.type.kind === 'bool') return ['A boolean already takes one bit.'];
  if (leaf.type.kind === 'struct')
    return ['A packed struct keeps its members side by side, so that one read fetches them all.'];
  if (leaf.type.kind === 'fixedList')
    return [
      `A vector of ${count(meanBytes)} bytes is stored as it is, so that any one can be read without decoding others.`,
    ];
  const reasons: string[] = [];
  if (words) {
    const { bits, packedBits, runs } = words;
    reasons.push(
      packedBits > bits - 0.5
        ? `The values use all their ${bits} bits, as negative numbers and most floats do, so bitpacking saves nothing.`
        : `The values need ${count(packedBits)} of their ${bits} bits, which is what bitpacking stores.`,
      `Runs of equal values have a mean length of ${count(values / runs)} and each costs ${bits + 8} bits, so RLE needs ${count(((bits + 8) * runs) / values)} bits a value.`,
    );
  }
  if (leaf.type.kind === 'dictionary')
    reasons.push('The column is an Arrow dictionary, and Lance keeps its keys as they are.');
  else if (distinct === undefined || distinct > values / 2)
    reasons.push('Too few values repeat for a dictionary to pay.');
  else
    reasons.push(
      `${count(distinct)} of ${count(values)} values are distinct, so a dictionary’s keys need ${bitWidth(distinct - 1)} bits, plus each item once.`,
    );
  if (isVariableWidth(leaf))
    reasons.push(
      `A value is ${count(meanBytes)} bytes long on average. FSST shrinks text with recurring pieces, but needs a table of 2.3 kB and still an offset for each value.`,
    );
  return reasons;
}

export function reasonsFor(path: LanceField[], facts: ValueFacts, trials: Trial[]): string[] {
  const asked = path
    .flatMap(({ metadata }) => Object.entries(metadata))
    .filter(([key]) => key.startsWith(SETTING_PREFIX));
  const isCompressed = ({ parts }: Trial) => parts.some((part: EncodingPart) => part === 'lz4' || part === 'zstd');
  const chosen = trials.find((trial) => trial.isChosen);
  const reasons = valueReasons(path[path.length - 1], facts);
  if (asked.length > 0)
    reasons.push(`The field’s metadata comes first: ${asked.map((pair) => pair.join(' = ')).join(', ')}.`);
  if (chosen && !isCompressed(chosen) && trials.some((trial) => isCompressed(trial) && trial.bytes < chosen.bytes))
    reasons.push(
      'LZ4 and zstd slow every read, so the writer compresses chunks only when the field’s metadata asks for it.',
    );
  return reasons;
}
