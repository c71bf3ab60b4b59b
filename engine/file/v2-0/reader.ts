// Format 2.0: every field has a column, lists and structs included, and each page has a tree of encodings.
import type { RowRange } from '../../arrow/array-data.ts';
import { flattenFields, isList, isVariableWidth, type LanceField } from '../../arrow/field.ts';
import { countRows, startsOf } from '../../arrow/ranges.ts';
import { corrupt, parseAt } from '../../errors.ts';
import type { ReadContext } from '../../io/file-handle.ts';
import { type ArrayPlan, BYTE } from '../arrays/plan.ts';
import type { Column, Container } from '../container.ts';
import type { DecodeJob } from '../decode-job.ts';
import { schedulePages } from '../page-ranges.ts';
import type { ColumnIndices, DataFileReader, FileSchema } from '../reader.ts';
import { isStoredWhole } from '../schema.ts';
import { arrayEncodingOf, isListPage } from './array-encoding.ts';
import { PageScheduler } from './page.ts';

export class V20Reader implements DataFileReader {
  readonly format = '2.0';
  readonly file;
  readonly rows;
  readonly retainedBytes;
  private readonly itemStarts = new Map<Column, Float64Array>();

  constructor(readonly container: Container) {
    this.file = container.file;
    this.rows = container.rows;
    this.retainedBytes = container.retainedBytes;
  }

  schema(): FileSchema {
    const { fields, metadata } = this.container;
    const columns = new Map<number, number>();
    let next = 0;
    const visit = (field: LanceField) => {
      columns.set(field.id, next);
      next += this.columnCount(field, next);
      if (!isStoredWhole(field)) field.children.forEach(visit);
    };
    fields.forEach(visit);
    return { fields, metadata, columns };
  }

  /** The first writers stored a string as a list, with its bytes in the next column. */
  columnCount(field: LanceField, index: number): 1 | 2 {
    const isListed = () => isListPage(this.container.column(index).pages[0]);
    return isVariableWidth(field) && parseAt({ file: this.file.path }, isListed) ? 2 : 1;
  }

  storedBytes(field: LanceField, columns: ColumnIndices): number {
    let bytes = 0;
    for (const part of flattenFields([field])) {
      const index = columns.get(part.id);
      if (index === undefined) continue;
      for (let i = this.columnCount(part, index) - 1; i >= 0; i--) bytes += this.container.column(index + i).bytes;
    }
    return bytes;
  }

  async schedule(
    field: LanceField,
    columns: ColumnIndices,
    ranges: RowRange[],
    context: ReadContext,
  ): Promise<DecodeJob> {
    const plan = await this.scheduleField(field, columns, ranges, context);
    return { format: 'arrays', file: this.file.path, field, plan };
  }

  private async scheduleField(
    field: LanceField,
    columns: ColumnIndices,
    ranges: RowRange[],
    context: ReadContext,
  ): Promise<ArrayPlan> {
    const { container, file } = this;
    const length = countRows(ranges);
    if (length === 0) return { kind: 'nulls', length };
    if (field.type.kind === 'struct' && !isStoredWhole(field)) {
      const members = field.children.map((member) => this.scheduleField(member, columns, ranges, context));
      return { kind: 'children', length, children: await Promise.all(members) };
    }
    const index = columns.get(field.id);
    if (index === undefined) throw corrupt(`the field "${field.name}" has no column`, { file: file.path });
    const column = container.column(index);
    const pages = await schedulePages(file, column, ranges, context, async (read): Promise<ArrayPlan> => {
      const encoding = await arrayEncodingOf(container, read.page, read.context);
      const page = new PageScheduler(container, column, read);
      if (encoding.kind === 'struct' && field.type.kind === 'struct' && field.children.length === 0)
        return { kind: 'children', length: countRows(read.ranges), children: [] };
      if (encoding.kind !== 'list' || !(isList(field) || isVariableWidth(field)))
        return page.array(encoding, field, read.ranges);

      const { spans, content } = await page.spans(encoding, read.ranges);
      if ((content.at(-1)?.end ?? 0) > encoding.itemCount) throw corrupt('a list ends outside its items');
      const first = (await this.itemStartsOf(column, read.context))[column.pages.indexOf(read.page)];
      const itemRanges = content.map(({ start, end }) => ({ start: first + start, end: first + end }));
      if (isList(field))
        return {
          kind: 'list',
          spans,
          items: await this.scheduleField(field.children[0], columns, itemRanges, read.context),
        };
      const bytes = await this.scheduleField(BYTE, new Map([[BYTE.id, index + 1]]), itemRanges, read.context);
      return { kind: 'bytes', spans, content: bytes };
    });
    return { kind: 'pages', pages };
  }

  /** Offsets restart in each page, while the column of items runs on. */
  private async itemStartsOf(column: Column, context: ReadContext): Promise<Float64Array> {
    let starts = this.itemStarts.get(column);
    if (!starts) {
      const encodings = await Promise.all(column.pages.map((page) => arrayEncodingOf(this.container, page, context)));
      starts = startsOf(encodings.map((encoding) => (encoding.kind === 'list' ? encoding.itemCount : 0)));
      this.itemStarts.set(column, starts);
    }
    return starts;
  }
}
