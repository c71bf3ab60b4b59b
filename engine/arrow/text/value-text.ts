import { getBit } from '../bitmap.ts';
import { MS_PER_DAY } from '../time-units.ts';
import { decodeText, hexText } from './byte-text.ts';
import { decimalText, floatFormatOf, floatOf, floatText } from './number-text.ts';
import { dateText, durationText, timestampText, timeText } from './time-text.ts';
import { bytesOf, integerOf, isNested, memberAt, memberCount, type Value } from './value.ts';

const DAY = BigInt(MS_PER_DAY);

/**
 * A value as exact text: a string as it is, bytes as `0x…`, anything nested as JSON.
 * Work stops soon after `maxLength`. A longer result is right up to there, and the caller must cut it.
 */
export function valueText(value: Value, maxLength = Number.POSITIVE_INFINITY): string {
  const { type } = value.field;
  const format = floatFormatOf(value.field);
  if (format) return floatText(floatOf(value, format), format);
  switch (type.kind) {
    case 'bool':
      return String(getBit(value.data.values as Uint8Array, value.index));
    case 'int':
      return String(integerOf(value));
    case 'decimal':
      return decimalText(integerOf(value), type.scale);
    case 'date': {
      const count = integerOf(value);
      if (type.bits === 32) return dateText(Number(count));
      return count % DAY === 0n ? dateText(Number(count / DAY)) : timestampText(count, 'ms');
    }
    case 'time':
      return timeText(integerOf(value), type.unit);
    case 'timestamp':
      return timestampText(integerOf(value), type.unit, type.zone);
    case 'duration':
      return durationText(integerOf(value), type.unit);
    case 'string':
      return decodeText(bytesOf(value).subarray(0, 3 * maxLength + 6));
    case 'binary':
    case 'fixedBinary':
      return `0x${hexText(bytesOf(value).subarray(0, maxLength))}`;
    default:
      return valueJson(value, maxLength);
  }
}

/** JSON with every digit of every number. What JSON lacks (NaN, infinities, times, bytes) is its text in quotes. */
export function valueJson(value: Value | null, maxLength = Number.POSITIVE_INFINITY): string {
  if (value === null) return 'null';
  const { kind } = value.field.type;
  if (!isNested(value.field)) {
    const text = valueText(value, maxLength);
    const isNumber = kind === 'int' || kind === 'decimal' || (floatFormatOf(value.field) && /\d$/.test(text));
    return isNumber || kind === 'bool' ? text : JSON.stringify(text);
  }
  const isObject = kind === 'struct' || kind === 'map';
  const count = memberCount(value);
  let json = isObject ? '{' : '[';
  const room = () => Math.max(0, maxLength - json.length);
  for (let position = 0; position < count && json.length <= maxLength; position++) {
    const { name, key, value: member } = memberAt(value, position);
    if (position > 0) json += ', ';
    if (isObject) json += `${JSON.stringify(name ?? (key ? valueText(key, room()) : 'null'))}: `;
    json += valueJson(member, room());
  }
  return json + (isObject ? '}' : ']');
}

/** The start of a value, ending in `…` if there is more. */
export function cutText(value: Value, length: number): string {
  const text = valueText(value, length);
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
}
