// From repetition and definition levels to Arrow's offsets and validity.
import type { ArrayData } from '../../../arrow/array-data.ts';
import { bitmapBytes, getBit, setBit } from '../../../arrow/bitmap.ts';
import { createBuilder } from '../../../arrow/builder.ts';
import type { LanceField } from '../../../arrow/field.ts';
import type { LeafRows } from './leaf-reader.ts';
import { type Column, leavesOf } from './schema.ts';

function slotsOf({ slot, defined, depth, field }: Column, { definitions, repetitions }: LeafRows) {
  const isList = ['list', 'fixedList', 'map'].includes(field.type.kind);
  const validity = new Uint8Array(bitmapBytes(definitions.length));
  const offsets = new Int32Array(isList ? definitions.length + 1 : 0);
  let [length, nulls, items] = [0, 0, 0];
  for (let i = 0; i < definitions.length; i++) {
    const repetition = i < repetitions.length ? repetitions[i] : 0;
    if (repetition <= depth && definitions[i] >= slot) {
      if (definitions[i] >= defined) setBit(validity, length);
      else nulls++;
      length++;
    }
    if (isList && repetition <= depth + 1 && definitions[i] > defined) items++;
    if (isList) offsets[length] = items;
  }
  return {
    length,
    validity: nulls > 0 ? validity.subarray(0, bitmapBytes(length)) : undefined,
    offsets: offsets.subarray(0, length + 1),
  };
}

/** Makes room for the nulls, which Parquet does not store. Each slot takes `size` rows. */
function spread(
  field: LanceField,
  dense: ArrayData,
  length: number,
  validity: Uint8Array | undefined,
  size = 1,
): ArrayData {
  if (!validity) return dense;
  const builder = createBuilder(field, length * size, dense.values?.length);
  for (let start = 0, taken = 0, end = 0; start < length; start = end) {
    const isValid = getBit(validity, start);
    while (end < length && getBit(validity, end) === isValid) end++;
    const rows = (end - start) * size;
    if (isValid) builder.append(dense, taken, taken + rows);
    else builder.appendNulls(rows);
    if (isValid) taken += rows;
  }
  return builder.finish();
}

export function assemble(column: Column, leaves: Map<Column, LeafRows>): ArrayData {
  const { field } = column;
  const { type } = field;
  const first = leaves.get(leavesOf(column)[0]) as LeafRows;
  if (column.path && first.values.length === first.definitions.length) return first.values;
  const { length, validity, offsets } = slotsOf(column, first);
  // A required member of a null struct is masked by the struct.
  const own = field.nullable && type.kind !== 'null' ? validity : undefined;
  if (column.path) return { ...spread(field, first.values, length, validity), validity: own };
  const children = column.children.map((child) => assemble(child, leaves));
  const childRows = type.kind === 'struct' ? length : offsets[length];
  if (children.some((child) => child.length !== childRows))
    throw new Error(`the members of "${field.name}" differ in length`);
  if (type.kind === 'struct') return { length, validity: own, children };
  if (type.kind !== 'fixedList') return { length, validity: own, offsets, children };
  for (let row = 0; row < length; row++) {
    const size = !validity || getBit(validity, row) ? type.size : 0;
    if (offsets[row + 1] - offsets[row] !== size) throw new Error(`a vector of "${field.name}" has the wrong length`);
  }
  return { length, validity: own, children: [spread(field.children[0], children[0], length, validity, type.size)] };
}
