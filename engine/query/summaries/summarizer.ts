import type { ArrayData } from '../../arrow/array-data.ts';
import { getBit } from '../../arrow/bitmap.ts';
import type { LanceField } from '../../arrow/field.ts';
import { floatFormatOf } from '../../arrow/text/number-text.ts';
import { integerOf } from '../../arrow/text/value.ts';
import { valueText } from '../../arrow/text/value-text.ts';
import { unpackDictionaries, unpackedField } from '../../arrow/unpack-dictionaries.ts';
import { columnSql, quoteText } from '../sql/write.ts';
import { barOf } from './bars.ts';
import { Histogram } from './histogram.ts';
import { type Measure, measureOf } from './measures.ts';
import type { Summary } from './summary.ts';
import { TopValues } from './top-values.ts';

const MAX_BINS = 24;
const MAX_TOP_VALUES = 12;

interface Extreme {
  /** Exact, where the histogram's numbers are rounded. */
  key: number | bigint;
  text: string;
}

/** Sums up a column batch by batch, in bounded memory. */
export class Summarizer {
  readonly #field: LanceField;
  readonly #measure?: Measure;
  readonly #histogram?: Histogram;
  readonly #top?: TopValues;
  #rows = 0;
  #nulls = 0;
  #notFinite = 0;
  #hasNegativeZero = false;
  #min?: Extreme;
  #max?: Extreme;
  /** The sum of each batch's own span, which is small where neighbouring rows are alike. */
  #spans = 0;
  #batches = 0;

  constructor(readonly stored: LanceField) {
    this.#field = unpackedField(stored);
    this.#measure = measureOf(this.#field);
    const precision = floatFormatOf(this.#field) === 'float32' ? 'float32' : 'float64';
    this.#histogram = this.#measure && new Histogram(this.#measure.scale, precision);
    if (['string', 'bool'].includes(this.#field.type.kind)) this.#top = new TopValues();
  }

  add(packed: ArrayData): void {
    const data = unpackDictionaries(this.stored, packed);
    const { length, validity } = data;
    const numbers = this.#measure?.numbers(data);
    let nulls = this.#field.type.kind === 'null' ? length : 0;
    for (let row = 0; validity && row < length; row++) {
      if (getBit(validity, row)) continue;
      nulls++;
      if (numbers) numbers[row] = Number.NaN;
    }
    this.#rows += length;
    this.#nulls += nulls;
    this.#top?.add(this.#field, data);
    if (numbers) this.#notFinite += length - nulls - this.#addNumbers(numbers, data);
  }

  result(exact: boolean): Summary {
    const name = columnSql([this.#field.name]);
    const nulls = { label: 'null', count: this.#nulls, filter: `${name} IS NULL` };
    const common = { rows: this.#rows, exact, nulls, notFinite: this.#notFinite, untracked: 0 };
    const top = this.#top;
    if (top && this.#repeats(top)) {
      const isText = this.#field.type.kind === 'string';
      const bars = top.top(MAX_TOP_VALUES).map(([text, count]) => ({
        label: text === '' ? '""' : text,
        count,
        filter: `${name} = ${isText ? quoteText(text) : text}`,
      }));
      return { ...common, shows: 'top', bars, distinct: top.counts.size, untracked: top.untracked };
    }
    const histogram = this.#histogram;
    if (!histogram || !this.#measure || !this.#min) return { ...common, shows: 'nothing', bars: [] };
    // A sample of an ordered column is a few clumps, which narrow bars would show as gaps in the data.
    const isClumped = !exact && this.#spans < histogram.max - histogram.min;
    const bins = histogram.bins(isClumped ? Math.min(MAX_BINS, Math.max(4, this.#batches / 8)) : MAX_BINS);
    const measure = this.#measure;
    const only = this.#min.key === this.#max?.key ? this.#min.text : undefined;
    const bars = bins.map((bin) => barOf(this.#field, measure, bin, { only, hasNegativeZero: this.#hasNegativeZero }));
    const distinct = top?.untracked === 0 ? top.counts.size : undefined;
    return { ...common, shows: this.#measure.shows, bars, min: this.#min.text, max: this.#max?.text, distinct };
  }

  /** Texts that hardly repeat are better described by their lengths. */
  #repeats({ counts, untracked }: TopValues): boolean {
    const values = this.#rows - this.#nulls;
    return (
      values > 0 && (counts.size + untracked <= 0.8 * values || (counts.size <= MAX_TOP_VALUES && untracked === 0))
    );
  }

  /** Returns how many are finite. */
  #addNumbers(numbers: Float64Array, data: ArrayData): number {
    let [min, max, count] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
    for (let row = 0; row < numbers.length; row++) {
      const number = numbers[row];
      if (!Number.isFinite(number)) continue;
      count++;
      if (number === 0 && 1 / number < 0) this.#hasNegativeZero = true;
      if (number < min) min = number;
      if (number > max) max = number;
    }
    if (count === 0) return 0;
    this.#histogram?.add(numbers, min, max);
    this.#spans += max - min;
    this.#batches++;
    this.#min = this.#extreme(this.#min, numbers, data, min, (a, b) => a < b);
    this.#max = this.#extreme(this.#max, numbers, data, max, (a, b) => a > b);
    return count;
  }

  #extreme(
    known: Extreme | undefined,
    numbers: Float64Array,
    data: ArrayData,
    number: number,
    beats: (a: Extreme['key'], b: Extreme['key']) => boolean,
  ): Extreme | undefined {
    const field = this.#field;
    const isValue = this.#measure?.shows === 'value';
    const mayBeRounded = isValue && !floatFormatOf(field);
    const isExact = !mayBeRounded || (field.type.kind === 'int' && Number.isSafeInteger(number));
    let best = known;
    for (let index = numbers.indexOf(number); index >= 0; index = isExact ? -1 : numbers.indexOf(number, index + 1)) {
      const key = mayBeRounded ? integerOf({ field, data, index }) : number;
      if (!best || beats(key, best.key))
        best = { key, text: isValue ? valueText({ field, data, index }) : String(key) };
    }
    return best;
  }
}
