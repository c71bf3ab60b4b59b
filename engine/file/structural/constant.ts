// Constant pages: at most one distinct value, and levels for the whole page if there are nulls or lists.
import type { RowRange } from '../../arrow/array-data.ts';
import { viewAs } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { countRows } from '../../arrow/ranges.ts';
import { decodeConstant, parseConstantBuffer } from '../../encodings/constant.ts';
import { loadCodecsFor } from '../../encodings/decode.ts';
import type { Encoding } from '../../encodings/encoding.ts';
import { corrupt } from '../../errors.ts';
import type { ReadContext } from '../../io/file-handle.ts';
import { allocate } from '../../limits.ts';
import type { PageRead } from '../page-ranges.ts';
import { countLists } from './layers.ts';
import type { ConstantLayout } from './layout.ts';
import { countValues, decodeLevels, entriesOfRows, type Levels, selectLevels } from './levels.ts';
import { type PageValues, storedField } from './page-values.ts';

export interface ConstantContent {
  /** Absent if no row has a value. */
  value?: Uint8Array;
  levels: Levels;
}

export interface ConstantPlan extends ConstantContent {
  kind: 'constant';
  layout: ConstantLayout;
  ranges: RowRange[];
}

function pageLevels(
  bytes: Uint8Array | undefined,
  encoding: Encoding | undefined,
  count: number,
): Uint16Array | undefined {
  if (!bytes?.length) return undefined;
  return (encoding ? decodeLevels(encoding, bytes, count) : viewAs(Uint16Array, bytes)).slice();
}

async function loadContent({ file, page }: PageRead, layout: ConstantLayout, leaf: LanceField, context: ReadContext) {
  const hasValueBuffer = page.buffers.length % 2 === 1;
  if (page.buffers.length > 3 || (hasValueBuffer && layout.inlineValue))
    throw corrupt('a constant page has a spare buffer');
  const [buffers] = await Promise.all([file.readMany(page.buffers, context), loadCodecsFor([layout.rep, layout.def])]);
  const [repBytes, defBytes] = buffers.slice(Number(hasValueBuffer));
  const rep = pageLevels(repBytes, layout.rep, layout.repCount);
  const def = pageLevels(defBytes, layout.def, layout.defCount);
  if (countLists(layout.layers) > 0 !== (rep !== undefined) || (def && def.length !== (rep?.length ?? page.rows))) {
    throw corrupt('the levels of a constant page do not fit its rows');
  }
  const value = hasValueBuffer ? parseConstantBuffer(storedField(leaf), buffers[0]).slice() : layout.inlineValue;
  return { value, levels: { rep, def } };
}

export async function constantContentOf(
  read: PageRead,
  layout: ConstantLayout,
  leaf: LanceField,
): Promise<ConstantContent> {
  if (read.page.buffers.length === 0) return { value: layout.inlineValue, levels: {} };
  return read.file.cached<ConstantContent>(
    read.key,
    read.context,
    (shared) => loadContent(read, layout, leaf, { ...shared, keep: false }),
    ({ value, levels }) => (value?.length ?? 0) + (levels.rep?.byteLength ?? 0) + (levels.def?.byteLength ?? 0),
  );
}

export async function scheduleConstant(
  read: PageRead,
  layout: ConstantLayout,
  leaf: LanceField,
): Promise<ConstantPlan> {
  return { kind: 'constant', layout, ranges: read.ranges, ...(await constantContentOf(read, layout, leaf)) };
}

export function decodeConstantPage({ layout, ranges, value, levels: all }: ConstantPlan, leaf: LanceField): PageValues {
  const { layers } = layout;
  const entries = all.rep ? [] : ranges;
  if (all.rep) entriesOfRows(all.rep, layers, { start: 0, end: all.rep.length }, ranges, entries);
  const levels = selectLevels(all, entries);
  const length = countValues(levels.def, layers, 0, countRows(entries));
  // A struct without members is stored like a column of nulls.
  if (leaf.type.kind === 'struct' && leaf.children.length === 0)
    return { layers, levels, values: { length, children: [] } };
  if (leaf.type.kind !== 'dictionary' || !value)
    return { layers, levels, values: decodeConstant(storedField(leaf), value, length) };
  const items = decodeConstant(leaf.type.values, value, 1);
  return { layers, levels, values: { length, values: allocate(length) }, dictionary: { items, keyBits: 8 } };
}
