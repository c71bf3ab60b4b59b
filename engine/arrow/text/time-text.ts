import type { TimeUnit } from '../field.ts';
import {
  DAYS_PER_CYCLE,
  FRACTION_DIGITS,
  floorDivide,
  MS_PER_DAY,
  SECONDS_PER_DAY,
  TICKS_PER_SECOND,
} from '../time-units.ts';

const DAY = BigInt(SECONDS_PER_DAY);
const MAX_DATE_MS = 8.64e15;
const MAX_CACHED_ZONES = 64;

const pad = (number: number | bigint, width = 2) => String(number).padStart(width, '0');

export function dateText(days: number): string {
  // Date reaches only 275,000 years, so it gets the day within its cycle.
  const cycles = Math.floor(days / DAYS_PER_CYCLE);
  const date = new Date((days - cycles * DAYS_PER_CYCLE) * MS_PER_DAY);
  const year = date.getUTCFullYear() + cycles * 400;
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${pad(Math.abs(year), 4)}-${pad(date.getUTCMonth() + 1)}-${pad(date.getUTCDate())}`;
}

/** `13:05:09.250`: every digit of the unit, or no fraction when it is zero. */
export function timeText(ticks: bigint, unit: TimeUnit): string {
  if (ticks < 0n) return `-${timeText(-ticks, unit)}`;
  const seconds = ticks / TICKS_PER_SECOND[unit];
  const fraction = ticks % TICKS_PER_SECOND[unit];
  const clock = `${pad(seconds / 3600n)}:${pad((seconds / 60n) % 60n)}:${pad(seconds % 60n)}`;
  return fraction === 0n ? clock : `${clock}.${pad(fraction, FRACTION_DIGITS[unit])}`;
}

/** `3d 04:05:06.5`, with the sign for the whole. */
export function durationText(ticks: bigint, unit: TimeUnit): string {
  if (ticks < 0n) return `-${durationText(-ticks, unit)}`;
  const ticksPerDay = DAY * TICKS_PER_SECOND[unit];
  return (ticks >= ticksPerDay ? `${ticks / ticksPerDay}d ` : '') + timeText(ticks % ticksPerDay, unit);
}

/** The wall clock in the column's own zone, with its offset. A zone that the runtime does not know shows as UTC. */
export function timestampText(ticks: bigint, unit: TimeUnit, zone?: string): string {
  const perSecond = TICKS_PER_SECOND[unit];
  const offset = zone ? zoneOffset(zone, Number(floorDivide(ticks, perSecond))) : 0;
  const local = ticks + BigInt(offset) * perSecond;
  const days = floorDivide(local, DAY * perSecond);
  const clock = timeText(local - days * DAY * perSecond, unit);
  return `${dateText(Number(days))} ${clock}${zone ? offsetText(offset) : ''}`;
}

function offsetText(seconds: number): string {
  if (seconds === 0) return 'Z';
  return (seconds < 0 ? '-' : '+') + timeText(BigInt(Math.abs(seconds)), 's').replace(/:00$/, '');
}

export function zoneOffset(zone: string, seconds: number): number {
  if (zone === 'UTC') return 0;
  const instant = Math.max(-MAX_DATE_MS, Math.min(MAX_DATE_MS, seconds * 1000));
  const text = /^[+-]/.test(zone) ? zone : (zoneFormat(zone)?.format(instant).split('GMT')[1] ?? '');
  const [, sign, hours = 0, minutes = 0, rest = 0] = /^([+\-−])(\d\d):?(\d\d)?:?(\d\d)?$/.exec(text) ?? [];
  return (sign === '+' ? 1 : -1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(rest));
}

const zoneFormats = new Map<string, Intl.DateTimeFormat | undefined>();

function zoneFormat(timeZone: string): Intl.DateTimeFormat | undefined {
  if (!zoneFormats.has(timeZone)) {
    if (zoneFormats.size >= MAX_CACHED_ZONES) zoneFormats.clear();
    try {
      zoneFormats.set(timeZone, new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }));
    } catch {
      zoneFormats.set(timeZone, undefined);
    }
  }
  return zoneFormats.get(timeZone);
}
