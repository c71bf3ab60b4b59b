import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { valueAt } from '../../arrow/text/value.ts';
import { valueText } from '../../arrow/text/value-text.ts';

const MAX_BYTES = 16 * 2 ** 20;
const BYTES_PER_ENTRY = 64;
/** A longer text is prose, which neither repeats nor fits a label. */
const MAX_VALUE_BYTES = 256;

/** Counts each distinct text until its memory is full, and from then on only the texts that it knows. */
export class TopValues {
  readonly counts = new Map<string, number>();
  untracked = 0;
  #bytes = 0;

  add(field: LanceField, data: ArrayData): void {
    const { offsets } = data;
    for (let row = 0; row < data.length; row++) {
      const value = valueAt(field, data, row);
      if (!value) continue;
      const isShort = !offsets || offsets[row + 1] - offsets[row] <= MAX_VALUE_BYTES;
      const text = isShort ? valueText(value) : undefined;
      const count = text === undefined ? undefined : this.counts.get(text);
      if (text === undefined || (count === undefined && this.#bytes >= MAX_BYTES)) {
        this.untracked++;
        continue;
      }
      if (count === undefined) this.#bytes += BYTES_PER_ENTRY + 2 * text.length;
      this.counts.set(text, (count ?? 0) + 1);
    }
  }

  top(atMost: number): [text: string, count: number][] {
    return [...this.counts].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).slice(0, atMost);
  }
}
