// Finds the separator and the header from the start of a file.
import { digitsOf } from '../cells/parse-number.ts';
import { parseMoment } from '../cells/parse-time.ts';
import { distinctNames, quoted, type Reading, rowName } from '../reading.ts';
import { type Dialect, splitRecords } from './records.ts';

export interface Layout extends Dialect {
  names: string[];
  /** The number of the first row that may hold data. */
  firstRow: number;
  trim: boolean;
}

const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_ROWS = 200;
const MAX_TITLE_ROWS = 30;
const SEPARATOR_LINE = /^"?sep=(.)"?\s*[\r\n]/i;

const filled = (record: string[]) => record.filter((cell) => cell.trim() !== '').length;
const isValue = (cell = '') =>
  (['.', ','] as const).some((decimalMark) => digitsOf(cell, { decimalMark, isChosen: true })) ||
  (['day-first', 'month-first'] as const).some((dateOrder) => parseMoment(cell, { dateOrder }));

/** Also the fence around a table that was copied from a chat or a README. */
export function isBlank(record: string[]): boolean {
  return record.every((cell) => cell.trim() === '') || (record.length === 1 && /^```\w*$/.test(record[0]));
}

function commonWidth(records: string[][]): { width: number; count: number } {
  const counts = new Map<number, number>();
  for (const { length } of records.filter((record) => !isBlank(record)))
    counts.set(length, (counts.get(length) ?? 0) + 1);
  const [[width, count] = [1, 0]] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return { width, count };
}

function findDelimiter(text: string, sample: (delimiter: string) => string[][], fileName: string): string {
  const declared = SEPARATOR_LINE.exec(text)?.[1];
  if (declared) return declared;
  const widths = DELIMITERS.map((delimiter) => ({ delimiter, ...commonWidth(sample(delimiter)) }));
  const [best] = widths.filter(({ width }) => width > 1).sort((a, b) => b.count - a.count);
  const delimiter = best?.delimiter ?? (/\.(tsv|tab)(\.gz)?$/i.test(fileName) ? '\t' : ',');
  // A quote opens a value only right after the separator, so the space has to count as part of it.
  const spaced = `${delimiter} `;
  const isSpaced = text.includes(`${spaced}"`) && commonWidth(sample(spaced)).count >= Math.max(2, best?.count ?? 0);
  return isSpaced && commonWidth(sample(spaced)).width > 1 ? spaced : delimiter;
}

/** The index of the first record that is no title, comment or export detail. */
function findHeader(records: string[][]): number {
  const top = records.slice(0, MAX_TITLE_ROWS);
  const { width } = commonWidth(records);
  const fullest = Math.max(...records.map(filled));
  const isTitle = (record: string[], index: number) => {
    if (isBlank(record) || (index === 0 && /^sep=/i.test(record[0]))) return true;
    if (record.length !== width && record[0].startsWith('#')) return true;
    // pandas and R leave the first name out.
    if (record[0] === '' && filled(record) === fullest - 1 && !record.some(isValue)) return false;
    if (filled(record) * 2 <= fullest) return true;
    const gap = top.findIndex((each, at) => at > index && isBlank(each));
    const next = gap < 0 ? undefined : top.slice(gap).find((each) => !isBlank(each));
    const isFuller = next && top.slice(0, gap).every((each) => filled(each) < filled(next));
    return Boolean(isFuller && !next.some(isValue));
  };
  const index = top.findIndex((record, at) => !isTitle(record, at));
  return index >= 0
    ? index
    : Math.max(
        0,
        top.findIndex((record) => !isBlank(record)),
      );
}

function settleHeader(reading: Reading, records: string[][]): number {
  const index = findHeader(records);
  const title = records.slice(0, index).findIndex((record) => !isBlank(record) && !/^sep=/i.test(record[0]));
  if (title >= 0) {
    const text = quoted(records[title].find((cell) => cell.trim() !== '') ?? '');
    reading.note(`The names are taken from row ${index + 1}. What stands above it, such as ${text}, is left out.`, [
      [`Take the names from row ${title + 1}`, { headerRow: title + 1 }],
    ]);
  }
  const value = records[index].find(isValue);
  if (value !== undefined) {
    reading.ask('header', `${rowName(index + 1)} has ${quoted(value)}. Does it hold the column names, or data?`, [
      ['Column names', { headerRow: index + 1 }],
      ['Data', { headerRow: 0, rows: Object.fromEntries(records.slice(0, index).map((_, at) => [at + 1, 'skip'])) }],
    ]);
  }
  return index + 1;
}

/** A row of units, or the second row of a header, would turn every column of numbers into text. */
function checkSecondHeader(reading: Reading, records: string[][], headerRow: number): void {
  const [first, ...rest] = records.slice(headerRow);
  const row = headerRow + 1;
  if (!first || isBlank(first) || reading.options.rows?.[row]) return;
  if (first.some((cell) => isValue(cell) || /\d\d/.test(cell))) return;
  const isOverValues = (column: number) =>
    rest.some((record) => isValue(record[column])) &&
    rest.every((record) => !record[column]?.trim() || isValue(record[column]));
  const unit = first.find(
    (cell, column) => !/^(na|#?n\/a|null|none|nan|-?inf(inity)?|)$/i.test(cell.trim()) && isOverValues(column),
  );
  if (unit === undefined) return;
  reading.ask('units', `${rowName(row)} has ${quoted(unit)} above a column of values. What is that row?`, [
    ['Units or a remark: leave it out', { rows: { [row]: 'skip' } }],
    ['The column names', { headerRow: row }],
    ['Data', { rows: { [row]: 'keep' } }],
  ]);
}

/** `text` is the start of the file, or all of it if `isWhole`. */
export function findLayout(reading: Reading, text: string, isWhole: boolean): Layout {
  const { options, detected, file } = reading;
  const count = (end: string) => text.split(end).length;
  const newline = count('\r') > 2 * count('\n') || !text.includes('\n') ? '\r' : '\n';
  const sample = (delimiter: string) =>
    splitRecords(text, { delimiter, newline }, isWhole).records.slice(0, SAMPLE_ROWS + (options.headerRow ?? 0));
  if (options.delimiter !== undefined && !/^[^"\r\n]+$/.test(options.delimiter)) {
    throw reading.invalid('The separator cannot be empty, a quote or a line end. Give one such as a comma.');
  }
  const delimiter = options.delimiter ?? findDelimiter(text, sample, file.name);
  const records = sample(delimiter);
  if (records.every(isBlank)) throw reading.invalid('The file has no rows. Export it again.');
  const headerRow = options.headerRow ?? settleHeader(reading, records);
  if (headerRow !== 0 && !records[headerRow - 1]) {
    throw reading.invalid(`There is no row ${headerRow} near the start of the file. Give the row of the column names.`);
  }
  if (headerRow > 0) checkSecondHeader(reading, records, headerRow);
  const data = records.slice(headerRow);
  const header = [...(records[headerRow - 1] ?? new Array<string>(commonWidth(data).width).fill(''))];
  // R writes no name for the row names, and spreadsheets leave separators after the last column.
  if (!data.every(isBlank) && data.every((record) => isBlank(record) || filled(record) === header.length + 1))
    header.unshift('');
  const isUnused = (column: number) => [header, ...data].every((record) => !record[column]?.trim());
  while (header.length > 1 && isUnused(header.length - 1)) header.pop();
  reading.checkColumnCount(header.length);
  const trim = options.trim ?? (header.length > 1 && header.slice(1).every((name) => name.startsWith(' ')));
  const padded =
    options.trim === undefined &&
    !trim &&
    data.flat().find((cell) => cell !== cell.trim() && cell.trim() && !isValue(cell));
  if (padded)
    reading.note(`The spaces around text such as ${quoted(padded)} are kept.`, [['Remove them', { trim: true }]]);
  Object.assign(detected, { delimiter, headerRow, trim });
  const names = distinctNames(header.map((name, column) => name.trim() || `column_${column + 1}`));
  return { delimiter, newline, names, firstRow: headerRow + 1, trim };
}
