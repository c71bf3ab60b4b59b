// SQL text for the viewer's menus. Lance reads all of it as Lancelet does.
import type { LanceField, LanceType } from '../../arrow/field.ts';
import { hexText } from '../../arrow/text/byte-text.ts';
import { decimalText, floatText } from '../../arrow/text/number-text.ts';
import { dateText, timestampText } from '../../arrow/text/time-text.ts';
import type { Value } from '../../arrow/text/value.ts';
import { TICKS_PER_SECOND } from '../../arrow/time-units.ts';
import { bytesOfRows } from '../../arrow/view-rows.ts';
import { isBlob, isJsonText } from '../../file/read-types.ts';
import { escapeLike } from '../expression/like.ts';
import { cellReader } from '../values/arrays.ts';
import { type Cell, cellBytes, type Integer } from '../values/cell.ts';
import { hasItems, isScalar, valueType } from '../values/types.ts';
import { RESERVED } from './syntax.ts';
import { arrowTypeName } from './type-names.ts';

const MAX_VALUE_BYTES = 4096;
/** Lance's parser gives these a meaning of their own. */
const ALSO_RESERVED =
  /^(current_\w+|localtime\w*|(session_)?user|array|struct|map|exists|all|any|some|top|distinct|on|end|prior|lambda)$/;

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function columnSql(path: readonly string[]): string {
  const isPlain = (name: string) => /^[a-z_][a-z\d_]*$/.test(name) && !RESERVED.has(name) && !ALSO_RESERVED.test(name);
  return path
    .map((name) => (isPlain(name.toLowerCase()) && /^\w+$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``))
    .join('.');
}

function timeSql(type: LanceType, ticks: bigint): string {
  const counted = (name: string) =>
    `arrow_cast(${'bits' in type && type.bits === 32 ? `CAST(${ticks} AS int)` : ticks}, ${quoteText(name)})`;
  if (type.kind === 'time' || type.kind === 'duration') return counted(arrowTypeName(type));
  if (type.kind === 'timestamp') {
    // Lance reads such text as 64 bits of nanoseconds.
    const year = 1970 + Number(ticks / TICKS_PER_SECOND[type.unit]) / 31_556_952;
    if (year < 1678 || year > 2262) return counted(arrowTypeName(type));
    const text = timestampText(ticks, type.unit, type.zone);
    const hasOddOffset = /[+-]\d\d:\d\d:\d\d$/.test(text);
    return `timestamp${type.unit === 'ns' ? '(9)' : ''} '${hasOddOffset ? timestampText(ticks, type.unit, 'UTC') : text}'`;
  }
  const isInDays = 'bits' in type && type.bits === 32;
  const text = isInDays ? dateText(Number(ticks)) : timestampText(ticks, 'ms').replace(' 00:00:00', '');
  return /^\d{4}-\d\d-\d\d$/.test(text) ? `date '${text}'` : counted(isInDays ? 'Date32' : 'Date64');
}

function cellSql(field: LanceField, cell: Cell): string {
  const { type } = valueType(field);
  if (cell === null) return 'NULL';
  if (Array.isArray(cell)) return `[${cell.map((item) => cellSql(field.children[0], item)).join(', ')}]`;
  switch (type.kind) {
    case 'string':
      return quoteText(cell as string);
    case 'binary':
    case 'fixedBinary':
      return `X'${hexText(cellBytes(valueType(field), cell as string))}'`;
    case 'bool':
    case 'int':
      return String(cell);
    case 'float': {
      if (!Number.isFinite(cell)) return `CAST('${cell}' AS ${type.bits === 64 ? 'double' : 'float'})`;
      const text = floatText(cell as number, `float${type.bits}`);
      return /^-?\d+$/.test(text) ? `${text}.0` : text;
    }
    case 'decimal': {
      const text = quoteText(decimalText(BigInt(cell as Integer), type.scale));
      if (type.bits <= 128 && type.scale >= 0) return `decimal(${type.precision}, ${type.scale}) ${text}`;
      return `arrow_cast(${text}, 'Decimal256(${Math.min(76, type.precision - Math.min(0, type.scale))}, ${Math.max(0, type.scale)})')`;
    }
    default:
      return timeSql(type, BigInt(cell as Integer));
  }
}

/** Undefined for a value that is too long, or of a type that has no literals. */
function literalSql({ field, data, index }: Value): string | undefined {
  const isPlainList = hasItems(field) && ['int', 'float', 'string', 'bool'].includes(field.children[0].type.kind);
  if (!(isScalar(field) || isPlainList) || bytesOfRows(field, data, index, index + 1) > MAX_VALUE_BYTES)
    return undefined;
  const cell = cellReader(field, data)(index);
  const isOdd = (item: Cell) => item === null || (typeof item === 'number' && !Number.isFinite(item));
  return Array.isArray(cell) && cell.some(isOdd) ? undefined : cellSql(field, cell);
}

export function equalsSql(path: readonly string[], value: Value | null): string | undefined {
  if (value === null) return `${columnSql(path)} IS NULL`;
  const literal = literalSql(value);
  return literal && `${columnSql(path)} = ${literal}`;
}

export interface Bounds {
  /** In the stored unit: days, ticks, or a decimal without its point. */
  low?: Integer | string;
  high?: Integer | string;
  includeHigh?: boolean;
}

export function rangeSql(path: readonly string[], field: LanceField, { low, high, includeHigh }: Bounds): string {
  const column = columnSql(path);
  const bound = (value: Integer | string, round: (value: number) => number) => {
    const isRounded = typeof value === 'number' && valueType(field).type.kind !== 'float';
    return cellSql(field, isRounded ? BigInt(round(value)) : value);
  };
  const parts = [
    low !== undefined && `${column} >= ${bound(low, Math.ceil)}`,
    high !== undefined && `${column} ${includeHigh ? `<= ${bound(high, Math.floor)}` : `< ${bound(high, Math.ceil)}`}`,
  ];
  return parts.filter(Boolean).join(' AND ') || `${column} IS NOT NULL`;
}

function textsIn(fields: readonly LanceField[], parent: string[]): string[] {
  const isText = (field: LanceField) => valueType(field).type.kind === 'string' && !isJsonText(field);
  return fields.flatMap((field) => {
    const path = [...parent, field.name];
    // A blob reads as a struct, whose members the table does not have.
    if (field.type.kind === 'struct') return isBlob(field) ? [] : textsIn(field.children, path);
    if (hasItems(field)) return isText(field.children[0]) ? [`array_to_string(${columnSql(path)}, ' ')`] : [];
    return isText(field) ? [columnSql(path)] : [];
  });
}

/** Looks for the text, in either case, in all columns of text; undefined if there are none. */
export function searchSql(fields: readonly LanceField[], text: string): string | undefined {
  const pattern = quoteText(`%${escapeLike(text)}%`);
  const tests = textsIn(fields, []).map((column) => `${column} ILIKE ${pattern}`);
  return tests.join(' OR ') || undefined;
}

export function andSql(...parts: (string | undefined)[]): string {
  const present = parts.flatMap((part) => part?.trim() || []);
  if (present.length < 2) return present[0] ?? '';
  // A comment would swallow the rest of its line.
  const closed = present.map((part) => (part.includes('--') ? `${part}\n` : part));
  return closed.map((part) => (/\b(or|distinct)\b/i.test(part) ? `(${part})` : part)).join(' AND ');
}
