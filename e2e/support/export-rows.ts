import { concatBytes } from '../../engine/io/concat-bytes.ts';
import { chosenRows } from '../../engine/query/export/chosen-rows.ts';
import { writeFile } from '../../engine/query/export/write-file.ts';

/** Some columns of a snapshot as a file, for the rows at `offsets` or for all. */
export async function exportedBytes(snapshot, format, { fields = snapshot.fields, offsets = undefined } = {}) {
  const rows = offsets ? [{ offsets: Float64Array.from(offsets) }] : { start: 0, end: snapshot.rowCount };
  const parts = [];
  await writeFile(chosenRows(snapshot, fields, rows), format, { write: async (bytes) => void parts.push(bytes) });
  return concatBytes(parts);
}
