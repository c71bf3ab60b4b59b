// A legacy page has no description and no nulls: its type says how it is stored.
import type { RowRange } from '../../arrow/array-data.ts';
import { fixedBitsOf, isVariableWidth, type LanceField } from '../../arrow/field.ts';
import { corrupt, unsupported } from '../../errors.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import type { ArrayPlan } from '../arrays/plan.ts';
import { boundaryRanges, decodeSpans } from '../arrays/spans.ts';
import { type WordsPlan, wordExtents } from '../arrays/words.ts';
import type { LegacyPage } from './metadata.ts';

/** Reads a data file or, for a dictionary, a manifest. */
export type ReadExtents = (extents: ByteRange[]) => Promise<Uint8Array[]>;

export async function scheduleFlat(
  read: ReadExtents,
  { position, length }: LegacyPage,
  bits: number,
  ranges: RowRange[],
): Promise<WordsPlan> {
  if ((ranges.at(-1)?.end ?? 0) > length) throw corrupt(`a page has only ${length} values`, { offset: position });
  const format = { kind: 'flat', bits } as const;
  const extents = wordExtents(format, ranges, { start: position, end: Number.MAX_SAFE_INTEGER });
  return { kind: 'words', format, ranges, pieces: await read(extents) };
}

/** `page.length` counts boundaries, one more than rows. */
export async function scheduleSpans(
  read: ReadExtents,
  page: LegacyPage,
  bits: number,
  ranges: RowRange[],
  emptyIsNull = false,
) {
  const rules = { omitsZero: false, emptyIsNull };
  return decodeSpans(await scheduleFlat(read, page, bits, boundaryRanges(ranges, rules)), ranges, rules);
}

// Strings: | bytes | an i64 file position for each boundary |. In a nullable field Lance reads an empty one as null.
export async function scheduleValues(
  read: ReadExtents,
  page: LegacyPage,
  field: LanceField,
  ranges: RowRange[],
): Promise<ArrayPlan> {
  if (isVariableWidth(field)) {
    const { position, length } = page;
    const { spans, content } = await scheduleSpans(read, { position, length: length + 1 }, 64, ranges, field.nullable);
    return { kind: 'bytes', spans, content: await scheduleFlat(read, { position: 0, length: position }, 8, content) };
  }
  const bits = fixedBitsOf(field);
  if (bits === undefined) throw unsupported(`the type ${field.logicalType} in a legacy file`);
  return scheduleFlat(read, page, bits, ranges);
}
