// Positions and lengths count code points, from 1.
import type { LanceField } from '../../arrow/field.ts';
import { invalid } from '../../errors.ts';
import { call, constant, type Expression } from '../expression/expression.ts';
import { escapeLike } from '../expression/like.ts';
import { Regex } from '../expression/regexp.ts';
import { type Cell, cellBytes, type Integer } from '../values/cell.ts';
import { BOOL, INT32, isBytes, listOf, STRING } from '../values/types.ts';
import { asCount, asText, likeTest, type SqlFunction } from './arguments.ts';

/** A longer constant is looked for in decoded text. */
const MAX_PATTERN = 200;

function lengthOf(text: string): number {
  let length = text.length;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) >> 10 === 0x37) length--;
  return length;
}

function slice(text: string, start: number, end?: number): string {
  return lengthOf(text) === text.length ? text.slice(start, end) : [...text].slice(start, end).join('');
}

/** Its first `texts` arguments are text, and the others whole numbers. */
function simple(type: LanceField, apply: (...cells: never[]) => Cell, texts = Number.POSITIVE_INFINITY) {
  return (...args: Expression[]) =>
    call(
      type,
      args.map((arg, i) => (i < texts ? asText(arg) : asCount(arg))),
      apply,
    );
}

function finding(before: string, after: string, apply: (text: string, part: string) => boolean) {
  return (text: Expression, part: Expression) => {
    const fixed = part.kind === 'constant' && part.type.type.kind === 'string' ? (part.value as string | null) : null;
    if (fixed === null || fixed.length > MAX_PATTERN) return simple(BOOL, apply)(text, part);
    return likeTest(asText(text), constant(STRING, before + escapeLike(fixed) + after), false);
  };
}

function trimming(fromStart: boolean, fromEnd: boolean) {
  return simple(STRING, (text: string, characters = ' ') => {
    const [all, trimmed] = [[...text], new Set<string>(characters)];
    const isKept = (character: string) => !trimmed.has(character);
    const start = all.findIndex(isKept);
    return start < 0
      ? ''
      : all.slice(fromStart ? start : 0, fromEnd ? all.findLastIndex(isKept) + 1 : undefined).join('');
  });
}

function matching(type: LanceField, apply: (regex: Regex, text: string) => Cell) {
  return (...args: Expression[]) => {
    let last: { key: string; regex: Regex } | undefined;
    const regexFor = (pattern: string, flags = '') => {
      if (last?.key !== `${flags}/${pattern}`) last = { key: `${flags}/${pattern}`, regex: new Regex(pattern, flags) };
      return last.regex;
    };
    const fixed = args.slice(1).map((arg) => (arg.kind === 'constant' ? arg.value : null));
    const known = fixed.every((cell) => typeof cell === 'string') ? regexFor(fixed[0], fixed[1]) : undefined;
    const each = (text: string, pattern: string, flags?: string) => apply(known ?? regexFor(pattern, flags), text);
    return simple(type, each)(...args);
  };
}

function substring(text: string, position: Integer, count?: Integer): string {
  if (count !== undefined && count < 0) throw invalid('substr got a negative length. Give 0 or more.');
  const start = Number(position) - 1;
  return slice(text, Math.max(0, start), count === undefined ? undefined : Math.max(0, start + Number(count)));
}

function splitPart(text: string, separator: string, position: Integer): string {
  if (position === 0) throw invalid('split_part counts from 1, or from -1 at the end. Give another position than 0.');
  return (separator ? text.split(separator) : [text]).at(position > 0 ? Number(position) - 1 : Number(position)) ?? '';
}

function byteLength(factor: number) {
  return (arg: Expression) => {
    if (isBytes(arg.type)) return call(INT32, [arg], (bytes: string) => factor * bytes.length);
    return simple(INT32, (text: string) => factor * cellBytes(STRING, text).length)(arg);
  };
}

const joinPresent = (separator: string | null, ...parts: Cell[]) =>
  separator === null ? null : parts.filter((part) => part !== null).join(separator);

export const TEXT_FUNCTIONS: SqlFunction[] = [
  { usage: 'lower(text)', bind: simple(STRING, (text: string) => text.toLowerCase()) },
  { usage: 'upper(text)', bind: simple(STRING, (text: string) => text.toUpperCase()) },
  { usage: 'length(text)', aliases: ['char_length', 'character_length'], bind: simple(INT32, lengthOf) },
  { usage: 'octet_length(text)', bind: byteLength(1) },
  { usage: 'bit_length(text)', bind: byteLength(8) },
  { usage: 'ascii(text)', bind: simple(INT32, (text: string) => text.codePointAt(0) ?? 0) },
  { usage: 'contains(text, part)', bind: finding('%', '%', (text, part) => text.includes(part)) },
  { usage: 'starts_with(text, prefix)', bind: finding('', '%', (text, part) => text.startsWith(part)) },
  { usage: 'ends_with(text, suffix)', bind: finding('%', '', (text, part) => text.endsWith(part)) },
  {
    usage: 'strpos(text, part)',
    aliases: ['instr'],
    bind: simple(INT32, (text: string, part: string) =>
      text.includes(part) ? lengthOf(text.slice(0, text.indexOf(part))) + 1 : 0,
    ),
  },
  { usage: 'substr(text, start, length?)', aliases: ['substring'], bind: simple(STRING, substring, 1) },
  { usage: 'left(text, count)', bind: simple(STRING, (text: string, n: Integer) => slice(text, 0, Number(n)), 1) },
  {
    usage: 'right(text, count)',
    bind: simple(STRING, (text: string, n: Integer) => (n === 0 ? '' : slice(text, -Number(n))), 1),
  },
  { usage: 'btrim(text, characters?)', aliases: ['trim'], bind: trimming(true, true) },
  { usage: 'ltrim(text, characters?)', bind: trimming(true, false) },
  { usage: 'rtrim(text, characters?)', bind: trimming(false, true) },
  {
    usage: 'replace(text, from, to)',
    bind: simple(STRING, (text: string, from: string, to: string) => (from ? text.split(from).join(to) : text)),
  },
  { usage: 'reverse(text)', bind: simple(STRING, (text: string) => [...text].reverse().join('')) },
  { usage: 'split_part(text, separator, position)', bind: simple(STRING, splitPart, 2) },
  {
    usage: 'concat(text, …)',
    bind: (...args) => call(STRING, [constant(STRING, ''), ...args.map(asText)], joinPresent, true),
  },
  { usage: 'concat_ws(separator, text, …)', bind: (...args) => call(STRING, args.map(asText), joinPresent, true) },
  { usage: 'regexp_like(text, pattern, flags?)', bind: matching(BOOL, (regex, text) => regex.test(text)) },
  { usage: 'regexp_match(text, pattern, flags?)', bind: matching(listOf(STRING), (regex, text) => regex.groups(text)) },
];
