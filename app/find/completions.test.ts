import { expect, test } from 'vitest';
import { completionsAt } from './completions.ts';

const VOCABULARY = [
  { kind: 'column', name: 'depth', text: 'depth' },
  { kind: 'column', name: 'max depth', text: '`max depth`' },
  { kind: 'column', name: 'place.area', text: 'place.area' },
  { kind: 'function', name: 'abs', text: 'abs(' },
  { kind: 'keyword', name: 'AND', text: 'AND ' },
];

/** The caret is at `|`. Gives the text that each completion would leave. */
function completed(marked) {
  const text = marked.replace('|', '');
  const { start, end, words } = completionsAt(text, marked.indexOf('|'), VOCABULARY);
  return words.map((word) => text.slice(0, start) + word.text + text.slice(end));
}

test.each([
  ['DE|', ['depth', '`max depth`']],
  ['`max d| > 1', ['`max depth` > 1']],
  ['abs(pl|ax) > 1', ['abs(place.area) > 1']],
  ['place.|', ['place.area']],
  ['depth > 1 a|', ['depth > 1 AND ']],
  ['x OR |', ['x OR depth', 'x OR `max depth`', 'x OR place.area']],
  ["name = 'de|", []],
  ['depth > 1|', []],
])('%s', (marked, expected) => expect(completed(marked)).toEqual(expected));
