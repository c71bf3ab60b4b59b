import Papa from 'papaparse';
import { readText } from '../read-text.ts';
import { MAX_RECORD_LENGTH, type Reading, rowName } from '../reading.ts';

export interface Dialect {
  delimiter: string;
  /** With `\n`, a `\r` before it is dropped too, so the two may be mixed. */
  newline: '\n' | '\r';
}

export interface Records {
  records: string[][];
  /** The number of the first. */
  firstRow: number;
}

/** Unless `isLast`, the unfinished record at the end is left unread. */
export function splitRecords(text: string, dialect: Dialect, isLast: boolean) {
  const { data, errors, meta }: Papa.ParseResult<string[]> = new Papa.Parser(dialect).parse(text, 0, !isLast);
  if (text.includes('\r')) {
    const mayBeQuoted = text.includes('\r"');
    for (const record of data) {
      const last = record[record.length - 1];
      if (!last.endsWith('\r') || (mayBeQuoted && text.includes(`"${last.replaceAll('"', '""')}"`))) continue;
      record[record.length - 1] = last.slice(0, -1);
    }
  }
  const badQuote = errors.find(({ row = 0 }) => row < data.length)?.row;
  return { records: data, used: meta.cursor, badQuote };
}

export async function* readRecords(reading: Reading, dialect: Dialect): AsyncGenerator<Records> {
  let [rest, firstRow, wanted] = ['', 1, 0];
  const unclosed = (row: number) =>
    reading.invalid(
      `${rowName(row)} opens a quote that is not closed properly. Correct that row: a quote inside a quoted value is written twice.`,
    );
  function take(isLast: boolean): Records {
    const { records, used, badQuote } = splitRecords(rest, dialect, isLast);
    if (badQuote !== undefined) throw unclosed(firstRow + badQuote);
    rest = rest.slice(used);
    // A record that spans many pieces is not parsed again for each of them.
    wanted = 2 * rest.length;
    firstRow += records.length;
    if (rest.length > MAX_RECORD_LENGTH) throw unclosed(firstRow);
    return { records, firstRow: firstRow - records.length };
  }
  for await (const text of readText(reading)) {
    rest += text;
    if (rest.length > wanted) yield take(false);
  }
  if (rest !== '') rest += dialect.newline;
  yield take(true);
}
