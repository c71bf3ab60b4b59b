import type { Span } from './mistake.ts';

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '<<' | '>>';

/** An expression as it was written. The negated forms, such as NOT IN, are a `not` around the plain one. */
export type Syntax = Span & SyntaxBody;

export type SyntaxBody =
  | { kind: 'number' | 'text' | 'bytes'; text: string }
  | { kind: 'boolean'; value: boolean }
  | { kind: 'null' }
  | { kind: 'name'; name: string; quoted: boolean }
  | { kind: 'member'; of: Syntax; name: string }
  | { kind: 'and' | 'or'; args: Syntax[] }
  | { kind: 'not' | 'negative' | 'isNull'; arg: Syntax }
  | { kind: 'is'; arg: Syntax; value: boolean }
  | { kind: 'compare'; operator: Comparison; left: Syntax; right: Syntax }
  | { kind: 'arithmetic'; operator: Arithmetic; left: Syntax; right: Syntax }
  | { kind: 'distinct' | 'join'; left: Syntax; right: Syntax }
  | { kind: 'in'; arg: Syntax; items: Syntax[] }
  | { kind: 'between'; arg: Syntax; low: Syntax; high: Syntax }
  | { kind: 'like'; arg: Syntax; pattern: Syntax; ignoreCase: boolean }
  /** `type` is Lance's spelling of it. A lenient cast gives null where the other fails. */
  | { kind: 'cast'; arg: Syntax; type: string; lenient: boolean }
  | { kind: 'call'; name: string; args: Syntax[] };

/** Words that are no column name unless they stand in backticks. */
export const RESERVED = new Set(
  'and or not is null in between like ilike true false as case from select where interval'.split(' '),
);
