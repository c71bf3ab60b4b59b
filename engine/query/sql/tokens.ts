import { mistakeAt, type Span } from './mistake.ts';

export interface Token extends Span {
  kind: 'word' | 'name' | 'text' | 'number' | 'bytes' | 'symbol' | 'end';
  /** Without quotes. */
  text: string;
}

const SYMBOL = /::|\|\||<<|>>|<=|>=|<>|!=|==|!?~\*?|[-+*/%=<>()[\],.]/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const HEX = /0x([\da-fA-F]*)|[xX]'([\da-fA-F]*)'/y;
const WORD = /[\p{Alphabetic}_#@][\p{Alphabetic}\d_#@$]*/uy;
const BLANK = /\s+|--.*|\/\*[\s\S]*?\*\//y;

/** A quote inside is written twice. A backslash is an ordinary character. */
function quotedAt(source: string, start: number): Token {
  const quote = source[start];
  let close = source.indexOf(quote, start + 1);
  while (close >= 0 && source[close + 1] === quote) close = source.indexOf(quote, close + 2);
  if (close < 0) throw mistakeAt({ start, end: source.length }, `This quote is never closed. Add ${quote} at its end.`);
  const text = source.slice(start + 1, close).replaceAll(quote + quote, quote);
  return { kind: quote === '`' ? 'name' : 'text', text, start, end: close + 1 };
}

function tokenAt(source: string, start: number, previous?: Token): Token {
  if ('\'"`'.includes(source[start])) return quotedAt(source, start);
  const followsName = previous?.end === start && (previous.kind === 'word' || previous.kind === 'name');
  for (const [kind, pattern] of [
    ['bytes', HEX],
    ['number', NUMBER],
    ['word', WORD],
    ['symbol', SYMBOL],
  ] as const) {
    pattern.lastIndex = start;
    const match = kind === 'number' && followsName ? null : pattern.exec(source);
    if (match) return { kind, text: match[1] ?? match[2] ?? match[0], start, end: pattern.lastIndex };
  }
  const character = String.fromCodePoint(source.codePointAt(start) ?? 0);
  const cure = { '&': 'Write AND.', '|': 'Write OR.', '!': 'Write NOT.' }[character];
  throw mistakeAt(
    { start, end: start + character.length },
    `${character} has no meaning here. ${cure ?? "Put text in 'single quotes' and unusual column names in `backticks`."}`,
  );
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < source.length; ) {
    BLANK.lastIndex = at;
    if (BLANK.test(source)) {
      at = BLANK.lastIndex;
      continue;
    }
    const token = tokenAt(source, at, tokens.at(-1));
    tokens.push(token);
    at = token.end;
  }
  tokens.push({ kind: 'end', text: '', start: source.length, end: source.length });
  return tokens;
}
