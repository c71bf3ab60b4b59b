// Dates and times as people write them. Nothing here depends on the machine's zone or language.
import type { TimeUnit } from '../../../arrow/field.ts';
import { DAYS_PER_CYCLE, FRACTION_DIGITS, MS_PER_DAY, SECONDS_PER_DAY } from '../../../arrow/time-units.ts';
import type { Style } from './parse-number.ts';

export interface Moment {
  /** Since 1970, or since midnight for a time of day. */
  seconds: number;
  /** The digits after the seconds' point. */
  fraction: string;
  hasTime: boolean;
  hasZone: boolean;
}

/** Spreadsheets count days from 30 December 1899. */
const SERIAL_OF_1970 = 25_569;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:(?:T|,? +)(.+))?$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?:,? +(.+))?$/;
const DAY_AND_NAME = /^(?:[a-z]{3,9}, )?(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?,?[ -](\d{4}|\d\d)(?:,? +(.+))?$/i;
const NAME_AND_DAY = /^(?:[a-z]{3,9}, )?([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(?:,? +(.+))?$/i;
const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s?([ap]m)? ?(?:(Z|UTC|GMT)|([+-])(\d\d)(?::?(\d\d))?)?$/i;

type DateParts = [year: string, month: string | number, day: string, clock?: string];

const monthNumber = (name: string) => MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;

function dateParts(text: string, { dateOrder, isChosen }: Style): DateParts | undefined {
  let match = YEAR_FIRST.exec(text);
  if (match) return [match[1], match[3], match[4], match[5]];
  match = YEAR_LAST.exec(text);
  if (match) {
    const [, first, separator, second, year, clock] = match;
    const order = dateOrder ?? (separator === '.' ? 'day-first' : undefined);
    return order && (order === 'day-first' ? [year, second, first, clock] : [year, first, second, clock]);
  }
  match = DAY_AND_NAME.exec(text);
  if (match) return [match[3], monthNumber(match[2]), match[1], match[4]];
  match = NAME_AND_DAY.exec(text);
  if (match) return [match[3], monthNumber(match[1]), match[2], match[4]];
  return isChosen && /^\d{8}$/.test(text) ? [text.slice(0, 4), text.slice(4, 6), text.slice(6)] : undefined;
}

function daysSince1970(year: number, month: number, day: number): number | undefined {
  // Date.UTC reads years below 100 as 19xx, so it gets the same day one cycle later.
  const start = (monthIndex: number) => Date.UTC(year + 400, monthIndex) / MS_PER_DAY - DAYS_PER_CYCLE;
  if (month < 1 || month > 12 || day < 1) return undefined;
  const days = start(month - 1) + day - 1;
  return day <= 28 || days < start(month) ? days : undefined;
}

export function parseClock(text: string): Moment | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds = '0', fraction = '', half, utc, sign, zoneHours = '0', zoneMinutes = '0'] = match;
  if (+hours > (half ? 12 : 23) || +minutes > 59 || +seconds > 59 || +zoneHours > 23) return undefined;
  const hour = half ? (+hours % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : +hours;
  const offset = (sign === '-' ? -60 : 60) * (+zoneHours * 60 + +zoneMinutes);
  const hasZone = utc !== undefined || sign !== undefined;
  return { seconds: hour * 3600 + +minutes * 60 + +seconds - offset, fraction, hasTime: true, hasZone };
}

export function parseMoment(cell: string, style: Style): Moment | undefined {
  const text = cell.trim();
  const parts = dateParts(text, style);
  if (!parts) {
    if (!style.isChosen || !/^\d{5}(\.\d+)?$/.test(text)) return undefined;
    const seconds = Math.round((Number(text) - SERIAL_OF_1970) * SECONDS_PER_DAY);
    return { seconds, fraction: '', hasTime: text.length > 5, hasZone: false };
  }
  const [yearText, month, day, clock] = parts;
  if (yearText.length === 2 && !style.isChosen) return undefined;
  const year = +yearText + (yearText.length === 4 ? 0 : +yearText < 69 ? 2000 : 1900);
  const days = daysSince1970(year, +month, +day);
  const moment = clock ? parseClock(clock) : { seconds: 0, fraction: '', hasTime: false, hasZone: false };
  if (days === undefined || !moment) return undefined;
  moment.seconds += days * SECONDS_PER_DAY;
  return moment;
}

/** Undefined if the moment is finer than the unit. */
export function countIn({ seconds, fraction }: Moment, unit: TimeUnit): number | bigint | undefined {
  const digits = FRACTION_DIGITS[unit];
  if (fraction.length > digits && /[1-9]/.test(fraction.slice(digits))) return undefined;
  const part = fraction === '' ? 0 : Number(fraction.slice(0, digits).padEnd(digits, '0'));
  const count = seconds * 10 ** digits + part;
  return Math.abs(count) < 2 ** 52 ? count : BigInt(seconds) * BigInt(10 ** digits) + BigInt(part);
}
