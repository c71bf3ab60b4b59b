import { delimitedLine } from '../../engine/arrow/text/delimited-text.ts';
import { bytesOf, memberAt, type Value } from '../../engine/arrow/text/value.ts';
import { valueText } from '../../engine/arrow/text/value-text.ts';
import { LanceError } from '../../engine/errors.ts';
import type { Call } from '../call.ts';
import { type Detail, detailOf } from '../values/detail.ts';
import { readColumn } from '../values/read-column.ts';

/** A cell, and from there the position of a member at each level of nesting. */
export interface ValuePlace {
  column: string;
  offset: number;
  path: number[];
}

/** A column of the table by name, or the texts of one that the page made. */
export type CopiedColumn = string | (string | null)[];

const MAX_COPIED_LENGTH = 32_000_000;
const MAX_COPY_BATCH_ROWS = 4096;

async function find({ dataset, signal }: Call, { column, offset, path }: ValuePlace): Promise<Value | null> {
  const [cell] = await readColumn(dataset, column, { start: offset, end: offset + 1 }, signal);
  return path.reduce((value, position) => value && memberAt(value, position).value, cell);
}

export async function detail(call: Call, place: ValuePlace, page: number): Promise<Detail> {
  return detailOf(await find(call, place), page, call.signal);
}

/** A string's or a binary's own bytes. */
export async function contents(call: Call, place: ValuePlace): Promise<Blob> {
  const value = await find(call, place);
  return new Blob(value ? [bytesOf(value) as Uint8Array<ArrayBuffer>] : [], { type: 'application/octet-stream' });
}

export async function exactText(call: Call, place: ValuePlace): Promise<string> {
  return textWithin(await find(call, place), MAX_COPIED_LENGTH) ?? 'null';
}

/** Cells as tab-separated text for a spreadsheet. */
export async function spreadsheetText({ dataset, signal }: Call, columns: CopiedColumn[], offsets: number[]) {
  const lines: string[] = [];
  let room = MAX_COPIED_LENGTH;
  const spend = (value: Value | null) => {
    const text = textWithin(value, room);
    room -= text?.length ?? 0;
    return text;
  };
  // Batches grow, so that rows too large to copy are noticed before many of them are read.
  for (let start = 0, size = 8; start < offsets.length; start += size, size = Math.min(4 * size, MAX_COPY_BATCH_ROWS)) {
    const batch = offsets.slice(start, start + size);
    const texts = await Promise.all(
      columns.map(async (column) => {
        if (typeof column !== 'string') return column.slice(start, start + size);
        return (await readColumn(dataset, column, batch, signal)).map(spend);
      }),
    );
    for (const row of batch.keys()) {
      const cells = texts.map((column) => column[row]);
      lines.push(delimitedLine(cells, '\t'));
    }
  }
  return lines.join('\n');
}

function textWithin(value: Value | null, room: number): string | null {
  const text = value && valueText(value, room);
  if (text === null || text.length <= room) return text;
  throw new LanceError('limit', 'This is over 32 million characters, too much for the clipboard. Select less.');
}
