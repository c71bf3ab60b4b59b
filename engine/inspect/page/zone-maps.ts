// The least and greatest value of stretches of rows, which let a filter skip them.
import type { RowRange } from '../../arrow/array-data.ts';
import { corrupt } from '../../errors.ts';
import { openDataFile } from '../../file/open-file.ts';
import { FileHandle } from '../../io/file-handle.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { readerOf } from '../file/parts.ts';
import type { StoredFile } from '../file/stored-file.ts';
import { type IndexDescription, inspectIndices } from '../table/fragments.ts';
import { legacyZones } from './legacy-content.ts';
import { textAt } from './texts.ts';

const MAX_ZONES = 512;
const ZONE_COLUMNS = ['fragment_id', 'zone_start', 'zone_length', 'null_count', 'min', 'max'];

export interface Zone {
  /** In the fragment, deleted rows included. */
  rows: RowRange;
  min: string | null;
  max: string | null;
  nulls: number;
}

export interface ZoneMap {
  /** The name of its index; absent for the statistics inside a legacy file. */
  index?: string;
  zones: Zone[];
}

async function zonesOfSegment(
  snapshot: Snapshot,
  { fragment, context }: StoredFile,
  segment: IndexDescription['segments'][number],
): Promise<Zone[]> {
  const { store, path } = await snapshot.files.locate('_indices', {
    ...segment,
    path: `${segment.path}/zonemap.lance`,
  });
  const reader = await openDataFile(await FileHandle.open(snapshot.io, store, path, 0, context.signal), context);
  if (reader.rows === 0) return [];
  const { fields, columns } = reader.schema();
  const [fragmentId, start, length, nulls, min, max] = await Promise.all(
    ZONE_COLUMNS.map(async (name) => {
      const field = fields.find((candidate) => candidate.name === name);
      if (!field) throw corrupt(`a zone map has no "${name}"`, { file: path });
      const data = await snapshot.decode(
        await reader.schedule(field, columns, [{ start: 0, end: reader.rows }], context),
        reader.rows,
      );
      return (row: number) => textAt(field, data, row);
    }),
  );
  const zones: Zone[] = [];
  for (let row = 0; row < reader.rows; row++) {
    if (Number(fragmentId(row)) !== fragment.id) continue;
    const first = Number(start(row));
    zones.push({
      rows: { start: first, end: first + Number(length(row)) },
      min: min(row),
      max: max(row),
      nulls: Number(nulls(row)),
    });
  }
  return zones;
}

/** The zones of a column that overlap some rows of its fragment; in a legacy file, the later ones too. */
export async function zoneMapsOf(
  snapshot: Snapshot,
  stored: StoredFile,
  column: number,
  rows: RowRange,
): Promise<ZoneMap[]> {
  const { field, isDead } = stored.ownerOf(column);
  const reader = readerOf(stored);
  const batches = reader.format === '0.1' ? await legacyZones(stored, reader, column) : [];
  const first = Math.max(
    0,
    batches.findIndex((zone) => zone.rows.end > rows.start),
  );
  const indices = (await inspectIndices(snapshot)).filter(
    ({ kind, fieldIds }) => !isDead && kind === 'ZoneMap' && fieldIds[0] === field.id,
  );
  const maps = await Promise.all(
    indices.map(async ({ name, segments }) => {
      const zones = await Promise.all(segments.map((segment) => zonesOfSegment(snapshot, stored, segment)));
      const overlapping = zones.flat().filter((zone) => zone.rows.start < rows.end && zone.rows.end > rows.start);
      return { index: name, zones: overlapping.slice(0, MAX_ZONES) };
    }),
  );
  return [...maps, { zones: batches.slice(first, first + MAX_ZONES) }].filter(({ zones }) => zones.length > 0);
}
