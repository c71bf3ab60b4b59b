// Format 2.0: every field has a column. A list's holds its offsets, and a struct's only its length.
import { type ArrayData, buffered } from '../../../arrow/array-data.ts';
import { isList, type LanceField, uintField } from '../../../arrow/field.ts';
import { partAt } from '../../../arrow/ranges.ts';
import { hasNulls } from '../../../arrow/validity.ts';
import { isPackedStruct } from '../../schema.ts';
import { isOldBlob } from '../blob-fields.ts';
import { ColumnBuffer, type FieldEncoder, type PageTask } from '../column-buffer.ts';
import { emptyNulls, settleDictionary } from '../leaf-values.ts';
import { settingsOf } from '../settings.ts';
import { forbiddenNull } from '../storable.ts';

const NO_ITEMS: LanceField = { ...uintField(8), type: { kind: 'null' }, logicalType: 'null' };

export class V20FieldEncoder implements FieldEncoder {
  readonly columnFields: LanceField[];
  readonly buffers: ColumnBuffer[];
  private readonly children: V20FieldEncoder[] = [];
  private readonly name: string;
  private readonly isHeader: boolean;
  private rows = 0;

  constructor(
    private readonly field: LanceField,
    private readonly firstColumn: number,
    pageBytes?: number,
    ancestors: LanceField[] = [],
  ) {
    const path = [...ancestors, field];
    this.name = path.map(({ name }) => name).join('.');
    this.isHeader = field.type.kind === 'struct' && !isPackedStruct(field);
    const hasChildColumns = this.isHeader || isList(field);
    // To the buffer, a list is offsets into items that take no room.
    const own = isList(field) ? { ...field, children: [NO_ITEMS] } : field;
    const settings = settingsOf(path, '2.0');
    this.columnFields = [field];
    this.buffers = this.isHeader ? [] : [new ColumnBuffer(firstColumn, own, settings, pageBytes)];
    for (const child of hasChildColumns ? field.children : []) {
      const encoder = new V20FieldEncoder(child, firstColumn + this.columnFields.length, pageBytes, path);
      this.children.push(encoder);
      this.columnFields.push(...encoder.columnFields);
      this.buffers.push(...encoder.buffers);
    }
  }

  *maybeEncode(array: ArrayData, topRowOf: (row: number) => number): Iterable<PageTask> {
    const { field, name, children } = this;
    const { type } = field;
    let data = type.kind === 'dictionary' ? settleDictionary(name, type.keys, array) : array;
    if (hasNulls(data.validity, data.length)) {
      if (!field.nullable) throw forbiddenNull(name);
      if (type.kind === 'struct' && !isOldBlob(field))
        throw forbiddenNull(name, 'file format 2.0 has no null structs', 'Write the table in format 2.2');
    }
    if (isList(field)) data = emptyNulls(field, data);
    const { offsets, children: members } = buffered(data);
    this.rows += data.length;
    if (!this.isHeader)
      yield* this.buffers[0].maybeEncode(
        isList(field) ? { ...data, children: [{ length: offsets[data.length] }] } : data,
        topRowOf,
      );
    const topRowOfChild = offsets ? (item: number) => topRowOf(partAt(offsets, item)) : topRowOf;
    for (const [i, child] of children.entries()) yield* child.maybeEncode(members[i], topRowOfChild);
  }

  *finish(): Iterable<PageTask> {
    const { field, rows, isHeader } = this;
    // Lance tells the two kinds of struct apart by their first page, so each needs one even without rows.
    // A plain struct must not have a second.
    if (isHeader || (rows === 0 && isPackedStruct(field))) {
      const own = isHeader ? { ...field, children: [] } : field;
      const job = { field: own, parts: [{ length: rows }], settings: settingsOf([], '2.0') };
      yield { column: this.firstColumn, firstRow: 0, bytes: 0, job };
    } else {
      yield* this.buffers[0].flush();
    }
    for (const child of this.children) yield* child.finish();
  }
}
