import type { LanceError } from '../../errors.ts';
import { excerpt, mistakeAt } from './mistake.ts';
import type { Token } from './tokens.ts';

/** A parser's place among the tokens. */
export class Cursor {
  at = 0;

  constructor(private readonly tokens: Token[]) {}

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.at + ahead, this.tokens.length - 1)];
  }

  /** A coming word in lower case, or a symbol; empty for anything else. */
  key(ahead = 0): string {
    const { kind, text } = this.peek(ahead);
    return kind === 'word' || kind === 'symbol' ? text.toLowerCase() : '';
  }

  next(): Token {
    const token = this.peek();
    this.at++;
    return token;
  }

  accept(key: string): boolean {
    if (this.key() !== key) return false;
    this.at++;
    return true;
  }

  expect(key: string): void {
    if (!this.accept(key)) throw this.expected(key.toUpperCase());
  }

  expected(what: string): LanceError {
    const token = this.peek();
    const found = token.kind === 'end' ? 'at the end' : `in place of ${excerpt(token.text)}`;
    return mistakeAt(token, `Expected ${what} ${found}.`);
  }

  get previousEnd(): number {
    return this.peek(-1).end;
  }
}
