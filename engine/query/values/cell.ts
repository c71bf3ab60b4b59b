// One value as the general evaluator holds it. The common comparisons never make these.
import type { LanceField } from '../../arrow/field.ts';
import { encodeText } from '../../arrow/text/byte-text.ts';

/** A number wherever that is exact, so that equal integers are `===`. Decimals are unscaled, and times are ticks. */
export type Integer = number | bigint;

/** Binary is a string of one character for each byte. A struct lists its members, and a map its entries. */
export type Cell = null | boolean | Integer | string | Cell[];

export function integer(value: bigint): Integer {
  return value >= Number.MIN_SAFE_INTEGER && value <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
}

/** By code point, which is the order of the UTF-8 bytes. */
function compareText(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** The order of filters: the two zeros are equal, and so are all NaNs, which follow every number. Null comes first. */
export function compareCells(a: Cell, b: Cell): number {
  if (a === null || b === null) return Number(a !== null) - Number(b !== null);
  if (typeof a === 'string') return compareText(a, b as string);
  if (!Array.isArray(a)) return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  const others = b as Cell[];
  for (let i = 0; i < a.length && i < others.length; i++) {
    const order = compareCells(a[i], others[i]);
    if (order !== 0) return order;
  }
  return a.length - others.length;
}

export function binaryCell(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return text;
}

/** The bytes of a string or binary cell. */
export function cellBytes({ type }: LanceField, cell: string): Uint8Array {
  return type.kind === 'string' ? encodeText(cell) : Uint8Array.from(cell, (byte) => byte.charCodeAt(0));
}
