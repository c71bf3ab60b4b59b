import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { hexText } from '../../arrow/text/byte-text.ts';
import { valueAt } from '../../arrow/text/value.ts';
import { cutText } from '../../arrow/text/value-text.ts';

const MAX_TEXT_LENGTH = 160;

/** The start of a value as text. */
export function textAt(field: LanceField, data: ArrayData, index: number): string | null {
  const value = valueAt(field, data, index);
  return value && cutText(value, MAX_TEXT_LENGTH);
}

/** Bytes that may cut a character in two: printable ASCII as it is, the rest as `\xNN`. */
export function fragmentText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) =>
    byte >= 32 && byte < 127 ? String.fromCharCode(byte) : `\\x${hexText(Uint8Array.of(byte))}`,
  ).join('');
}
