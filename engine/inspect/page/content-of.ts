// Picks the reader of content for a page's format.
import type { RowRange } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { BYTE } from '../../file/arrays/plan.ts';
import { isJsonText } from '../../file/read-types.ts';
import { layoutOf } from '../../file/structural/layout.ts';
import { readerOf } from '../file/parts.ts';
import type { PageContent, PageFocus } from './content.ts';
import type { OpenPage } from './inspect-page.ts';
import { legacyContent } from './legacy-content.ts';
import { structuralContent } from './structural-content.ts';
import { v20Content } from './v2-0-content.ts';

export async function contentOf(open: OpenPage, rows: RowRange, focus: PageFocus): Promise<PageContent> {
  const { stored, index } = open;
  const reader = readerOf(stored);
  if (reader.format === '0.1') return legacyContent(open, reader, rows);
  const { container, file } = reader;
  const { context } = stored;
  const column = container.column(open.column.index);
  const { path, field, isOwn } = stored.ownerOf(column.index);
  // A page holds JSON in a binary form.
  const leaf: LanceField = isJsonText(field) ? { ...field, type: { kind: 'binary', large: false } } : field;
  const read = { file, page: column.pages[index], key: `${column.index}/${index}`, ranges: [rows], context };
  if (reader.format === '2.0') return v20Content(container, column, read, isOwn ? leaf : BYTE);
  return structuralContent(read, await layoutOf(container, read.page, context), [...path.slice(0, -1), leaf], focus);
}
