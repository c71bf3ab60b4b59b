// Finds a column's type by trying each candidate on each value, and dropping those that fail.
import type { LanceField } from '../../../arrow/field.ts';
import { parseLogicalType } from '../../../file/logical-type.ts';
import { checkLimit } from '../../../limits.ts';
import type { Spelling } from '../options.ts';
import { type Cell, cellText, isObject, numberText } from './cell.ts';
import { fieldOfType } from './field-of-type.ts';
import { digitsOf, type Style } from './parse-number.ts';
import { scalarParser } from './scalar-parser.ts';

export interface Candidate extends Spelling {
  type: string;
  fits(text: string): boolean;
}

const DECIMAL = 'decimal';
const DECIMAL_DIGITS = 38;
const MOMENTS = ['date32:day', 'timestamp:us:-', 'timestamp:us:UTC', 'timestamp:ns:-', 'timestamp:ns:UTC'];
/** An object with more keys than this is a dictionary of data and no record, so it is kept as JSON text. */
const MAX_MEMBERS = 500;

function candidate(type: string, style: Style): Candidate {
  const { decimalMark, dateOrder } = style;
  if (type === DECIMAL) return { type, decimalMark, fits: (text) => digitsOf(text, style) !== undefined };
  const parse = scalarParser(parseLogicalType(type).type, style);
  // 12.0 is written as a float on purpose.
  const fraction = decimalMark === ',' ? /[,eE]/ : /[.eE]/;
  const isWhole = type.includes('int') && !style.isChosen;
  return {
    type,
    decimalMark,
    dateOrder,
    fits: (text) => !(isWhole && fraction.test(text)) && parse?.(text) !== undefined,
  };
}

/** The narrowest come first. With a `type`, only its spelling is left to find. */
export function candidatesFor(given: Spelling, type?: string): Candidate[] {
  const isChosen = type !== undefined;
  const marks = given.decimalMark ? [given.decimalMark] : ([undefined, '.', ','] as const);
  const orders = given.dateOrder ? [given.dateOrder] : ([undefined, 'day-first', 'month-first'] as const);
  const numbers = (types: string[]) =>
    marks.flatMap((decimalMark) => types.map((each) => candidate(each, { decimalMark, isChosen })));
  const moments = (types: string[]) =>
    orders.flatMap((dateOrder) => types.map((each) => candidate(each, { dateOrder, isChosen })));
  if (isChosen) return /^(date|timestamp)/.test(type) ? moments([type]) : numbers([type]);
  const [bool, time] = [candidate('bool', {}), candidate('time64:us', {})];
  return [bool, ...numbers(['int64', 'uint64', 'double', DECIMAL]), ...moments(MOMENTS), time];
}

/** What the values of a column, or of one member of it, have been so far. */
export class Profile {
  /** The last value that was not null. */
  example?: string;
  /** A value with a point or a comma, or whose day and month could be swapped. */
  doubtful?: string;
  /** Its numbers or nested values end up as text. */
  private isMixed = false;
  private readonly members = new Map<string, Profile>();
  private item?: Profile;
  private hasObjects = false;
  private scale = 0;
  private wholeDigits = 0;

  /** In JSON a string is never a number or a boolean. */
  constructor(
    public candidates: Candidate[],
    private readonly isJson: boolean,
    private readonly depth = 0,
  ) {}

  add(cell: Cell): void {
    if (cell === null || cell === undefined) return;
    if (Array.isArray(cell)) {
      this.item ??= this.child();
      for (const item of cell) this.item.add(item);
    } else if (isObject(cell)) {
      this.hasObjects = true;
      for (const key of Object.keys(cell)) {
        if (!this.members.has(key) && this.members.size <= MAX_MEMBERS) this.members.set(key, this.child());
        this.members.get(key)?.add(cell[key]);
      }
    } else {
      this.addScalar(cell);
    }
  }

  /** `styles` gets the spelling of each field. `pick` chooses among a scalar's candidates. */
  field(name: string, styles: Map<LanceField, Style>, pick = (profile: Profile) => profile.certain()): LanceField {
    const { item, members } = this;
    const shapes = [this.example !== undefined, item !== undefined, this.hasObjects].filter(Boolean).length;
    const isText = shapes > 1 || (this.hasObjects && (members.size === 0 || members.size > MAX_MEMBERS));
    if (item && !isText) {
      const child = item.field('item', styles);
      return fieldOfType(name, child.type.kind === 'struct' ? 'list.struct' : 'list', [child]);
    }
    if (this.hasObjects && !isText) {
      return fieldOfType(
        name,
        'struct',
        [...members].map(([key, member]) => member.field(key, styles)),
      );
    }
    const chosen = isText || this.example === undefined ? undefined : pick(this);
    const type = chosen?.type === DECIMAL ? `decimal:128:${DECIMAL_DIGITS}:${this.scale}` : chosen?.type;
    const field = fieldOfType(name, type ?? 'string');
    styles.set(field, { decimalMark: chosen?.decimalMark, dateOrder: chosen?.dateOrder });
    return field;
  }

  /** Whether the field needs the digits of JSON numbers as they were written. */
  needsDigits(field: LanceField): boolean {
    const { kind } = field.type;
    if (kind === 'string') return this.isMixed || this.hasObjects || this.item !== undefined;
    return (
      kind === 'decimal' ||
      field.children.some((child) => (this.item ?? this.members.get(child.name))?.needsDigits(child))
    );
  }

  /** Whole numbers too long for 64 bits are ids, and stay text. */
  get viable(): Candidate[] {
    const isDecimal = this.scale > 0 && this.scale + this.wholeDigits <= DECIMAL_DIGITS;
    return this.candidates.filter(({ type }) => type !== DECIMAL || isDecimal);
  }

  private certain(): Candidate | undefined {
    const [first] = this.viable;
    const hasRival = first?.dateOrder && this.viable.some(({ dateOrder }) => dateOrder !== first.dateOrder);
    return hasRival ? undefined : first;
  }

  private child(): Profile {
    return new Profile(candidatesFor({}), this.isJson, checkLimit('nesting', this.depth + 1));
  }

  private addScalar(cell: Cell): void {
    const text = cellText(cell);
    const isString = typeof cell === 'string';
    this.isMixed ||= !isString;
    if (this.candidates.length === 0 || (text === this.example && !this.isJson)) {
      this.example = text;
      return;
    }
    this.example = text;
    const isAllowed = ({ type, decimalMark }: Candidate) =>
      !this.isJson || (/^(date|time)/.test(type) ? isString : !isString && !decimalMark);
    const holds = (each: Candidate) => isAllowed(each) && each.fits(text);
    if (!this.candidates.every(holds)) this.candidates = this.candidates.filter(holds);
    if (!this.doubtful && /^(?!(\d\d?)[-/]\1[-/]).*\d[-/.,]\d/.test(text)) this.doubtful = text;
    const decimal = this.candidates.find(({ type }) => type === DECIMAL);
    const number = decimal && digitsOf(numberText(cell) ?? text, decimal);
    if (!number) return;
    this.scale = Math.max(this.scale, number.scale);
    this.wholeDigits = Math.max(this.wholeDigits, number.digits.replace(/^[+-]?0*/, '').length - number.scale);
  }
}
