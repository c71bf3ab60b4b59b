// JSON.parse, with numbers kept as text where a double would change them.
import { type Cell, NUMBER_KEY } from './cell.ts';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
/** NaN and Infinity are not JSON, but Python writes them. */
const NUMBER = String.raw`-?(?:\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|Infinity)|NaN`;
/** Editors and people leave comments, and commas before a closing bracket. */
const TOKEN = new RegExp(String.raw`${STRING}|${NUMBER}|//.*|,(?=\s*[\]}])`, 'g');
/** A whole number that a double may round, more digits than any double has, or an exponent that may overflow. */
const LONG_NUMBER = /[:,[\s-]\d{16}|\d\.\d{21}|\d[eE]\+?\d{3}[\s,\]}]/;

function wrapNumber(token: string): string {
  if (token[0] === '"') return token;
  return token[0] === '/' || token === ',' ? '' : `{"${NUMBER_KEY}":"${token}"}`;
}

/** With `keepDigits` every number keeps its spelling, which is several times slower. Throws a SyntaxError. */
export function parseJson(text: string, keepDigits: boolean): Cell {
  let failure: unknown;
  try {
    if (!keepDigits && !LONG_NUMBER.test(text)) return JSON.parse(text);
  } catch (error) {
    failure = error;
  }
  try {
    return JSON.parse(text.replace(TOKEN, wrapNumber));
  } catch {
    // Only the error over the original text has positions that mean something.
    if (failure) throw failure;
    return JSON.parse(text);
  }
}
