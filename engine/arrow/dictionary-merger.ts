import { LanceError } from '../errors.ts';
import { type ArrayData, buffered } from './array-data.ts';
import { getBit } from './bitmap.ts';
import type { ArrayBuilder } from './builder.ts';
import { viewAsUints } from './bytes.ts';
import type { IntType, LanceField } from './field.ts';

/** How many values keys of this type can name. */
export function keyCapacity({ bits, signed }: IntType): number {
  return 2 ** (Math.min(bits, 32) - (signed ? 1 : 0));
}

/** Gives rows that came with different dictionaries one dictionary, of the distinct values that they use. */
export class DictionaryMerger {
  private readonly stretches: { dictionary: ArrayData; start: number; end: number }[] = [];
  private readonly keyOfValue = new Map<string, number>();
  private size = 0;

  constructor(
    private readonly keyType: IntType,
    private readonly merged: ArrayBuilder,
    private readonly valueField: LanceField,
  ) {}

  /** The keys of rows `start` to `end` refer to `dictionary`. */
  note(dictionary: ArrayData, start: number, end: number): void {
    const last = this.stretches.at(-1);
    if (last?.dictionary === dictionary) last.end = end;
    else if (start < end) this.stretches.push({ dictionary, start, end });
  }

  /** Rewrites the keys in place. */
  merge(data: ArrayData): ArrayData {
    if (this.stretches.length === 1) return { ...data, dictionary: this.stretches[0].dictionary };
    const { bits } = this.keyType;
    // Only the low half of a 64-bit key is ever used.
    const keys = viewAsUints(buffered(data).values, Math.min(bits, 32));
    const stride = bits === 64 ? 2 : 1;
    const newKeys = new Map<ArrayData, Int32Array>();
    for (const { dictionary, start, end } of this.stretches) {
      const newKey = newKeys.get(dictionary) ?? new Int32Array(dictionary.length).fill(-1);
      newKeys.set(dictionary, newKey);
      for (let row = start; row < end; row++) {
        const key = keys[row * stride];
        const isValid = !data.validity || getBit(data.validity, row);
        if (isValid && newKey[key] < 0) newKey[key] = this.intern(dictionary, key);
        keys[row * stride] = isValid ? newKey[key] : 0;
      }
    }
    return { ...data, dictionary: this.merged.finish() };
  }

  private intern(dictionary: ArrayData, index: number): number {
    const identity = this.identityOf(dictionary, index);
    const known = identity === undefined ? undefined : this.keyOfValue.get(identity);
    if (known !== undefined) return known;
    if (this.size >= keyCapacity(this.keyType)) {
      throw new LanceError(
        'limit',
        'These rows hold more distinct values than their dictionary keys can name. Read fewer rows at once.',
      );
    }
    if (identity !== undefined) this.keyOfValue.set(identity, this.size);
    this.merged.append(dictionary, index, index + 1);
    return this.size++;
  }

  /** Equal for equal values; undefined for nested ones, which are not compared. */
  private identityOf({ validity, values, offsets }: ArrayData, index: number): string | undefined {
    const { type } = this.valueField;
    if (validity && !getBit(validity, index)) return 'null';
    if (!values) return undefined;
    if (offsets) return values.subarray(offsets[index], offsets[index + 1]).join();
    if (!('bits' in type)) return undefined;
    if (type.kind === 'bool') return String(getBit(values, index));
    return values.subarray((index * type.bits) / 8, ((index + 1) * type.bits) / 8).join();
  }
}
