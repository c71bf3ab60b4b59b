// Precedence climbing over the dialect that Lance gives DataFusion.
import { Cursor } from './cursor.ts';
import { mistakeAt } from './mistake.ts';
import { type Arithmetic, type Comparison, RESERVED, type Syntax, type SyntaxBody } from './syntax.ts';
import type { Token } from './tokens.ts';
import { isTypeName, parseTypeName } from './type-names.ts';

/** Everything that walks the tree recurses. Chains of AND and OR are flat, and do not count. */
const MAX_DEPTH = 200;
const NOT = 3;
const SIGN = 10;
const LEVELS = ['or', 'and', '', 'is', 'like ilike', '= == != <> < <= > >= in between ~ ~* !~ !~*', '<< >>', '', '+ -'];
const PRECEDENCE = new Map(
  [...LEVELS, '* / % ||', ':: [ .'].flatMap((keys, i) => keys.split(' ').map((key) => [key, key ? i + 1 : 0] as const)),
);
const COMPARISONS = new Map(Object.entries({ '==': '=', '<>': '!=' }));

class Parser extends Cursor {
  private depth = 0;

  /** Takes operators that bind tighter than `above`. */
  expression(above = 0): Syntax {
    const { depth } = this;
    const { start } = this.peek();
    this.deepen();
    let left = this.operand();
    for (;;) {
      const isNegated = this.key() === 'not' && ['in', 'between', 'like', 'ilike'].includes(this.key(1));
      const precedence = PRECEDENCE.get(this.key(Number(isNegated))) ?? 0;
      if (precedence <= above) break;
      this.deepen();
      if (isNegated) this.next();
      left = this.node(start, this.operation(left, precedence));
      if (isNegated) left = this.node(start, { kind: 'not', arg: left });
    }
    this.depth = depth;
    return left;
  }

  private deepen(): void {
    if (++this.depth > MAX_DEPTH) throw mistakeAt(this.peek(), `This nests over ${MAX_DEPTH} deep. Simplify it.`);
  }

  private node(start: number, body: SyntaxBody): Syntax {
    return { ...body, start, end: this.previousEnd };
  }

  private negatedIf(isNegated: boolean, start: number, body: SyntaxBody): SyntaxBody {
    return isNegated ? { kind: 'not', arg: this.node(start, body) } : body;
  }

  private operation(left: Syntax, precedence: number): SyntaxBody {
    const key = this.next().text.toLowerCase();
    switch (key) {
      case 'and':
      case 'or': {
        const args = [left];
        do args.push(this.expression(precedence));
        while (this.accept(key));
        return { kind: key, args };
      }
      case 'is':
        return this.negatedIf(this.accept('not'), left.start, this.afterIs(left, precedence));
      case 'in':
        this.expect('(');
        if (this.key() === ')') throw this.expected('a value');
        return { kind: 'in', arg: left, items: this.list(')') };
      case 'between': {
        const low = this.expression(precedence);
        this.expect('and');
        return { kind: 'between', arg: left, low, high: this.expression(precedence) };
      }
      case 'like':
      case 'ilike': {
        const pattern = this.expression(precedence);
        if (this.accept('escape') && this.next().text !== '\\')
          throw mistakeAt(this.peek(-1), 'Lance escapes with the backslash only. Write \\% and \\_ in the pattern.');
        return { kind: 'like', arg: left, pattern, ignoreCase: key === 'ilike' };
      }
      case '::':
        return { kind: 'cast', arg: left, type: parseTypeName(this), lenient: false };
      case '.':
        if (!['word', 'name'].includes(this.peek().kind)) throw this.expected('the name of a member');
        return { kind: 'member', of: left, name: this.next().text };
      case '[': {
        const index = this.expression();
        this.expect(']');
        if (index.kind === 'text') return { kind: 'member', of: left, name: index.text };
        return { kind: 'call', name: 'array_element', args: [left, index] };
      }
      default:
        return this.binary(key, left, this.expression(precedence));
    }
  }

