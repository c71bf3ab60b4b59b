// Formats 2.1 and 2.2: each leaf has a column, which gets the leaf's values and the shape of all its ancestors.
import { type ArrayData, buffered } from '../../../arrow/array-data.ts';
import type { LanceField } from '../../../arrow/field.ts';
import { isStoredWhole } from '../../schema.ts';
import { ColumnBuffer, type FieldEncoder, type PageTask } from '../column-buffer.ts';
import { settingsOf, type WritableFormat } from '../settings.ts';

/** The fields from the top down to each leaf. */
export function leafPaths(field: LanceField): LanceField[][] {
  return isStoredWhole(field) ? [[field]] : field.children.flatMap(leafPaths).map((path) => [field, ...path]);
}

/** The top field of a path, with only the children on the path. */
export function fieldAlong(path: LanceField[]): LanceField {
  return path.reduceRight((child, parent) => ({ ...parent, children: [child] }));
}

function dataAlong([field, ...below]: LanceField[], data: ArrayData): ArrayData {
  if (below.length === 0) return data;
  return { ...data, children: [dataAlong(below, buffered(data).children[field.children.indexOf(below[0])])] };
}

export class StructuralFieldEncoder implements FieldEncoder {
  readonly columnFields: LanceField[];
  readonly buffers: ColumnBuffer[];
  private readonly paths: LanceField[][];

  constructor(field: LanceField, firstColumn: number, format: WritableFormat, pageBytes?: number) {
    this.paths = leafPaths(field);
    this.columnFields = this.paths.map((path) => path[path.length - 1]);
    this.buffers = this.paths.map(
      (path, i) => new ColumnBuffer(firstColumn + i, fieldAlong(path), settingsOf(path, format), pageBytes),
    );
  }

  *maybeEncode(data: ArrayData, topRowOf: (row: number) => number): Iterable<PageTask> {
    for (const [i, path] of this.paths.entries()) yield* this.buffers[i].maybeEncode(dataAlong(path, data), topRowOf);
  }

  finish(): PageTask[] {
    return this.buffers.flatMap((buffer) => buffer.flush());
  }
}
