// What the filter box offers at the caret.

export interface Word {
  /** What is put into the text. */
  text: string;
  /** What is typed to find it. */
  name: string;
  hint: string;
  kind: 'column' | 'function' | 'keyword';
}

export interface Completions {
  start: number;
  end: number;
  words: Word[];
}

const MAX_WORDS = 8;
/** Strings, names and the rest, so that the last token tells what the caret is in. */
const TOKEN = /'[^']*'?|"[^"]*"?|(?:`[^`]*`?|[\p{L}\p{N}_.])+|\S/gu;
const BEFORE_A_VALUE = /^(and|or|not|in|between|like|ilike|[(,=<>!+\-*/%|[])$/i;

export function completionsAt(text: string, caret: number, vocabulary: Word[]): Completions {
  const tokens = [...text.slice(0, caret).matchAll(TOKEN)];
  const last = tokens.at(-1);
  const isAtToken = last !== undefined && last.index + last[0].length === caret;
  const typed = isAtToken && /^[`\p{L}_]/u.test(last[0]) ? last[0] : '';
  const previous = tokens.at(typed ? -2 : -1)?.[0];
  const start = caret - typed.length;
  const end = caret + (typed ? (/^[\p{L}\p{N}_]*/u.exec(text.slice(caret))?.[0].length ?? 0) : 0);
  if (!typed) {
    const beginsCondition = previous === undefined || (!isAtToken && /^(and|or)$/i.test(previous));
    return {
      start,
      end,
      words: beginsCondition ? vocabulary.filter(({ kind }) => kind === 'column').slice(0, MAX_WORDS) : [],
    };
  }
  const wantsValue = previous === undefined || BEFORE_A_VALUE.test(previous);
  const wanted = typed.replaceAll('`', '').toLowerCase();
  const fitting = vocabulary.filter(({ kind }) =>
    typed.includes('`') ? kind === 'column' : wantsValue || kind === 'keyword',
  );
  const place = ({ name }: Word) => name.toLowerCase().indexOf(wanted);
  const words = [
    ...fitting.filter((word) => place(word) === 0),
    ...fitting.filter((word) => word.kind === 'column' && place(word) > 0),
  ];
  return { start, end, words: words.filter((word) => word.text !== typed).slice(0, MAX_WORDS) };
}
