// Pages of formats 2.1 and 2.2 that list all their values up front: constant ones, and those with a dictionary.
import type { ArrayData, RowRange } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { nullArray } from '../../arrow/select.ts';
import { decodeConstant } from '../../encodings/constant.ts';
import { type PageRead, schedulePages } from '../../file/page-ranges.ts';
import { isBlob, isJsonText, someField } from '../../file/read-types.ts';
import { isPackedStruct } from '../../file/schema.ts';
import { constantContentOf } from '../../file/structural/constant.ts';
import { layoutOf } from '../../file/structural/layout.ts';
import { miniBlockIndexOf } from '../../file/structural/mini-block-index.ts';
import { storedField } from '../../file/structural/page-values.ts';
import { StructuralReader } from '../../file/structural/reader.ts';
import type { Pacer } from '../../io/pacer.ts';
import type { FragmentReader } from '../../table/fragment-reader.ts';
import { isSystemColumn } from '../../table/lineage/system-columns.ts';
import { isScalar } from '../values/types.ts';
import { type Condition, Declined, passesNull, passing } from './condition.ts';

/** Rows of which all pass, or none. */
export interface Verdict {
  kind: 'constant' | 'dictionary' | 'missing';
  rows: RowRange;
  passes: boolean;
}

interface PageContent {
  kind: Verdict['kind'];
  values: ArrayData;
  hasNulls: boolean;
}

async function contentOf(
  { container }: StructuralReader,
  read: PageRead,
  leaf: LanceField,
): Promise<PageContent | undefined> {
  const layout = await layoutOf(container, read.page, read.context);
  if (layout.kind === 'constant') {
    const { value, levels } = await constantContentOf(read, layout, leaf);
    const values = value ? decodeConstant(storedField(leaf), value, 1) : nullArray(storedField(leaf), 0);
    return { kind: 'constant', values, hasNulls: !value || levels.def !== undefined };
  }
  if (layout.kind !== 'miniBlock' || !layout.dictionary) return undefined;
  const { dictionary } = await miniBlockIndexOf(read, layout, leaf);
  return dictionary && { kind: 'dictionary', values: dictionary, hasNulls: layout.def !== undefined };
}

async function judge(
  condition: Condition,
  { values, hasNulls }: PageContent,
  pacer: Pacer,
): Promise<boolean | undefined> {
  try {
    const passed = await passing(condition, storedField(condition.column.field), values, pacer);
    const count = passed.length + Number(hasNulls && (await passesNull(condition, pacer)));
    return count === 0 ? false : count === values.length + Number(hasNulls) || undefined;
  } catch (error) {
    if (error instanceof Declined) return undefined;
    throw error;
  }
}

/** In order, for those pages among the rows `within` that can be settled. */
export async function judgePages(
  condition: Condition,
  reader: FragmentReader,
  within: RowRange[],
  pacer: Pacer,
): Promise<Verdict[]> {
  const { field: leaf, source: top } = condition.column;
  if (isSystemColumn(top) || !isScalar(leaf) || leaf.type.kind === 'null') return [];
  if (someField(top, (field) => isPackedStruct(field) || isBlob(field) || isJsonText(field))) return [];
  const verdictOn = async (rows: RowRange, content?: PageContent): Promise<Verdict[]> => {
    const passes = content && (await judge(condition, content, pacer));
    return content && passes !== undefined ? [{ kind: content.kind, rows, passes }] : [];
  };
  const sources = reader.sourcesOf(top);
  if (sources.length === 0) {
    const content = { kind: 'missing', values: nullArray(storedField(leaf), 0), hasNulls: true } as const;
    return verdictOn({ start: 0, end: reader.fragment.physicalRows }, content);
  }
  const [{ file, columns }] = sources;
  const index = columns.get(leaf.id);
  const priority = reader.files.entryOf(reader.fragment).firstRow;
  const context = { signal: pacer.signal, priority, label: top.name, keep: true };
  const stored = await reader.open(file, context);
  if (sources.length > 1 || index === undefined || !(stored instanceof StructuralReader)) return [];
  const column = stored.container.column(index);
  const verdicts = await schedulePages(stored.file, column, within, context, async (read) => {
    const start = column.pageStarts[column.pages.indexOf(read.page)];
    return verdictOn({ start, end: start + read.page.rows }, await contentOf(stored, read, leaf));
  });
  return verdicts.flat();
}
