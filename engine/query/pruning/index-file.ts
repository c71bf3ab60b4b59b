// An index keeps its tables in Lance files of its own.
import type * as proto from '../../../proto/generated/table.js';
import type { ArrayData, RowRange } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { countRows } from '../../arrow/ranges.ts';
import { nullArray } from '../../arrow/select.ts';
import { corrupt } from '../../errors.ts';
import { openDataFile } from '../../file/open-file.ts';
import type { DataFileReader } from '../../file/reader.ts';
import { FileHandle } from '../../io/file-handle.ts';
import type { Pacer } from '../../io/pacer.ts';
import { uuidText } from '../../table/index-uuid.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { cellReader } from '../values/arrays.ts';
import type { Cell } from '../values/cell.ts';
import { valueType } from '../values/types.ts';
import { type Condition, Declined } from './condition.ts';

/** Above this many matches, a list of them takes more memory and time than a scan. */
export const MAX_HITS = 2 ** 23;
const MAX_COLUMN_BYTES = 64 * 2 ** 20;
const METADATA_BYTES = 4096;

/** One condition, put to one segment of an index. */
export interface Lookup {
  snapshot: Snapshot;
  segment: proto.IndexMetadata;
  condition: Condition;
  pacer: Pacer;
}

export class IndexFile {
  readonly rows: number;
  readonly schema;

  private constructor(
    private readonly lookup: Lookup,
    private readonly reader: DataFileReader,
  ) {
    this.rows = reader.rows;
    this.schema = reader.schema();
  }

  static async open(lookup: Lookup, name: string): Promise<IndexFile> {
    const { snapshot, segment, pacer } = lookup;
    const file = { path: `${uuidText(segment)}/${name}`, baseId: segment.baseId ?? undefined };
    const reader = await snapshot.io.objects.get(`index ${file.baseId} ${file.path}`, pacer.signal, {
      async load(signal) {
        const { store, path } = await snapshot.files.locate('_indices', file);
        const size = segment.files.find((entry) => entry.path === name)?.sizeBytes ?? 0;
        const handle = await FileHandle.open(snapshot.io, store, path, size, signal);
        return openDataFile(handle, { signal, priority: 0 }, METADATA_BYTES);
      },
      bytesOf: ({ retainedBytes }) => retainedBytes,
    });
    return new IndexFile(lookup, reader);
  }

  has(name: string): boolean {
    return this.schema.fields.some((field) => field.name === name);
  }

  /** `type` is how the column's type must start; without it, it must be that of the indexed column. */
  async read(name: string, type?: string, ranges?: RowRange[]): Promise<{ field: LanceField; data: ArrayData }> {
    const { reader, schema } = this;
    const { snapshot, segment, condition, pacer } = this.lookup;
    const field = schema.fields.find((candidate) => candidate.name === name);
    if (!field) throw corrupt(`an index has no "${name}"`, { file: reader.file.path });
    const [own, indexed] = [field, condition.column.field].map((one) =>
      valueType(one).logicalType.replace('large_', ''),
    );
    if (type ? !own.startsWith(type) : own !== indexed) throw new Declined(`it keeps "${name}" as ${own}`);
    if (!ranges && reader.storedBytes(field, schema.columns) > MAX_COLUMN_BYTES)
      throw new Declined('it is too large to load');
    const wanted = ranges ?? [{ start: 0, end: this.rows }];
    const rows = countRows(wanted);
    if (rows > MAX_HITS) throw new Declined('it is too large to load');
    if (rows === 0) return { field, data: nullArray(field, 0) };
    const context = { signal: pacer.signal, priority: 0, label: `index ${segment.name}`, keep: true };
    const data = await snapshot.decode(await reader.schedule(field, schema.columns, wanted, context), rows);
    if (data.length !== rows)
      throw corrupt(`an index has ${data.length} values for ${rows} rows`, { file: reader.file.path });
    return { field, data };
  }

  async cells(name: string, type?: string, ranges?: RowRange[]): Promise<(row: number) => Cell> {
    const { field, data } = await this.read(name, type, ranges);
    return cellReader(field, data);
  }
}

/** Row ids and addresses are kept as doubles. */
export function checkId(id: Cell): number {
  if (typeof id === 'number' && Number.isSafeInteger(id)) return id;
  throw new Declined('its row ids are too large');
}
