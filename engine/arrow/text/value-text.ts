import { decimalText, floatFormatOf, floatOf, floatText } from './number-text.ts';
import { dateText, durationText, timestampText, timeText } from './time-text.ts';
import { bitAt, bytesOf, integerOf, isNested, memberAt, memberCount, type Value } from './value.ts';

const MS_PER_DAY = 86_400_000n;
const HEX_DIGITS = new TextEncoder().encode('0123456789abcdef');
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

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
      return String(bitAt(value.data.values as Uint8Array, value.index));
    case 'int':
      return String(integerOf(value));
    case 'decimal':
      return decimalText(integerOf(value), type.scale);
    case 'date': {
      const count = integerOf(value);
      if (type.bits === 32) return dateText(Number(count));
      return count % MS_PER_DAY === 0n ? dateText(Number(count / MS_PER_DAY)) : timestampText(count, 'ms');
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

/** Keeps a leading byte order mark, which is part of the value. */
export function decodeText(bytes: Uint8Array): string {
  return utf8.decode(bytes);
}

export function hexText(bytes: Uint8Array): string {
  const digits = new Uint8Array(bytes.length * 2);
  for (let at = 0; at < bytes.length; at++) {
    digits[2 * at] = HEX_DIGITS[bytes[at] >> 4];
    digits[2 * at + 1] = HEX_DIGITS[bytes[at] & 15];
  }
  return utf8.decode(digits);
}
