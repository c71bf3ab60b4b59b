// Members can be added to a struct later, so one top-level field may be spread over several files or partly unwritten.
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import type { LanceField } from '../arrow/field.ts';
import { nullArray } from '../arrow/select.ts';
import { corrupt } from '../errors.ts';
import type { ColumnIndices } from '../file/reader.ts';
import { isStoredWhole } from '../file/schema.ts';

/** The part of a field that a file holds: the field itself if that is all of it. */
export function partInFile(field: LanceField, columns: ColumnIndices): LanceField | undefined {
  if (isStoredWhole(field) && columns.has(field.id)) return field;
  const children = field.children.flatMap((child) => partInFile(child, columns) ?? []);
  if (children.length === 0) return undefined;
  const isWhole = field.children.every((child, i) => child === children[i]);
  return isWhole ? field : { ...field, children };
}

export interface FieldPart {
  field: LanceField;
  data: ArrayData;
}

/** A row is there if any file has it; a file that was added later may hold only nulls for it. */
function eitherValid(parts: FieldPart[]): Uint8Array | undefined {
  const bitmaps = parts.map(({ data }) => data.validity);
  return bitmaps.reduce((joined, bitmap) => bitmap && joined?.map((byte, i) => byte | bitmap[i]));
}

/** Puts a field together from its parts, with nulls for whatever no file holds. */
export function joinParts(field: LanceField, parts: FieldPart[], length: number): ArrayData {
  if (parts.length === 0) return nullArray(field, length);
  if (parts.some(({ data }) => data.length !== length)) throw corrupt(`the parts of "${field.name}" differ in length`);
  const whole = parts.find((part) => part.field === field);
  if (whole) return whole.data;
  const { offsets, children: firstChildren } = buffered(parts[0].data);
  const children = field.children.map((child) => {
    const childParts = parts.flatMap((part) => {
      const index = part.field.children.findIndex(({ id }) => id === child.id);
      return index < 0 ? [] : [{ field: part.field.children[index], data: buffered(part.data).children[index] }];
    });
    return joinParts(child, childParts, firstChildren[0].length);
  });
  return { length, validity: eitherValid(parts), offsets, children };
}