  private binary(key: string, left: Syntax, right: Syntax): SyntaxBody {
    if (key === '||') return { kind: 'join', left, right };
    if (key.includes('~')) {
      const flags = key.endsWith('*') ? [this.node(right.start, { kind: 'text', text: 'i' })] : [];
      const args = [left, right, ...flags];
      return this.negatedIf(key[0] === '!', left.start, { kind: 'call', name: 'regexp_like', args });
    }
    if (PRECEDENCE.get(key) !== PRECEDENCE.get('='))
      return { kind: 'arithmetic', operator: key as Arithmetic, left, right };
    return { kind: 'compare', operator: (COMPARISONS.get(key) ?? key) as Comparison, left, right };
  }

  private afterIs(arg: Syntax, precedence: number): SyntaxBody {
    if (this.accept('null')) return { kind: 'isNull', arg };
    if (this.accept('true')) return { kind: 'is', arg, value: true };
    if (this.accept('false')) return { kind: 'is', arg, value: false };
    if (!this.accept('distinct')) throw this.expected('NULL, TRUE, FALSE or DISTINCT FROM');
    this.expect('from');
    const right = this.expression(precedence);
    // Lance would take all that follows for the right side.
    if (['and', 'or'].includes(this.key()))
      throw mistakeAt({ start: arg.start, end: right.end }, 'Put brackets around IS DISTINCT FROM and its two sides.');
    return { kind: 'distinct', left: arg, right };
  }

  private list(close: string): Syntax[] {
    const items: Syntax[] = [];
    if (this.accept(close)) return items;
    do items.push(this.expression());
    while (this.accept(','));
    if (!this.accept(close)) throw this.expected(`a comma or ${close}`);
    return items;
  }

  private operand(): Syntax {
    const { kind, text, start } = this.peek();
    if (this.accept('(')) {
      const inner = this.expression();
      this.expect(')');
      return this.node(start, inner);
    }
    if (kind === 'word' || kind === 'symbol' || kind === 'end') return this.node(start, this.keyedOperand());
    this.next();
    return this.node(start, kind === 'name' ? { kind, name: text, quoted: true } : { kind, text });
  }

  private keyedOperand(): SyntaxBody {
    const key = this.key();
    if (this.accept('not')) return { kind: 'not', arg: this.expression(NOT) };
    if (this.accept('null')) return { kind: 'null' };
    if (this.accept('true') || this.accept('false')) return { kind: 'boolean', value: key === 'true' };
    if (key === 'array' && this.key(1) === '[') this.next();
    if (this.accept('[')) return { kind: 'call', name: 'make_array', args: this.list(']') };
    if (this.accept('-')) {
      const arg = this.expression(SIGN);
      const isLiteral = arg.kind === 'number' && arg.text[0] !== '-';
      return isLiteral ? { kind: 'number', text: `-${arg.text}` } : { kind: 'negative', arg };
    }
    if (key === 'case' || key === 'interval')
      throw mistakeAt(this.peek(), `Lance has no ${key.toUpperCase()}. If it is a column, put it in \`backticks\`.`);
    if (this.peek().kind !== 'word' || RESERVED.has(key)) throw this.expected('a column or a value');
    if (isTypeName(key) && (this.peek(1).kind === 'text' || ['(', 'unsigned'].includes(this.key(1)))) {
      const type = parseTypeName(this);
      if (this.peek().kind !== 'text') throw this.expected("a value in 'single quotes'");
      return { kind: 'cast', arg: this.operand(), type, lenient: false };
    }
    const { text } = this.next();
    return this.accept('(') ? this.call(key) : { kind: 'name', name: text, quoted: false };
  }

  private call(name: string): SyntaxBody {
    if (!['cast', 'try_cast', 'safe_cast'].includes(name)) return { kind: 'call', name, args: this.list(')') };
    const arg = this.expression();
    this.expect('as');
    const type = parseTypeName(this);
    this.expect(')');
    return { kind: 'cast', arg, type, lenient: name !== 'cast' };
  }
}

export function parse(tokens: Token[]): Syntax {
  const parser = new Parser(tokens);
  const syntax = parser.expression();
  if (parser.peek().kind !== 'end') throw parser.expected('an operator such as =, AND or OR');
  return syntax;
}
