// Values to and from text, as Arrow's casts write and read them.
import type { LanceField } from '../../arrow/field.ts';
import { decodeValidText } from '../../arrow/text/byte-text.ts';
import { decimalText, floatText } from '../../arrow/text/number-text.ts';
import { dateText, timestampText, timeText } from '../../arrow/text/time-text.ts';
import { floorDivide } from '../../arrow/time-units.ts';
import { DAY, parseClock, parseMoment, toInstant } from './calendar.ts';
import { binaryCell, type Cell, cellBytes, type Integer } from './cell.ts';
import { roundFloat } from './floats.ts';
import { BINARY, STRING, tickOf } from './types.ts';

/** Gives undefined for a value that the other type cannot hold. */
export type Conversion = (cell: Cell) => Cell | undefined;

const NUMBER = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

/** `digits` divided by ten to the power of `scale`. */
export function parseExact(text: string): { digits: bigint; scale: number } | undefined {
  const [, sign, whole = '', fraction = '', exponent = 0] = NUMBER.exec(text) ?? [];
  if (!whole && !fraction) return undefined;
  return { digits: BigInt(sign + whole + fraction), scale: fraction.length - Number(exponent) };
}

/** Halves are rounded away from zero. */
export function rescale(digits: bigint, from: number, to: number): bigint {
  if (to >= from) return digits * 10n ** BigInt(to - from);
  const step = 10n ** BigInt(from - to);
  return (digits + (digits < 0n ? -step : step) / 2n) / step;
}

function floatSqlText(value: number, bits: number): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'inf');
  const shortest = floatText(value, bits === 64 ? 'float64' : 'float32');
  if (bits === 16) return shortest;
  const size = Math.abs(Number(shortest));
  const [least, most] = bits === 64 ? [1e-5, 1e16] : [1e-6, 1e13];
  if (size !== 0 && (size < least || size >= most)) return Number(shortest).toExponential().replace('+', '');
  return shortest.includes('.') ? shortest : `${shortest}.0`;
}

const shortFraction = (text: string) => text.replace(/(\.(?:\d{3})+?)(?:000)+(?!\d)/, '$1');

export function toText({ type }: LanceField): Conversion | undefined {
  const ticks = (cell: Cell) => BigInt(cell as Integer);
  switch (type.kind) {
    case 'bool':
    case 'int':
      return String;
    case 'float':
      return (cell) => floatSqlText(cell as number, type.bits);
    case 'decimal':
      return (cell) => decimalText(ticks(cell), type.scale);
    case 'time':
      return (cell) => shortFraction(timeText(ticks(cell), type.unit));
    case 'date':
      if (type.bits === 32) return (cell) => dateText(cell as number);
      return (cell) => timestampText(ticks(cell), 'ms').replace(' ', 'T');
    case 'timestamp':
      return (cell) => shortFraction(timestampText(ticks(cell), type.unit, type.zone)).replace(' ', 'T');
    case 'binary':
    case 'fixedBinary':
      return (cell) => decodeValidText(cellBytes(BINARY, cell as string));
    default:
      return undefined;
  }
}

function parseFloatText(text: string): number | undefined {
  if (/^[+-]?nan$/i.test(text)) return Number.NaN;
  if (/^[+-]?inf(inity)?$/i.test(text)) return text[0] === '-' ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
}

function parseBoolean(text: string): boolean | undefined {
  if (/^(t(r(ue?)?)?|y(es?)?|on|1)$/i.test(text)) return true;
  return /^(f(a(l(se?)?)?)?|no?|off?|0)$/i.test(text) ? false : undefined;
}

/** Integers come as they are written; the caller checks that they fit. */
export function fromText({ type }: LanceField): ((text: string) => Cell | undefined) | undefined {
  switch (type.kind) {
    case 'bool':
      return (text) => parseBoolean(text.trim());
    case 'int':
      return (text) => (/^[+-]?\d{1,100}$/.test(text.trim()) ? BigInt(text) : undefined);
    case 'float':
      return (text) => {
        const value = parseFloatText(text.trim());
        return value && roundFloat(value, type.bits);
      };
    case 'decimal':
      return (text) => {
        const number = text.length > 1000 || /e/i.test(text) ? undefined : parseExact(text.trim());
        return number && rescale(number.digits, number.scale, type.scale);
      };
    case 'binary':
      return (text) => binaryCell(cellBytes(STRING, text));
    case 'time':
      return (text) => {
        const clock = parseClock(text);
        return clock && !clock.zone ? clock.wallClock / tickOf(type) : undefined;
      };
    case 'date':
    case 'timestamp':
      return (text) => {
        const moment = parseMoment(text);
        if (!moment) return undefined;
        const instant = toInstant(moment.wallClock, moment.zone ?? (type.kind === 'date' ? undefined : type.zone));
        return floorDivide(instant, type.bits === 32 ? DAY : tickOf(type));
      };
    default:
      return undefined;
  }
}
