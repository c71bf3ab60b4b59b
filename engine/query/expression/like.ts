// LIKE on UTF-8 bytes. Each piece between two % is placed once, as early as it fits, so nothing backtracks.
import { continuesCharacter, decodeText, encodeText } from '../../arrow/text/byte-text.ts';
import { invalid } from '../../errors.ts';

/** Searching for a piece may take its length in steps for each byte of text. */
const MAX_SEARCHED_BYTES = 1000;
/** Stands for `_` among the bytes of a piece. */
const ANY = -1;
const SAME_BYTES = new Uint8Array(256).map((_, byte) => byte);
const LOWER_BYTES = SAME_BYTES.map((byte) => (byte >= 65 && byte <= 90 ? byte + 32 : byte));

/** Unicode's simple case folding, which keeps one character one. */
function fold(text: string): string {
  return text.replace(/\p{Changes_When_Casemapped}/gu, (letter) => {
    const forms = letter === 'ı' ? [] : [letter.toUpperCase().toLowerCase(), letter.toLowerCase()];
    return forms.find((form) => form.length === letter.length) ?? letter;
  });
}

export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}

export class LikePattern {
  /** The text that every match starts with. */
  readonly prefix: string;
  private readonly pieces: number[][] = [[]];
  private readonly cases: Uint8Array;
  /** Whether a letter outside ASCII may fold to one of the pattern's: the Kelvin sign and the long s do. */
  private readonly needsFolding: boolean;

  constructor(pattern: string, ignoreCase: boolean) {
    const parts = [...(ignoreCase ? fold(pattern) : pattern).matchAll(/\\(.)|./gsu)];
    let prefix = '';
    let isInPrefix = !ignoreCase;
    for (const [part, escaped] of parts) {
      isInPrefix &&= part !== '%' && part !== '_';
      if (isInPrefix) prefix += escaped ?? part;
      if (part === '%') this.pieces.push([]);
      else this.pieces[this.pieces.length - 1].push(...(part === '_' ? [ANY] : encodeText(escaped ?? part)));
    }
    if (this.pieces.slice(1, -1).some((piece) => piece.length > MAX_SEARCHED_BYTES))
      throw invalid(`Lancelet searches for at most ${MAX_SEARCHED_BYTES} bytes of text in a row. Shorten the pattern.`);
    this.prefix = prefix;
    this.cases = ignoreCase ? LOWER_BYTES : SAME_BYTES;
    this.needsFolding = ignoreCase && /[ksKS\P{ASCII}]/u.test(pattern);
  }

  matches(bytes: Uint8Array, start: number, end: number): boolean {
    if (this.fits(bytes, start, end)) return true;
    if (!this.needsFolding) return false;
    let at = start;
    while (at < end && bytes[at] < 128) at++;
    if (at === end) return false;
    const folded = encodeText(fold(decodeText(bytes.subarray(start, end))));
    return this.fits(folded, 0, folded.length);
  }

  private fits(bytes: Uint8Array, start: number, end: number): boolean {
    const { pieces } = this;
    const last = pieces.length - 1;
    let at = this.pieceAt(pieces[0], bytes, start, end);
    if (last === 0) return at === end;
    for (let i = 1; i < last && at >= 0; i++) at = this.search(pieces[i], bytes, at, end);
    if (at < 0) return false;
    let from = end;
    for (let i = pieces[last].length - 1; i >= 0; i--) {
      from--;
      while (pieces[last][i] === ANY && from > at && continuesCharacter(bytes[from])) from--;
    }
    return from >= at && this.pieceAt(pieces[last], bytes, from, end) === end;
  }

  /** Where the piece ends if it starts at `start`, or -1. */
  private pieceAt(piece: number[], bytes: Uint8Array, start: number, end: number): number {
    let at = start;
    for (let i = 0; i < piece.length; i++) {
      if (at >= end || (piece[i] !== ANY && piece[i] !== this.cases[bytes[at]])) return -1;
      at++;
      while (piece[i] === ANY && at < end && continuesCharacter(bytes[at])) at++;
    }
    return at;
  }

  private search(piece: number[], bytes: Uint8Array, start: number, end: number): number {
    if (piece.length === 0) return start;
    const { cases } = this;
    const first = piece[0];
    const second = first === ANY || piece.length === 1 ? ANY : piece[1];
    for (let at = start, last = end - piece.length; at <= last; at++) {
      // Two bytes at a time, because a single one is found too often.
      if (second !== ANY)
        while (at < last && ((cases[bytes[at]] ^ first) | (cases[bytes[at + 1]] ^ second)) !== 0) at++;
      else if (first === ANY ? continuesCharacter(bytes[at]) : cases[bytes[at]] !== first) continue;
      const after = this.pieceAt(piece, bytes, at, end);
      if (after >= 0) return after;
    }
    return -1;
  }
}
