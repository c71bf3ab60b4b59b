// Points in time as nanoseconds since 1970, on the wall clock or in UTC.
import { zoneOffset } from '../../arrow/text/time-text.ts';
import { floorDivide, MS_PER_DAY, NS_PER_DAY, TICKS_PER_SECOND } from '../../arrow/time-units.ts';
import { invalid } from '../../errors.ts';

export const SECOND = TICKS_PER_SECOND.ns;
export const DAY = NS_PER_DAY;

const DATE = /^([+-]\d{4,6}|\d{4})-(\d\d?)-(\d\d?)(?:[Tt ](.+))?$/;
const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d+))?)? ?(.*)$/;

export interface Moment {
  wallClock: bigint;
  /** An offset or the name of a zone, if the text had one. */
  zone?: string;
}

export function daysOf(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / MS_PER_DAY;
}

/** Its UTC fields are the wall clock's. */
export function dateOf(wallClock: bigint): Date {
  return new Date(Number(floorDivide(wallClock, 1_000_000n)));
}

function isZone(zone: string): boolean {
  if (/^[+-]/.test(zone)) return /^[+-]([01]\d|2[0-3])(:?[0-5]\d)?$/.test(zone);
  try {
    return Boolean(new Intl.DateTimeFormat('en-US', { timeZone: zone }));
  } catch {
    return false;
  }
}

export function parseClock(text: string): Moment | undefined {
  const [, hours, minutes, seconds = 0, fraction = '', suffix] = CLOCK.exec(text) ?? [];
  if (!(Number(hours) < 24 && Number(minutes) < 60 && Number(seconds) <= 60)) return undefined;
  const zone = suffix.toUpperCase() === 'Z' ? 'UTC' : suffix || undefined;
  if (zone && zone !== 'UTC' && !isZone(zone)) return undefined;
  const whole = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return { wallClock: BigInt(whole) * SECOND + BigInt(fraction.slice(0, 9).padEnd(9, '0')), zone };
}

export function parseMoment(text: string): Moment | undefined {
  const [, year, month, day, clockText] = DATE.exec(text) ?? [];
  const days = daysOf(Number(year), Number(month), Number(day));
  const clock = clockText === undefined ? { wallClock: 0n } : parseClock(clockText);
  if (!clock || new Date(days * MS_PER_DAY).getUTCMonth() + 1 !== Number(month)) return undefined;
  return { ...clock, wallClock: BigInt(days) * DAY + clock.wallClock };
}

/** Asking the runtime is slow, and a zone's offset seldom changes within a day. Null marks a day on which it does. */
const dailyOffsets = new Map<string, bigint | null>();
/** About 4 MB. */
const MAX_CACHED_DAYS = 2 ** 15;

function offsetAt(zone: string, instant: bigint): bigint {
  if (zone === 'UTC') return 0n;
  const ask = (at: bigint) => BigInt(zoneOffset(zone, Number(floorDivide(at, SECOND)))) * SECOND;
  const day = floorDivide(instant, DAY);
  const key = `${day} ${zone}`;
  if (!dailyOffsets.has(key)) {
    if (dailyOffsets.size >= MAX_CACHED_DAYS) dailyOffsets.clear();
    const offset = ask(day * DAY);
    dailyOffsets.set(key, offset === ask((day + 1n) * DAY) ? offset : null);
  }
  return dailyOffsets.get(key) ?? ask(instant);
}

export function toWallClock(instant: bigint, zone?: string): bigint {
  return zone ? instant + offsetAt(zone, instant) : instant;
}

/** The instants at which a zone's clocks show this time: none or two where they were set forward or back. */
export function instantsOf(wallClock: bigint, zone: string): bigint[] {
  const offsets = new Set([offsetAt(zone, wallClock - DAY), offsetAt(zone, wallClock + DAY)]);
  return [...offsets].map((offset) => wallClock - offset).filter((instant) => toWallClock(instant, zone) === wallClock);
}

export function toInstant(wallClock: bigint, zone?: string): bigint {
  const instants = zone ? instantsOf(wallClock, zone) : [wallClock];
  if (instants.length === 1) return instants[0];
  const time = dateOf(wallClock).toJSON()?.slice(0, -8).replace('T', ' ');
  const problem = instants.length === 0 ? 'skipped' : 'repeated';
  throw invalid(`The clocks in ${zone} ${problem} ${time}. Add an offset to it, such as Z or +01:00.`);
}
