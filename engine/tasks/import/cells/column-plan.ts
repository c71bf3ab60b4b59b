// Settles the type and spelling of each column of a text file, and asks where the values leave it open.
import type { LanceField } from '../../../arrow/field.ts';
import { type ColumnOptions, columnOptions, type Spelling } from '../options.ts';
import { type Choice, quoted, type Reading, rowName } from '../reading.ts';
import type { StyleOf } from './build-array.ts';
import { type Cell, cellText } from './cell.ts';
import { chosenField } from './field-of-type.ts';
import type { Style } from './parse-number.ts';
import { type Candidate, candidatesFor, Profile } from './profile.ts';

export interface PlannedColumn {
  field: LanceField;
  styleOf: StyleOf;
  needsDigits: boolean;
}

const DATE_NAME = /date|datum|day|when|_(at|on)$/i;
const MISSING = /^(na|n\/a|#n\/a|null|none|\\n)$/i;
/** A word for "missing" is taken on trust only in the rows that a preview shows. */
export const SHOWN_ROWS = 100;

export const forColumn = (name: string, column: ColumnOptions) => ({ columns: { [name]: column } });

export class ColumnPlan {
  private readonly given: ColumnOptions;
  /** Set if the type is not ours to guess. */
  private readonly fixed?: LanceField;
  private readonly profile: Profile;
  private readonly missing = new Set<string>();
  private readonly shown: { text: string; row: number }[] = [];

  constructor(
    private readonly reading: Reading,
    readonly name: string,
    private readonly isJson: boolean,
  ) {
    this.given = columnOptions(reading.options, name);
    this.fixed = this.given.type ? chosenField(name, this.given.type) : reading.likeColumn(name);
    const isScalar = !this.fixed || 'bits' in this.fixed.type;
    const candidates = isScalar ? candidatesFor(this.given, this.fixed?.logicalType) : [];
    this.profile = new Profile(candidates, isJson && !this.fixed);
  }

  add(cells: Cell[], rows: number[]): void {
    const { nullValues } = this.given;
    cells.forEach((cell, i) => {
      if (typeof cell === 'string') {
        const isShown = this.shown.length < SHOWN_ROWS && rows[i] <= SHOWN_ROWS;
        if (isShown && !nullValues && MISSING.test(cell.trim())) this.missing.add(cell.trim());
        if (this.missing.size > 0 && this.missing.has(cell.trim())) return;
        if (isShown && !nullValues?.includes(cell.trim())) this.shown.push({ text: cell, row: rows[i] });
      }
      if (nullValues?.includes(cellText(cell ?? null).trim())) return;
      // One bad value must not hide the spelling of a type that is already settled.
      if (this.fixed && !this.profile.candidates.some(({ fits }) => fits(cellText(cell ?? null)))) return;
      this.profile.add(cell);
    });
  }

  /** The spelling that this column's values prove, which the file's other columns likely share. */
  get evidence(): Spelling {
    const { viable, doubtful } = this.profile;
    if (!doubtful || viable.length === 0 || this.rival('decimalMark') || this.rival('dateOrder')) return {};
    const [{ type, decimalMark, dateOrder }] = viable;
    return /^(date|time|bool)/.test(type) ? { dateOrder } : { decimalMark: decimalMark ?? '.' };
  }

  settle(others: Spelling[]): PlannedColumn {
    const styles = new Map<LanceField, Style>();
    const guessed = this.profile.field(this.name, styles, () => this.pick(others));
    const field = this.fixed ? { ...this.fixed, name: this.name } : guessed;
    const { decimalMark, dateOrder } = styles.get(guessed) ?? this.given;
    const own = { decimalMark, dateOrder, nullValues: this.nullValues(field) };
    if (!this.fixed && field.type.kind === 'string') this.explainText();
    if (!this.fixed && field.type.kind === 'int') this.suggestSerialDates();
    if (!this.fixed) {
      styles.set(field, own);
      return { field, styleOf: (each) => styles.get(each) ?? {}, needsDigits: this.profile.needsDigits(field) };
    }
    const styleOf = (each: LanceField) => ({ ...(each === field && own), isChosen: true });
    return { field, styleOf, needsDigits: /decimal/.test(JSON.stringify(field)) || field.type.kind === 'string' };
  }

  private nullValues(field: LanceField): string[] | undefined {
    if (this.missing.size === 0 || !('bits' in field.type)) return this.given.nullValues;
    const nullValues = [...this.missing];
    const message = `In ${quoted(this.name)}, ${nullValues.map(quoted).join(' and ')} is read as no value.`;
    this.reading.note(message, [['Keep the column as text', forColumn(this.name, { type: 'string' })]]);
    return nullValues;
  }

  /** A candidate that fits all the values too, and reads them otherwise than the first does. */
  private rival(aspect: 'decimalMark' | 'dateOrder'): Candidate | undefined {
    const { viable, doubtful } = this.profile;
    const [first] = viable;
    if (!first || !doubtful) return undefined;
    if (aspect === 'dateOrder') return first.dateOrder && viable.find((each) => each.dateOrder !== first.dateOrder);
    return viable.find((each) => (each.decimalMark === ',') !== (first.decimalMark === ','));
  }

  private pick(others: Spelling[]): Candidate | undefined {
    const { name, reading } = this;
    const { viable, doubtful = '' } = this.profile;
    const [first] = viable;
    const aspect = first?.dateOrder ? 'dateOrder' : 'decimalMark';
    const rival = this.rival(aspect);
    if (!rival) return first;
    const choices: Choice[] =
      aspect === 'dateOrder'
        ? [
            ['Day first', forColumn(name, { dateOrder: 'day-first' })],
            ['Month first', forColumn(name, { dateOrder: 'month-first' })],
          ]
        : [
            [`It is ${doubtful.replaceAll(',', '')}`, forColumn(name, { decimalMark: '.' })],
            [`It is ${doubtful.replaceAll('.', '').replace(',', '.')}`, forColumn(name, { decimalMark: ',' })],
          ];
    const proven = new Set(others.map((spelling) => spelling[aspect]).filter(Boolean));
    if (proven.size === 1) {
      const isRival = proven.has(rival[aspect]);
      const message = `${quoted(doubtful)} in ${quoted(name)} is read in the spelling of the other columns.`;
      if (isRival || first[aspect]) reading.note(message, [choices[isRival ? 0 : 1]]);
      return isRival ? rival : first;
    }
    // Semicolons are the mark of a file from where 1.234 is a thousand.
    if (!first[aspect] && reading.detected.delimiter !== ';') return first;
    const ways = aspect === 'dateOrder' ? 'Does the day or the month come first?' : 'Which number is it?';
    reading.ask(`spelling of ${name}`, `${quoted(doubtful)} in ${quoted(name)} can be read in two ways. ${ways}`, [
      ...choices,
      ['Keep it as text', forColumn(name, { type: 'string' })],
    ]);
    return undefined;
  }

  private whyNotPlain(noun: string): string {
    if (this.isJson && noun === 'numbers') return 'its numbers are in quotes';
    const guesses = candidatesFor({}).filter(({ type }) => type !== 'decimal');
    const odd = this.shown.find(({ text }) => !guesses.some(({ fits }) => fits(text)));
    return odd ? `${quoted(odd.text)} is not written as plain ${noun} are` : `its ${noun} are written in several ways`;
  }

  private suggestSerialDates(): void {
    const { shown, name } = this;
    if (!DATE_NAME.test(name) || shown.length === 0 || !shown.every(({ text }) => /^[2-5]\d{4}$/.test(text))) return;
    this.reading.note(`${quoted(name)} is read as numbers, though they may be a spreadsheet's dates.`, [
      ['Read them as dates', forColumn(name, { type: 'date32:day' })],
    ]);
  }

  /** Names the value that keeps a column of numbers or dates from being one. */
  private explainText(): void {
    const { shown, name } = this;
    if (this.profile.viable.length > 0 || shown.every(({ text }) => /^\s*\+?\d+\s*$/.test(text))) return;
    for (const [type, noun] of Object.entries({ double: 'numbers', 'date32:day': 'dates' })) {
      const misfits = candidatesFor(this.given, type).map(({ fits }) => shown.filter(({ text }) => !fits(text)));
      const fewest = misfits.reduce((best, each) => (each.length < best.length ? each : best));
      if (fewest.length * 2 > shown.length) continue;
      const nullValues = [
        ...new Set([...(this.given.nullValues ?? []), ...this.missing, ...fewest.map(({ text }) => text.trim())]),
      ];
      const [first] = fewest;
      const cause = first ? `${rowName(first.row).toLowerCase()} has ${quoted(first.text)}` : this.whyNotPlain(noun);
      const emptied = first
        ? `, with no value for ${nullValues.slice(0, 3).map(quoted).join(', ')}${nullValues.length > 3 ? '…' : ''}`
        : '';
      this.reading.note(`${quoted(name)} is kept as text because ${cause}.`, [
        [`Read it as ${noun}${emptied}`, forColumn(name, { type, nullValues })],
      ]);
      return;
    }
  }
}
