// Regular expressions run on RE2, in time linear in the text. Its syntax is that of Lance's, but for Unicode classes.
import type { RE2JS } from 're2js';
import { invalid } from '../../errors.ts';

/** Each instruction may take a step for each character of text. */
const MAX_INSTRUCTIONS = 2000;
const MAX_LENGTH = 4000;
const CLASSES = new Map([
  ['d', '\\p{Nd}'],
  ['w', '\\p{L}\\p{M}\\p{Nd}\\p{Nl}\\p{Pc}\\x{200c}\\x{200d}\\x{24b6}-\\x{24e9}'],
  ['s', '\\t-\\r\\x{85}\\p{Z}'],
]);
const OTHER_WORD_CHARACTERS = /(?!\p{ASCII})[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}]/gu;

let engine: typeof RE2JS | undefined;

export async function loadRegExps(): Promise<void> {
  engine ??= (await import('re2js')).RE2JS;
}

function translate(pattern: string): string {
  let isInSet = false;
  return pattern.replace(/\\u\{?[\da-fA-F]{4}\}?|\\.|\[:\^?[a-z]+:\]|\[\^?\]?|\]|&&|--|~~/gs, (part) => {
    const members = CLASSES.get(part[1]?.toLowerCase());
    const isNegated = part[1] < 'a';
    if (part.startsWith('\\u')) return `\\x{${part.replace(/[\\u{}]/g, '')}}`;
    if (part[0] === '\\' && members && !(isInSet && isNegated))
      return isInSet ? members : `[${isNegated ? '^' : ''}${members}]`;
    const opens = /^\[(?!:)/.test(part);
    if (/^\\[<>Q]/.test(part) || (isInSet && (opens || /^(\\[DWS]|&&|--|~~)/.test(part))))
      throw invalid(`Lancelet's regular expressions lack ${part}${isInSet ? ' inside [ ]' : ''}. Do without it.`);
    if (opens || part === ']') isInSet = opens;
    return part;
  });
}

export class Regex {
  private readonly compiled: RE2JS;
  private readonly hasBoundaries: boolean;

  constructor(
    private readonly pattern: string,
    flags = '',
  ) {
    if (!/^[imsU]*$/.test(flags)) throw invalid('Give flags from i, m, s and U.');
    const tooLarge = () => invalid('This regular expression is too large. Shorten it, or lower its repeat counts.');
    if (pattern.length > MAX_LENGTH) throw tooLarge();
    const translated = translate(pattern);
    try {
      this.compiled = (engine as typeof RE2JS).compile(flags ? `(?${flags})${translated}` : translated);
    } catch (error) {
      const problem = (error as Error).message.replace(/^error parsing regexp: /, '').slice(0, 100);
      throw invalid(`This is no regular expression: ${problem}. Look-around and back references are not supported.`);
    }
    if (this.compiled.programSize() > MAX_INSTRUCTIONS) throw tooLarge();
    this.hasBoundaries = /\\b/i.test(pattern.replaceAll('\\\\', ''));
  }

  test(text: string): boolean {
    return this.compiled.test(this.subject(text));
  }

  /** The groups that took part in the first match, or that match itself if the pattern has none. */
  groups(text: string): string[] | null {
    const matcher = this.compiled.matcher(this.subject(text));
    if (!matcher.find()) return null;
    const count = matcher.groupCount();
    const groups = count === 0 ? [0] : Array.from({ length: count }, (_, i) => i + 1);
    return groups.filter((i) => matcher.start(i) >= 0).map((i) => text.slice(matcher.start(i), matcher.end(i)));
  }

  /** RE2 finds the edges of ASCII words only. A pattern that cannot tell other letters from `_` sees them as that. */
  private subject(text: string): string {
    if (!this.hasBoundaries) return text;
    const plain = text.replace(OTHER_WORD_CHARACTERS, '_');
    const isFaithful = plain.length === text.length && !/[_[\P{ASCII}]|\\[pPxudD]/u.test(this.pattern);
    if (plain === text || isFaithful) return plain;
    throw invalid('Lancelet cannot place \\b in this pattern on text outside ASCII. Write (^|\\W) or (\\W|$) instead.');
  }
}
