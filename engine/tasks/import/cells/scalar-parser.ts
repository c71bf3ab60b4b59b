import type { LanceType } from '../../../arrow/field.ts';
import { SECONDS_PER_DAY } from '../../../arrow/time-units.ts';
import { parseDouble, parseScaled, type Style } from './parse-number.ts';
import { countIn, parseClock, parseMoment } from './parse-time.ts';

/** Gives what Arrow stores for the text, or undefined if it does not fit. */
export type ScalarParser = (text: string) => number | bigint | undefined;

function within(low: bigint, high: bigint, parse: ScalarParser): ScalarParser {
  const [lowNumber, highNumber] = [Number(low), Number(high)];
  return (text) => {
    const value = parse(text);
    if (typeof value === 'number') return value >= lowNumber && value <= highNumber ? value : undefined;
    return value !== undefined && value >= low && value <= high ? value : undefined;
  };
}

function ofBits(bits: number, signed: boolean, parse: ScalarParser): ScalarParser {
  const low = signed ? -(1n << BigInt(bits - 1)) : 0n;
  return within(low, low + (1n << BigInt(bits)) - 1n, parse);
}

function parseBool(text: string, { isChosen }: Style): number | undefined {
  const word = text.trim().toLowerCase();
  if (word === 'true' || (isChosen && /^(1|t|y|yes)$/.test(word))) return 1;
  return word === 'false' || (isChosen && /^(0|f|n|no)$/.test(word)) ? 0 : undefined;
}

/** Undefined for a type that text cannot be turned into here. */
export function scalarParser(type: LanceType, style: Style): ScalarParser | undefined {
  switch (type.kind) {
    case 'bool':
      return (text) => parseBool(text, style);
    case 'int':
    case 'duration':
      return ofBits(type.bits, type.kind === 'duration' || type.signed, (text) => parseScaled(text, 0, style));
    case 'decimal': {
      const high = 10n ** BigInt(type.precision) - 1n;
      return within(-high, high, (text) => parseScaled(text, type.scale, style));
    }
    case 'float':
      if (type.bits === 16) return undefined;
      return (text) => {
        const value = parseDouble(text, style);
        const overflows = type.bits === 32 && Number.isFinite(value) && !Number.isFinite(Math.fround(value as number));
        return overflows ? undefined : value;
      };
    case 'date':
      return (text) => {
        const moment = parseMoment(text, style);
        if (!moment || (moment.hasTime && !style.isChosen) || moment.seconds % SECONDS_PER_DAY !== 0) return undefined;
        if (/[1-9]/.test(moment.fraction)) return undefined;
        return type.bits === 32 ? moment.seconds / SECONDS_PER_DAY : moment.seconds * 1000;
      };
    case 'timestamp': {
      const isUtc = type.zone === 'UTC' && style.isChosen;
      return ofBits(64, true, (text) => {
        const moment = parseMoment(text, style);
        return moment && (isUtc || moment.hasZone === (type.zone !== undefined))
          ? countIn(moment, type.unit)
          : undefined;
      });
    }
    case 'time':
      return (text) => {
        // 12:30 may as well be minutes and seconds, or a score.
        const moment = style.isChosen || /:.*[:m]/i.test(text) ? parseClock(text.trim()) : undefined;
        return moment && !moment.hasZone ? countIn(moment, type.unit) : undefined;
      };
    default:
      return undefined;
  }
}
