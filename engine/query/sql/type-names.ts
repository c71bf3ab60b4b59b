// From the names of types in SQL, and in `arrow_cast`, to Lance's spelling of them.
import type { LanceType } from '../../arrow/field.ts';
import { TIME_UNITS } from '../../arrow/time-units.ts';
import { invalid } from '../../errors.ts';
import type { Cursor } from './cursor.ts';
import { excerpt, mistakeAt } from './mistake.ts';

const INTEGERS = new Map(Object.entries({ tinyint: 8, smallint: 16, int: 32, integer: 32, bigint: 64 }));
const PLAIN = new Map(
  Object.entries({
    float: 'float',
    double: 'double',
    string: 'string',
    binary: 'binary',
    boolean: 'bool',
    date: 'date32:day',
  }),
);
const UNITS: readonly string[] = TIME_UNITS;
const LONG_UNITS = ['Second', 'Millisecond', 'Microsecond', 'Nanosecond'];
const ALL =
  'boolean, tinyint, smallint, int, bigint (each also unsigned), float, double, decimal(p, s), string, binary, date or timestamp';

export function isTypeName(word: string): boolean {
  return INTEGERS.has(word) || PLAIN.has(word) || ['timestamp', 'datetime', 'decimal'].includes(word);
}

function parameters(cursor: Cursor): number[] {
  const numbers: number[] = [];
  if (!cursor.accept('(')) return numbers;
  do {
    if (!/^\d+$/.test(cursor.peek().text)) throw cursor.expected('a whole number');
    numbers.push(Number(cursor.next().text));
  } while (cursor.accept(','));
  cursor.expect(')');
  return numbers;
}

export function parseTypeName(cursor: Cursor): string {
  const word = cursor.key();
  if (!isTypeName(word)) throw cursor.expected(`a type (${ALL})`);
  const { start } = cursor.next();
  if (INTEGERS.has(word)) return `${cursor.accept('unsigned') ? 'u' : ''}int${INTEGERS.get(word)}`;
  const plain = PLAIN.get(word);
  if (plain) return plain;
  const [precision, scale] = parameters(cursor);
  const span = { start, end: cursor.previousEnd };
  if (word === 'decimal') {
    if (precision >= 1 && precision <= 38 && scale <= precision) return `decimal:128:${precision}:${scale}`;
    throw mistakeAt(span, 'Write decimal(precision, scale), with a precision of 1 to 38 and a scale no greater.');
  }
  const unit = UNITS[(precision ?? 6) / 3];
  if (!unit) throw mistakeAt(span, 'Give a timestamp 0, 3, 6 or 9 digits after the second.');
  return `timestamp:${unit}:-`;
}

const ARROW_PLAIN = new Map(
  Object.entries({
    Boolean: 'bool',
    Float16: 'halffloat',
    Float32: 'float',
    Float64: 'double',
    Utf8: 'string',
    LargeUtf8: 'large_string',
    Binary: 'binary',
    LargeBinary: 'large_binary',
    Date32: 'date32:day',
    Date64: 'date64:ms',
  }),
);

export function parseArrowTypeName(text: string): string {
  const [name, first = '', second = ''] = text.split(/[(),]/).map((part) => part.trim());
  const unit = UNITS.includes(first) ? first : first === 'µs' ? 'us' : UNITS[LONG_UNITS.indexOf(first)];
  if (/^U?Int(8|16|32|64)$/.test(name)) return name.toLowerCase();
  if (/^Decimal(128|256)$/.test(name) && Number(first) <= 76) return `decimal:${name.slice(7)}:${first}:${second}`;
  if (unit && /^(Time32|Time64|Duration)$/.test(name)) return `${name.toLowerCase()}:${unit}`;
  if (unit && name === 'Timestamp') return `timestamp:${unit}:${/"(.+)"/.exec(second ? text : '')?.[1] ?? '-'}`;
  const plain = ARROW_PLAIN.get(name);
  if (plain) return plain;
  throw invalid(`"${excerpt(text)}" is no Arrow type that Lancelet casts to. Give one such as 'Int64' or 'Time32(s)'.`);
}

/** For the types that SQL has no name for. */
export function arrowTypeName(type: Extract<LanceType, { kind: 'time' | 'duration' | 'timestamp' }>): string {
  const unit = LONG_UNITS[UNITS.indexOf(type.unit)];
  if (type.kind === 'timestamp') return `Timestamp(${unit}, ${type.zone ? `Some("${type.zone}")` : 'None'})`;
  return type.kind === 'time' ? `Time${type.bits}(${unit})` : `Duration(${unit})`;
}
