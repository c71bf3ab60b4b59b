// With stable row ids, each row takes its id and its two versions along to the new fragment.
import { buffered } from '../../arrow/array-data.ts';
import { viewAs } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import type { WrittenFragment } from '../../table/commit/fragment-writer.ts';
import { encodeRowIds, encodeVersions } from '../../table/commit/row-lineage.ts';
import { hasStableRowIds } from '../../table/lineage/read-lineage.ts';
import { CREATED_AT, LAST_UPDATED_AT, ROW_ID } from '../../table/lineage/system-columns.ts';
import { type ScanRowsOptions, scanRows } from '../../table/scan.ts';
import type { Snapshot } from '../../table/snapshot.ts';

/** A system column of the scanned rows, encoded for each of the fragments that they now fill. */
async function encodeEach(
  snapshot: Snapshot,
  field: LanceField,
  written: readonly WrittenFragment[],
  options: ScanRowsOptions,
): Promise<Uint8Array[]> {
  const encode = field === ROW_ID ? encodeRowIds : encodeVersions;
  const encoded: Uint8Array[] = [];
  const nextBuffer = () => new Float64Array(written[encoded.length]?.physicalRows ?? 0);
  let numbers = nextBuffer();
  let filled = 0;
  for await (const { columns, length } of scanRows(snapshot, [field], options)) {
    const halves = viewAs(Uint32Array, buffered(columns[0]).values);
    for (let row = 0; row < length; row++) {
      numbers[filled++] = halves[row * 2] + halves[row * 2 + 1] * 2 ** 32;
      if (filled < numbers.length) continue;
      encoded.push(encode(numbers));
      [numbers, filled] = [nextBuffer(), 0];
    }
  }
  return encoded;
}

export async function withLineage(snapshot: Snapshot, written: WrittenFragment[], options: ScanRowsOptions) {
  if (!hasStableRowIds(snapshot.manifest)) return written;
  const ids = await encodeEach(snapshot, ROW_ID, written, options);
  const created = await encodeEach(snapshot, CREATED_AT, written, options);
  const updated = await encodeEach(snapshot, LAST_UPDATED_AT, written, options);
  return written.map((fragment, i) => ({
    ...fragment,
    inlineRowIds: ids[i],
    inlineCreatedAtVersions: created[i],
    inlineLastUpdatedAtVersions: updated[i],
  }));
}
