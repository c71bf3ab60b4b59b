// What a function is, and the checks of its arguments that several share.

import { invalid } from '../../errors.ts';
import { call, cast, type Expression, testing } from '../expression/expression.ts';
import { passes } from '../expression/kernels.ts';
import { LikePattern } from '../expression/like.ts';
import { BOOL, hasItems, INT64, isNumeric, STRING, typeText } from '../values/types.ts';

export interface SqlFunction {
  /** Its name and parameters: `?` marks one that may be left out, and `…` any more. */
  usage: string;
  aliases?: string[];
  bind(...args: Expression[]): Expression;
}

export function wrongType(arg: Expression, needed: string) {
  return invalid(`This needs ${needed}, but got ${typeText(arg.type)}. Check the arguments, or use CAST.`);
}

export function asText(arg: Expression): Expression {
  return cast(arg, STRING);
}

export function asCount(arg: Expression): Expression {
  if (arg.type.type.kind !== 'int' && arg.type.type.kind !== 'null') throw wrongType(arg, 'a whole number');
  return cast(arg, INT64);
}

export function asNumber(arg: Expression): Expression {
  if (arg.type.type.kind === 'null') return cast(arg, INT64);
  if (!isNumeric(arg.type)) throw wrongType(arg, 'a number');
  return arg;
}

export function asList(arg: Expression): Expression {
  if (!hasItems(arg.type)) throw wrongType(arg, 'a list');
  return arg;
}

export function fixedText(arg: Expression): string {
  if (arg.kind === 'constant' && arg.type.type.kind === 'string' && arg.value !== null) return arg.value as string;
  throw invalid("This needs fixed text in 'single quotes'.");
}

export function likeTest(arg: Expression, pattern: Expression, ignoreCase: boolean): Expression {
  const wrong = [arg, pattern].find(({ type }) => type.type.kind !== 'string' && type.type.kind !== 'null');
  if (wrong) throw wrongType(wrong, 'text');
  const testFor = (text: string) => ({ kind: 'like', pattern: new LikePattern(text, ignoreCase) }) as const;
  if (pattern.kind === 'constant' && pattern.value !== null) return testing(arg, testFor(pattern.value as string));
  return call(BOOL, [arg, pattern], (text: string, own: string) => passes(testFor(own), text));
}
