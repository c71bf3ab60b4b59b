// How numbers, days and seconds are divided into bins, and how a bin's edge is written.
import { decimalText } from '../../arrow/text/number-text.ts';
import { dateText, durationText, timestampText, timeText } from '../../arrow/text/time-text.ts';
import { SECONDS_PER_DAY } from '../../arrow/time-units.ts';
import type { Scale } from './histogram.ts';

export interface LabelledScale extends Scale {
  text(index: number, level: number): string;
}

const DECIMAL_GROUPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
const CLOCK_GROUPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720];
const HOUR_GROUPS = [1, 2, 3, 6, 12, 24, 48, 96, 168, 336, 720];
const DAY_GROUPS = [1, 2, 7, 14, 30, 60, 120, 365, 730];
const CLOCK_WIDTHS = [1, 60, 3600];

const decimal = (index: number, level: number) => Number(`${index}e${level}`);

export function floatScale(isFloat32: boolean): LabelledScale {
  const text = (index: number, level: number) => String(decimal(index, level));
  return {
    lowestLevel: isFloat32 ? -37 : -300,
    width: (level) => decimal(1, level),
    edge: (index, level) => (isFloat32 ? Math.fround(decimal(index, level)) : decimal(index, level)),
    groups: () => DECIMAL_GROUPS,
    text,
  };
}

/** Over the stored integers, which are a decimal's value times ten to its `scale`. */
export function integerScale(scale = 0): LabelledScale {
  const text = (index: number, level: number) => decimalText(BigInt(index) * 10n ** BigInt(level), scale);
  return {
    lowestLevel: 0,
    width: (level) => decimal(1, level),
    edge: decimal,
    groups: () => DECIMAL_GROUPS,
    text,
  };
}

export function dayScale(): LabelledScale {
  const text = (index: number, level: number) => dateText(decimal(index, level));
  const groups = (level: number) => (level === 0 ? DAY_GROUPS : DECIMAL_GROUPS);
  return { ...integerScale(), groups, text };
}

export function secondScale(kind: 'timestamp' | 'time' | 'duration', zoned: boolean): LabelledScale {
  const width = (level: number) => CLOCK_WIDTHS[level] ?? decimal(SECONDS_PER_DAY, level - CLOCK_WIDTHS.length);
  const write = { timestamp: timestampText, time: timeText, duration: durationText }[kind];
  const clock = (index: number, level: number) => write(BigInt(index * width(level)), 's');
  return {
    lowestLevel: 0,
    width,
    edge: (index, level) => index * width(level),
    groups: (level) => [CLOCK_GROUPS, CLOCK_GROUPS, HOUR_GROUPS, DAY_GROUPS][level] ?? DECIMAL_GROUPS,
    text: (index, level) =>
      zoned ? `${clock(index, level)}Z` : clock(index, level).replace(/(?<=-\d\d) 00:00:00$/, ''),
  };
}
