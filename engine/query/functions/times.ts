// The parts of a timestamp are those of the wall clock in its own zone.
import type { TimeUnit } from '../../arrow/field.ts';
import { floorDivide } from '../../arrow/time-units.ts';
import { invalid } from '../../errors.ts';
import { call, cast, constant, type Expression } from '../expression/expression.ts';
import { DAY, dateOf, daysOf, instantsOf, SECOND, toWallClock } from '../values/calendar.ts';
import { type Integer, integer } from '../values/cell.ts';
import { DATE, FLOAT64, INT32, tickOf, timestampType } from '../values/types.ts';
import { fixedText, type SqlFunction, wrongType } from './arguments.ts';

const MINUTE = 60n * SECOND;
const floorTo = (step: bigint) => (clock: bigint) => floorDivide(clock, step) * step;
const withinMinute = (step: bigint) => (clock: bigint) => Number((clock - floorTo(MINUTE)(clock)) / step);
const startOfWeek = (clock: bigint) => floorTo(7n * DAY)(clock + 3n * DAY) - 3n * DAY;

function startOfMonths(months: number) {
  return (clock: bigint) => {
    const date = dateOf(clock);
    const days = daysOf(date.getUTCFullYear(), date.getUTCMonth() - (date.getUTCMonth() % months) + 1, 1);
    if (Number.isNaN(days)) throw invalid('A date lies outside the calendar. Rule such rows out first.');
    return BigInt(days) * DAY;
  };
}

const dayOfYear = (clock: bigint) => Number((clock - startOfMonths(12)(clock)) / DAY) + 1;

const PARTS = new Map<string, (clock: bigint) => number>([
  ['year', (clock) => dateOf(clock).getUTCFullYear()],
  ['quarter', (clock) => Math.floor(dateOf(clock).getUTCMonth() / 3) + 1],
  ['month', (clock) => dateOf(clock).getUTCMonth() + 1],
  // An ISO week belongs to the year of its Thursday.
  ['week', (clock) => Math.ceil(dayOfYear(startOfWeek(clock) + 3n * DAY) / 7)],
  ['day', (clock) => dateOf(clock).getUTCDate()],
  ['doy', dayOfYear],
  ['dow', (clock) => dateOf(clock).getUTCDay()],
  ['hour', (clock) => dateOf(clock).getUTCHours()],
  ['minute', (clock) => dateOf(clock).getUTCMinutes()],
  ['second', withinMinute(SECOND)],
  ['millisecond', withinMinute(1_000_000n)],
  ['microsecond', withinMinute(1000n)],
]);

const STARTS = new Map([
  ['year', startOfMonths(12)],
  ['quarter', startOfMonths(3)],
  ['month', startOfMonths(1)],
  ['week', startOfWeek],
  ['day', floorTo(DAY)],
  ['hour', floorTo(60n * MINUTE)],
  ['minute', floorTo(MINUTE)],
  ['second', floorTo(SECOND)],
]);

function choose<T>(choices: Map<string, T>, name: Expression): T {
  const choice = choices.get(fixedText(name).toLowerCase());
  if (choice) return choice;
  throw invalid(`Give one of these parts: ${[...choices.keys()].join(', ')}.`);
}

function datePart(name: Expression, arg: Expression): Expression {
  const { type } = arg.type;
  if (!['date', 'time', 'timestamp'].includes(type.kind)) throw wrongType(arg, 'a date, time or timestamp');
  const tick = tickOf(type);
  if (fixedText(name).toLowerCase() === 'epoch') {
    const [seconds, ticks] = [Math.max(1, Number(tick) / 1e9), Math.max(1, 1e9 / Number(tick))];
    return call(FLOAT64, [arg], (value: Integer) => (Number(value) * seconds) / ticks);
  }
  const partOf = choose(PARTS, name);
  const zone = type.kind === 'timestamp' ? type.zone : undefined;
  return call(INT32, [arg], (value: Integer) => {
    const part = partOf(toWallClock(BigInt(value) * tick, zone));
    return Number.isNaN(part) ? null : part;
  });
}

function dateTrunc(name: Expression, value: Expression): Expression {
  if (value.type.type.kind !== 'timestamp' && value.type.type.kind !== 'date') throw wrongType(value, 'a timestamp');
  const arg = value.type.type.kind === 'date' ? cast(value, timestampType('ns')) : value;
  const { type } = arg.type;
  const [startOf, tick] = [choose(STARTS, name), tickOf(type)];
  const zone = type.kind === 'timestamp' ? type.zone : undefined;
  return call(arg.type, [arg], (ticks: Integer) => {
    const instant = BigInt(ticks) * tick;
    const start = startOf(toWallClock(instant, zone));
    if (!zone) return integer(start / tick);
    // A start that the clocks skipped is the moment at which they jumped.
    const found = instantsOf(start, zone).findLast((candidate) => candidate <= instant);
    return integer((found ?? start - (toWallClock(start - DAY, zone) - (start - DAY))) / tick);
  });
}

/** A number counts `counted` since 1970. */
function toTimestamp(unit: TimeUnit, counted = unit) {
  return (arg: Expression) => {
    if (arg.type.type.kind === 'int') return cast(cast(arg, timestampType(counted)), timestampType(unit));
    if (!['string', 'timestamp'].includes(arg.type.type.kind)) throw wrongType(arg, 'text or a whole number');
    return cast(arg, timestampType(unit));
  };
}

const now = () => constant(timestampType('ns'), BigInt(Date.now()) * 1_000_000n);

export const TIME_FUNCTIONS: SqlFunction[] = [
  { usage: 'date_part(part, time)', aliases: ['datepart'], bind: datePart },
  { usage: 'date_trunc(part, time)', aliases: ['datetrunc'], bind: dateTrunc },
  { usage: 'to_date(value)', bind: (arg) => cast(arg, DATE) },
  { usage: 'to_timestamp(value)', bind: toTimestamp('ns', 's') },
  { usage: 'to_timestamp_seconds(value)', bind: toTimestamp('s') },
  { usage: 'to_timestamp_millis(value)', bind: toTimestamp('ms') },
  { usage: 'to_timestamp_micros(value)', bind: toTimestamp('us') },
  { usage: 'to_timestamp_nanos(value)', bind: toTimestamp('ns') },
  { usage: 'now()', bind: () => ({ ...now(), isInstant: true }) },
  { usage: 'current_date()', aliases: ['today'], bind: () => cast(now(), DATE) },
];
