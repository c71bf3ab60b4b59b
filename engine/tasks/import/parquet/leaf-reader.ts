import type { ArrayData } from '../../../arrow/array-data.ts';
import { concatArrays, nullArray } from '../../../arrow/select.ts';
import { concatBytes } from '../../../io/concat-bytes.ts';
import type { Page } from './data-page.ts';
import type { Column } from './schema.ts';

/** The levels of some whole rows of one column, and its values that are not null. */
export interface LeafRows {
  definitions: Uint8Array;
  repetitions: Uint8Array;
  values: ArrayData;
}

/** Cuts a column's pages at the ends of rows, which those of other columns do not share. */
export class LeafReader {
  private page?: Page;
  private level = 0;
  private value = 0;

  constructor(
    private readonly column: Column,
    private readonly pages: AsyncIterator<Page>,
  ) {}

  async take(rows: number): Promise<LeafRows> {
    const { field, depth, defined } = this.column;
    const parts: LeafRows[] = [];
    let wanted = rows;
    // The last row of a list may go on in the next page, so it ends only where another starts.
    while (wanted > 0 || depth > 0) {
      if (!this.page || this.level === this.page.definitions.length) {
        [this.page, this.level, this.value] = [(await this.pages.next()).value, 0, 0];
        if (!this.page) break;
      }
      const { definitions, repetitions, values } = this.page;
      let [end, valueEnd] = [this.level, this.value];
      for (; end < definitions.length; end++) {
        if (depth === 0 || repetitions[end] === 0) {
          if (wanted === 0) break;
          wanted--;
        }
        if (definitions[end] === defined) valueEnd++;
      }
      parts.push({
        definitions: definitions.subarray(this.level, end),
        repetitions: repetitions.subarray(this.level, end),
        values: valueEnd > this.value ? values(this.value, valueEnd) : nullArray(field, 0),
      });
      [this.level, this.value] = [end, valueEnd];
      if (end < definitions.length) break;
    }
    if (wanted > 0) throw new Error(`"${field.name}" has too few rows`);
    if (parts.length === 1) return parts[0];
    return {
      definitions: concatBytes(parts.map((part) => part.definitions)),
      repetitions: concatBytes(parts.map((part) => part.repetitions)),
      values: concatArrays(
        field,
        parts.map((part) => part.values),
      ),
    };
  }
}
