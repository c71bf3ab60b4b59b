// A packed struct or blob is one column, so a file keeps the members it was written with whatever the schema says now.
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { bitmapBytes, bothValid, setBit } from '../arrow/bitmap.ts';
import { viewAs } from '../arrow/bytes.ts';
import { flattenFields, type LanceField } from '../arrow/field.ts';
import { nullArray } from '../arrow/select.ts';
import { unsupported } from '../errors.ts';
import { convertArrays, isBlob, OLD_DESCRIPTOR, readField, V2_DESCRIPTOR } from '../file/read-types.ts';
import type { DataFileReader } from '../file/reader.ts';
import { isPackedStruct } from '../file/schema.ts';

const fieldsByFile = new WeakMap<DataFileReader, Map<number, LanceField>>();

/** Format 2.0 has no null structs, and marks a null blob by position 1 and size 0. */
export function nonNullBlobs(descriptors: ArrayData): Uint8Array | undefined {
  const [positions, sizes] = buffered(descriptors).children.map((child) =>
    viewAs(BigUint64Array, buffered(child).values),
  );
  const validity = new Uint8Array(bitmapBytes(descriptors.length));
  for (let row = 0; row < descriptors.length; row++)
    if (sizes[row] > 0n || positions[row] !== 1n) setBit(validity, row);
  return bothValid(validity, descriptors.validity);
}

/** An old-style blob is an inline one. */
function toV2Descriptors(old: ArrayData): ArrayData {
  const [kind, , , id, uri] = V2_DESCRIPTOR.map((member) => ({
    ...nullArray(member, old.length),
    validity: undefined,
  }));
  return { length: old.length, validity: nonNullBlobs(old), children: [kind, ...buffered(old).children, id, uri] };
}

/** The field to decode from a file, and the way from its data to that of `field`. */
export function asWritten(field: LanceField, reader: DataFileReader) {
  const own = fieldsByFile.get(reader) ?? new Map(flattenFields(reader.schema().fields).map((part) => [part.id, part]));
  fieldsByFile.set(reader, own);
  const changed = new Map<LanceField, LanceField>();
  const rewrite = (part: LanceField): LanceField => {
    const written = own.get(part.id);
    if (!isPackedStruct(part) && !isBlob(part)) return { ...part, children: part.children.map(rewrite) };
    if (!written || part.id < 0 || part.type.kind !== 'struct') return part;
    const { children } = readField(written);
    const isSame =
      children.length === part.children.length && children.every(({ id }, i) => id === part.children[i].id);
    if (isSame) return part;
    if (isBlob(part) && children !== OLD_DESCRIPTOR)
      throw unsupported('a blob column whose files are newer than its schema');
    const stored = { ...part, children };
    changed.set(stored, part);
    return stored;
  };
  const stored = rewrite(field);
  const restore = (data: ArrayData) =>
    convertArrays(stored, data, (part, array) => {
      const wanted = changed.get(part);
      if (!wanted || isBlob(wanted)) return wanted && toV2Descriptors(array);
      const members = new Map(part.children.map(({ id }, i) => [id, buffered(array).children[i]]));
      return {
        ...array,
        children: wanted.children.map((child) => members.get(child.id) ?? nullArray(child, array.length)),
      };
    });
  return { field: stored, restore };
}
