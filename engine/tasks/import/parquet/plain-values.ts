// From the values of a page, as hyparquet gives them, to Arrow buffers. None of them is null.
import type { DecodedArray, ParquetType } from 'hyparquet';
import type { ArrayData } from '../../../arrow/array-data.ts';
import { bitmapBytes, setBit } from '../../../arrow/bitmap.ts';
import { bytesOf, copyBytes } from '../../../arrow/bytes.ts';
import type { LanceField } from '../../../arrow/field.ts';
import { sumOf } from '../../../arrow/sum.ts';
import { continuesCharacter, decodeValidText } from '../../../arrow/text/byte-text.ts';
import { NS_PER_DAY } from '../../../arrow/time-units.ts';
import { LanceError } from '../../../errors.ts';
import { allocate } from '../../../limits.ts';
import { writeInteger } from '../cells/build-array.ts';

const JULIAN_DAY_OF_1970 = 2_440_588n;

function joined(parts: Uint8Array[]): Required<Pick<ArrayData, 'offsets' | 'values'>> {
  const offsets = new Int32Array(parts.length + 1);
  const values = allocate(sumOf(parts, (part) => part.length));
  parts.forEach((part, i) => {
    copyBytes(part, 0, part.length, values, offsets[i]);
    offsets[i + 1] = offsets[i] + part.length;
  });
  return { offsets, values };
}

/** Strings that are valid only together would each hold half a character. */
function checkText({ offsets, values }: ReturnType<typeof joined>, { name }: LanceField): void {
  let isValid = decodeValidText(values) !== undefined;
  for (let i = 0; isValid && offsets[i] < values.length; i++) isValid = !continuesCharacter(values[offsets[i]]);
  if (!isValid) throw new Error(`a string of "${name}" is not valid UTF-8`);
}

/** Whether the bytes before the last `width` only repeat their sign. */
function fitsIn(part: Uint8Array, width: number): boolean {
  const sign = part[part.length - width] > 127 ? 255 : 0;
  return part.subarray(0, -width).every((byte) => byte === sign);
}

/** Parquet stores a decimal with its highest byte first, in as few bytes as it likes. */
function decimals(parts: Uint8Array[], width: number, { name }: LanceField): Uint8Array {
  const values = allocate(parts.length * width);
  parts.forEach((part, i) => {
    if (part.length > width && !fitsIn(part, width)) throw new Error(`a value of "${name}" has too many digits`);
    if (part[0] > 127) values.fill(255, i * width, (i + 1) * width);
    for (let at = 0; at < Math.min(width, part.length); at++) values[i * width + at] = part[part.length - 1 - at];
  });
  return values;
}

function nanosecondsOf(int96: bigint, { name }: LanceField): bigint {
  const count = ((int96 >> 64n) - JULIAN_DAY_OF_1970) * NS_PER_DAY + BigInt.asIntN(64, int96);
  if (count === BigInt.asIntN(64, count)) return count;
  const message = `"${name}" has a time outside the years 1677 to 2262, which nanoseconds cannot hold. Write the file with timestamps in microseconds.`;
  throw new LanceError('unsupported', message);
}

export function plainValues(field: LanceField, physical: ParquetType, decoded: DecodedArray): ArrayData {
  const { type } = field;
  const { length } = decoded;
  if (type.kind === 'null') return { length };
  if (!('bits' in type)) {
    const strings = joined(decoded as Uint8Array[]);
    if (type.kind === 'string') checkText(strings, field);
    return { length, ...strings };
  }
  const width = type.bits / 8;
  if (physical.endsWith('BYTE_ARRAY')) {
    const parts = decoded as Uint8Array[];
    return { length, values: type.kind === 'decimal' ? decimals(parts, width, field) : joined(parts).values };
  }
  if (ArrayBuffer.isView(decoded) && decoded.BYTES_PER_ELEMENT === width) return { length, values: bytesOf(decoded) };
  const values = allocate(bitmapBytes(length * type.bits));
  const view = new DataView(values.buffer);
  for (let i = 0; i < length; i++) {
    if (type.kind !== 'bool')
      writeInteger(view, i * width, width, physical === 'INT96' ? nanosecondsOf(decoded[i], field) : decoded[i]);
    else if (decoded[i]) setBit(values, i);
  }
  return { length, values };
}
