// The units that dates and times are counted in.

export const TIME_UNITS = ['s', 'ms', 'us', 'ns'] as const;
export const FRACTION_DIGITS = { s: 0, ms: 3, us: 6, ns: 9 };
export const TICKS_PER_SECOND = { s: 1n, ms: 1000n, us: 1_000_000n, ns: 1_000_000_000n };
export const SECONDS_PER_DAY = 86_400;
export const MS_PER_DAY = 86_400_000;
export const NS_PER_DAY = 86_400_000_000_000n;
/** The Gregorian calendar repeats every 400 years. */
export const DAYS_PER_CYCLE = 146_097;

/** Rounds down, so that a time before 1970 falls in its own day. */
export function floorDivide(value: bigint, divisor: bigint): bigint {
  return value / divisor - (value % divisor < 0n ? 1n : 0n);
}
