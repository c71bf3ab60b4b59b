// Format 0.1: rows are cut into batches, and every field has one page in each.
import type * as proto from '../../../proto/generated/schema.js';
import { type ArrayData, byteLengthOf, type RowRange } from '../../arrow/array-data.ts';
import { bytesAt } from '../../arrow/bytes.ts';
import { fixedBitsOf, flattenFields, isVariableWidth, type LanceField } from '../../arrow/field.ts';
import { countRows, splitRanges } from '../../arrow/ranges.ts';
import { corrupt, LanceError, locateError, parseAt } from '../../errors.ts';
import type { FileHandle, ReadContext } from '../../io/file-handle.ts';
import { type ArrayPlan, decodeArrayPlan } from '../arrays/plan.ts';
import type { DecodeJob } from '../decode-job.ts';
import type { ColumnIndices, DataFileReader, FileSchema } from '../reader.ts';
import { parseFields, parseMetadata } from '../schema.ts';
import { LegacyMetadata } from './metadata.ts';
import { type ReadExtents, scheduleFlat, scheduleSpans, scheduleValues } from './page.ts';

/** A table's manifest, which holds the values of its dictionary fields. */
export interface DictionarySource {
  bytes: Uint8Array;
  message: { fields: proto.Field[] };
}

export async function openLegacyFile(
  file: FileHandle,
  tail: Uint8Array,
  context: ReadContext,
  table?: DictionarySource,
) {
  const hasDictionaries = table?.message.fields.some((field) => field.dictionary);
  return new LegacyReader(file, await LegacyMetadata.read(file, tail, context), hasDictionaries ? table : undefined);
}

export class LegacyReader implements DataFileReader {
  readonly format = '0.1';
  readonly rows;
  readonly retainedBytes;

  constructor(
    readonly file: FileHandle,
    readonly metadata: LegacyMetadata,
    private readonly table?: DictionarySource,
  ) {
    this.rows = metadata.batchStarts[metadata.batchCount];
    this.retainedBytes = metadata.tail.length + metadata.batchStarts.length * 8;
  }

  schema(): FileSchema {
    const file = this.file.path;
    return parseAt({ file }, () => {
      const manifest = this.metadata.manifest();
      if (!manifest)
        throw new LanceError('unsupported', `${file} holds no schema. Open the dataset that it belongs to.`);
      const first = manifest.fields.reduce((lowest, { id }) => Math.min(lowest, id), Number.POSITIVE_INFINITY);
      return {
        fields: parseFields(manifest.fields),
        metadata: parseMetadata(manifest.schemaMetadata),
        columns: new Map(manifest.fields.map(({ id }) => [id, id - first])),
      };
    });
  }

  /** Scaled up from the first batch, since the page table holds no sizes. */
  storedBytes(field: LanceField, columns: ColumnIndices): number {
    const firstRows = this.metadata.batchStarts[1];
    if (!firstRows) return 0;
    let bytes = 0;
    for (const part of flattenFields([field])) {
      const column = columns.get(part.id);
      if (column !== undefined) bytes += parseAt({ file: this.file.path }, () => this.firstPageBytes(part, column));
    }
    return Math.min(this.file.size, (bytes * this.rows) / firstRows);
  }

  private firstPageBytes(field: LanceField, column: number): number {
    const { position, length } = this.metadata.page(column, 0);
    if (!isVariableWidth(field)) return field.type.kind === 'struct' ? 0 : (length * (fixedBitsOf(field) ?? 32)) / 8;
    let previous = 0;
    for (let i = column - 1; i >= 0 && previous === 0; i--) previous = this.metadata.page(i, 0).position;
    return Math.max(0, position - previous) + length * 8;
  }

  async schedule(
    field: LanceField,
    columns: ColumnIndices,
    ranges: RowRange[],
    context: ReadContext,
  ): Promise<DecodeJob> {
    const file = this.file.path;
    if ((ranges.at(-1)?.end ?? 0) > this.rows) throw corrupt(`${file} has only ${this.rows} rows`, { file });
    let { priority } = context;
    const batches = splitRanges(ranges, this.metadata.batchStarts).map(({ index, ranges: wanted }) => {
      const plan = this.scheduleBatch(field, columns, index, wanted, { ...context, priority });
      priority += countRows(wanted);
      return plan;
    });
    const pages = await Promise.all(batches).catch((error) => {
      throw context.signal?.aborted ? error : locateError(error, { file });
    });
    return { format: 'arrays', file, field, plan: { kind: 'pages', pages } };
  }

  private async scheduleBatch(
    field: LanceField,
    columns: ColumnIndices,
    batch: number,
    ranges: RowRange[],
    context: ReadContext,
  ): Promise<ArrayPlan> {
    const { type, children } = field;
    const length = countRows(ranges);
    if (length === 0 || type.kind === 'null') return { kind: 'nulls', length };
    if (type.kind === 'struct') {
      const members = children.map((member) => this.scheduleBatch(member, columns, batch, ranges, context));
      return { kind: 'children', length, children: await Promise.all(members) };
    }
    const column = columns.get(field.id);
    if (column === undefined) throw corrupt(`the field "${field.name}" has no column`);
    const page = this.metadata.page(column, batch);
    context.onPage?.({ column, page: batch, ranges, priority: context.priority });
    const read: ReadExtents = (extents) => this.file.readMany(extents, context);
    if (type.kind === 'list') {
      const { spans, content } = await scheduleSpans(read, page, type.large ? 64 : 32, ranges);
      return { kind: 'list', spans, items: await this.scheduleBatch(children[0], columns, batch, content, context) };
    }
    if (type.kind !== 'dictionary') return scheduleValues(read, page, field, ranges);
    const [keys, items] = await Promise.all([
      scheduleFlat(read, page, type.keys.bits, ranges),
      this.file.cached(
        `dictionary ${field.id}`,
        context,
        (shared) => this.readDictionary(field.id, type.values, shared),
        byteLengthOf,
      ),
    ]);
    return { kind: 'dictionary', keys, items };
  }

  /** The table's values if it has them, as Lance does; else the file's own copy. */
  private async readDictionary(fieldId: number, values: LanceField, context: ReadContext): Promise<ArrayData> {
    const { table, file } = this;
    const placeIn = (fields: proto.Field[] = []) => fields.find(({ id }) => id === fieldId)?.dictionary;
    const inTable = placeIn(table?.message.fields);
    const place = inTable ?? placeIn(this.metadata.manifest()?.fields);
    if (!place) throw corrupt(`the dictionary of field ${fieldId} is missing`);
    const read: ReadExtents = async (extents) =>
      table && inTable
        ? extents.map(({ start, end }) => new Uint8Array(bytesAt(table.bytes, start, end - start)))
        : file.readMany(extents, context);
    const all = place.length > 0 ? [{ start: 0, end: place.length }] : [];
    return decodeArrayPlan(
      values,
      await scheduleValues(read, { position: place.offset, length: place.length }, values, all),
    );
  }
}
