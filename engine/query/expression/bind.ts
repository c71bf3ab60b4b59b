// From text to a typed expression.
import type { LanceField } from '../../arrow/field.ts';
import { invalid } from '../../errors.ts';
import { asText, likeTest } from '../functions/arguments.ts';
import { callFunction } from '../functions/index.ts';
import { mistakeAt, pointingAt } from '../sql/mistake.ts';
import { parse } from '../sql/parse.ts';
import type { Syntax } from '../sql/syntax.ts';
import { tokenize } from '../sql/tokens.ts';
import { parseMoment } from '../values/calendar.ts';
import type { Cell } from '../values/cell.ts';
import { BOOL, NULL, STRING, typeNamed, typeText, valueType } from '../values/types.ts';
import { arithmetic, negative } from './arithmetic.ts';
import { among, compare, isDistinct } from './comparison.ts';
import { type Column, call, cast, constant, type Expression, isNull, junction, not } from './expression.ts';
import { adapt, bytesLiteral, isLiteral, numberLiteral } from './literals.ts';
import { ColumnFinder, memberIndex } from './names.ts';
import { loadRegExps } from './regexp.ts';

const MAX_LENGTH = 2 ** 20;

const reading = (column: Column): Expression => ({ kind: 'column', column, type: valueType(column.field) });

class Binder {
  constructor(private readonly columns: ColumnFinder) {}

  /** `isOuter` holds as long as only logic lies above. Only there do literals adapt to columns. */
  bind(syntax: Syntax, isOuter = false): Expression {
    return pointingAt(syntax, () => this.build(syntax, isOuter));
  }

  condition(syntax: Syntax, isOuter: boolean): Expression {
    const bound = this.bind(syntax, isOuter);
    if (syntax.kind === 'call' && syntax.name === 'regexp_match') return not(isNull(bound));
    if (bound.kind === 'column' && bound.type.type.kind === 'bool') return compare('=', bound, constant(BOOL, true));
    if (bound.type.type.kind === 'bool' || bound.type.type.kind === 'null') return cast(bound, BOOL);
    const cure = syntax.kind === 'text' ? 'Put a column name in `backticks`.' : 'Compare it with something.';
    throw mistakeAt(syntax, `This gives ${typeText(bound.type)} where true or false is needed. ${cure}`);
  }

  /** What stands beside `other`. */
  private beside(other: Expression, syntax: Syntax, isOuter: boolean): Expression {
    if (!isOuter || other.kind !== 'column' || !isLiteral(syntax)) return this.bind(syntax);
    if (syntax.kind !== 'arithmetic') return adapt(syntax, this.bind(syntax), other.type);
    const { operator, left, right } = syntax;
    return pointingAt(syntax, () =>
      arithmetic(operator, this.beside(other, left, true), this.beside(other, right, true)),
    );
  }

  private sides({ left, right }: { left: Syntax; right: Syntax }, isOuter: boolean): [Expression, Expression] {
    if (isLiteral(left) && left.kind !== 'arithmetic') {
      const second = this.bind(right);
      return [this.beside(second, left, isOuter), second];
    }
    const first = this.bind(left);
    return [first, this.beside(first, right, isOuter)];
  }

  private member(syntax: Syntax & { kind: 'member' }): Expression {
    const struct = this.bind(syntax.of);
    const index = memberIndex(syntax, struct.type);
    if (struct.kind === 'column') return reading(this.columns.at([...struct.column.path, syntax.name]));
    return call(valueType(struct.type.children[index]), [struct], (members: Cell[]) => members[index]);
  }

  private cast(syntax: Syntax & { kind: 'cast' }): Expression {
    const result = cast(this.bind(syntax.arg), typeNamed(syntax.type), syntax.lenient);
    const isInstant = syntax.arg.kind === 'text' && parseMoment(syntax.arg.text)?.zone !== undefined;
    return result.kind === 'constant' ? { ...result, isInstant, text: undefined } : result;
  }

  private build(syntax: Syntax, isOuter: boolean): Expression {
    switch (syntax.kind) {
      case 'number':
        return numberLiteral(syntax.text);
      case 'text':
        return constant(STRING, syntax.text);
      case 'bytes':
        return bytesLiteral(syntax.text);
      case 'boolean':
        return constant(BOOL, syntax.value);
      case 'null':
        return constant(NULL, null);
      case 'name':
        return reading(this.columns.top(syntax));
      case 'member':
        return this.member(syntax);
      case 'and':
      case 'or':
        return junction(
          syntax.kind,
          syntax.args.map((arg) => this.condition(arg, isOuter)),
        );
      case 'not':
        return not(this.condition(syntax.arg, isOuter));
      case 'is':
        return call(BOOL, [this.condition(syntax.arg, isOuter)], (cell: Cell) => cell === syntax.value, true);
      case 'isNull':
        return isNull(this.bind(syntax.arg));
      case 'negative':
        return negative(this.bind(syntax.arg));
      case 'compare':
        return compare(syntax.operator, ...this.sides(syntax, isOuter));
      case 'arithmetic':
        return arithmetic(syntax.operator, ...this.sides(syntax, isOuter));
      case 'distinct':
        return isDistinct(...this.sides(syntax, isOuter));
      case 'join':
        return call(STRING, this.sides(syntax, false).map(asText), (a: string, b: string) => a + b);
      case 'in': {
        const arg = this.bind(syntax.arg);
        return among(
          arg,
          syntax.items.map((item) => this.beside(arg, item, isOuter)),
        );
      }
      case 'between': {
        const arg = this.bind(syntax.arg);
        const [low, high] = [syntax.low, syntax.high].map((bound) => this.beside(arg, bound, isOuter));
        return junction('and', [compare('>=', arg, low), compare('<=', arg, high)]);
      }
      case 'like':
        return likeTest(this.bind(syntax.arg), this.bind(syntax.pattern), syntax.ignoreCase);
      case 'cast':
        return this.cast(syntax);
      case 'call':
        return callFunction(
          syntax,
          syntax.args.map((arg) => this.bind(arg)),
        );
    }
  }
}

export async function bindText(
  fields: readonly LanceField[],
  text: string,
  as: 'condition' | 'value',
): Promise<Expression> {
  if (typeof text !== 'string') throw invalid('Give the expression as SQL text, such as "price > 10".');
  if (text.length > MAX_LENGTH)
    throw mistakeAt({ start: MAX_LENGTH, end: text.length }, `This is over ${MAX_LENGTH} characters long. Shorten it.`);
  const tokens = tokenize(text);
  const syntax = parse(tokens);
  if (tokens.some((token) => token.kind !== 'text' && /~|^regexp_/i.test(token.text))) await loadRegExps();
  const binder = new Binder(new ColumnFinder(fields));
  return as === 'condition' ? binder.condition(syntax, true) : binder.bind(syntax, true);
}
