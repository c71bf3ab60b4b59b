import type { ArrayData } from '../arrow/array-data.ts';
import type { LanceField } from '../arrow/field.ts';
import { concatArrays } from '../arrow/select.ts';
import { floatFormatOf } from '../arrow/text/number-text.ts';
import { isBlob, someField } from '../file/read-types.ts';
import { Pacer } from '../io/pacer.ts';
import { bindText } from './expression/bind.ts';
import { batchOf, cellsOf, inSlices } from './expression/evaluate.ts';
import { columnsOf } from './expression/expression.ts';
import { findMistake, type Mistake, mistakeAt } from './sql/mistake.ts';
import { arrayOf } from './values/arrays.ts';
import { valueType } from './values/types.ts';

export interface ComputedColumn {
  field: LanceField;
  /** The top-level fields that it is made from. */
  sources: LanceField[];
  /** `columns` holds the same rows of each source. */
  evaluate(columns: ArrayData[], length: number, signal?: AbortSignal): Promise<ArrayData>;
}

/** A field of its own with the type of another: without its id, its dictionaries or its storage settings. */
function freshField(source: LanceField, name: string): LanceField {
  const { type, logicalType, children } = valueType(source);
  const fresh = children.map((child) => ({ ...freshField(child, child.name), nullable: child.nullable }));
  const isJson = logicalType === 'json';
  return {
    id: -1,
    name,
    type,
    logicalType: isJson ? 'large_string' : logicalType,
    nullable: true,
    metadata: floatFormatOf(source) === 'bfloat16' ? source.metadata : {},
    children: fresh,
  };
}

export async function compileColumn(
  fields: readonly LanceField[],
  text: string,
  name: string,
): Promise<ComputedColumn> {
  const expression = await bindText(fields, text, 'value');
  if (someField(expression.type, isBlob))
    throw mistakeAt(
      { start: 0, end: text.length },
      'A blob cannot be copied this way. Use a member, such as its size.',
    );
  const columns = [...columnsOf(expression)];
  const field = freshField(expression.type, name);
  return {
    field,
    sources: columns.map(({ source }) => source),
    async evaluate(sources, length, signal) {
      const parts: ArrayData[] = [];
      await inSlices(batchOf(columns, sources, length), new Pacer(signal), (slice) => {
        const cellAt = cellsOf(expression, slice);
        const cells = Array.from({ length: slice.length }, (_, row) => cellAt(row));
        parts.push(arrayOf(field, cells));
      });
      return concatArrays(field, parts);
    },
  };
}

export function checkColumn(fields: readonly LanceField[], text: string): Promise<Mistake | undefined> {
  return findMistake(compileColumn(fields, text, ''));
}
