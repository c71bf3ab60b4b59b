import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { inspectFile } from '../../engine/inspect/file/inspect-file.ts';
import { locateCell } from '../../engine/inspect/locate-cell.ts';
import { inspectPage } from '../../engine/inspect/page/inspect-page.ts';
import { textAt } from '../../engine/inspect/page/texts.ts';

/** Asserts that the regions of every data file cover it once, with no long gap. Resolves to the descriptions. */
export async function assertTiles(snapshot, folder) {
  const descriptions = [];
  for (const { path, baseId } of snapshot.fragments.flatMap(({ files }) => files)) {
    const file = await inspectFile(snapshot, path);
    const { regions } = file;
    const size = baseId === undefined ? statSync(join(folder, 'data', path)).size : file.bytes;
    expect([0, ...regions.map(({ end }) => end)], path).toEqual([...regions.map(({ start }) => start), size]);
    expect(
      regions.filter(({ start, end, kind }) => start >= end || kind === 'unreferenced'),
      path,
    ).toEqual([]);
    // A buffer that overlapped another would have been cut short.
    const pageBytes = regions.reduce((sum, { start, end, page }) => sum + (page === undefined ? 0 : end - start), 0);
    expect(
      file.columns.reduce((sum, { bytes }) => sum + bytes, 0),
      path,
    ).toBe(pageBytes);
    if (file.format === '0.1')
      expect(
        regions.filter(({ kind }) => kind === 'padding'),
        path,
      ).toEqual([]);
    descriptions.push(file);
  }
  return descriptions;
}

/** Asserts that some cells of each column lead to pages that lead back to them and show their value. */
export async function assertCellsLeadBack(snapshot) {
  const { rowCount } = snapshot;
  const offsets = rowCount === 0 ? [] : new Set([0, Math.floor(rowCount * 0.61), rowCount - 1]);
  for (const field of snapshot.fields.slice(0, 80)) {
    for (const offset of offsets) {
      const [data] = await snapshot.take([field], [offset]);
      for (const place of (await locateCell(snapshot, offset, field.name)).places) {
        const { rows, entries, tableOffsets } = await inspectPage(snapshot, place, { row: place.row });
        const label = `row ${offset} of ${place.name}`;
        expect(tableOffsets[place.row - rows.start], label).toBe(offset);
        if (field.children.length > 0 || place.name !== field.name) continue;
        const entry = entries.find(({ row }) => row === place.row);
        expect(entry.rowText === undefined ? (entry.text ?? null) : entry.rowText, label).toBe(textAt(field, data, 0));
      }
    }
  }
}
