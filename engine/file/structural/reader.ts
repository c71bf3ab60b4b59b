// Formats 2.1 and 2.2: only leaves have columns, and each carries the levels of everything above it.
import type { RowRange } from '../../arrow/array-data.ts';
import { flattenFields, type LanceField } from '../../arrow/field.ts';
import { corrupt } from '../../errors.ts';
import type { ReadContext } from '../../io/file-handle.ts';
import type { Container } from '../container.ts';
import type { DecodeJob } from '../decode-job.ts';
import { type PageRead, schedulePages } from '../page-ranges.ts';
import { isBlob, OLD_DESCRIPTOR } from '../read-types.ts';
import type { ColumnIndices, DataFileReader, FileSchema } from '../reader.ts';
import { isStoredWhole } from '../schema.ts';
import { scheduleConstant } from './constant.ts';
import type { PagePlan, StructuralPlan } from './decode.ts';
import { scheduleFullZip } from './full-zip.ts';
import { layoutOf, type PageLayout } from './layout.ts';
import { scheduleMiniBlock } from './mini-block.ts';

/** The fields that have a column, in column order. */
export function leavesOf(fields: readonly LanceField[]): LanceField[] {
  return fields.flatMap((field) => (isStoredWhole(field) ? [field] : leavesOf(field.children)));
}

export async function schedulePage(read: PageRead, layout: PageLayout, leaf: LanceField): Promise<PagePlan> {
  switch (layout.kind) {
    case 'miniBlock':
      return scheduleMiniBlock(read, layout, leaf);
    case 'fullZip':
      return scheduleFullZip(read, layout);
    case 'constant':
      return scheduleConstant(read, layout, leaf);
    case 'blob':
      if (leaf.children.length !== OLD_DESCRIPTOR.length || !isBlob(leaf))
        throw corrupt(`"${leaf.name}" is stored as a blob`);
      return { kind: 'blob', layout, inner: await schedulePage(read, layout.inner, leaf) };
  }
}

export class StructuralReader implements DataFileReader {
  readonly file;
  readonly rows;
  readonly retainedBytes;

  constructor(
    readonly format: '2.1' | '2.2',
    readonly container: Container,
  ) {
    this.file = container.file;
    this.rows = container.rows;
    this.retainedBytes = container.retainedBytes;
  }

  schema(): FileSchema {
    const { fields, metadata } = this.container;
    return { fields, metadata, columns: new Map(leavesOf(fields).map((leaf, index) => [leaf.id, index])) };
  }

  storedBytes(field: LanceField, columns: ColumnIndices): number {
    const indices = flattenFields([field]).flatMap(({ id }) => columns.get(id) ?? []);
    return indices.reduce((bytes, index) => bytes + this.container.column(index).bytes, 0);
  }

  async schedule(
    field: LanceField,
    columns: ColumnIndices,
    ranges: RowRange[],
    context: ReadContext,
  ): Promise<DecodeJob> {
    const plan = await this.scheduleField(field, columns, ranges, context);
    return { format: 'structural', file: this.file.path, field, plan };
  }

  private async scheduleField(
    field: LanceField,
    columns: ColumnIndices,
    ranges: RowRange[],
    context: ReadContext,
  ): Promise<StructuralPlan> {
    const { container, file } = this;
    const index = isStoredWhole(field) ? columns.get(field.id) : undefined;
    if (index === undefined) {
      if (field.children.length === 0) throw corrupt(`the field "${field.name}" has no column`, { file: file.path });
      // The members of a fixed-size list of structs have one row for each item.
      const size = field.type.kind === 'fixedList' ? field.type.size : 1;
      const rows = size === 1 ? ranges : ranges.map(({ start, end }) => ({ start: start * size, end: end * size }));
      return {
        children: await Promise.all(field.children.map((child) => this.scheduleField(child, columns, rows, context))),
      };
    }
    const pages = await schedulePages(file, container.column(index), ranges, context, async (read) => ({
      offset: read.page.buffers[0]?.start,
      plan: await schedulePage(read, await layoutOf(container, read.page, read.context), field),
    }));
    return { pages };
  }
}
