import { expect, test } from 'vitest';
import { joinNames, paramsShowing, shownNames, splitNames } from './column-params.ts';

const awkward = ['a,b', '', 'back\\', '\\0', 'line\nbreak', ' x '];

test('any name survives the address', () => {
  expect(splitNames(joinNames(awkward))).toEqual(awkward);
});

test('every choice of columns survives the address', () => {
  for (let choice = 0; choice < 2 ** awkward.length; choice++) {
    const inOrder = awkward.filter((_, at) => (choice >> at) & 1);
    for (const shown of [inOrder, inOrder.toReversed()]) {
      const { columns, hide } = paramsShowing(awkward, shown);
      expect(shownNames(awkward, columns, hide)).toEqual(shown);
    }
  }
});

test('the address stays short for a wide table', () => {
  const all = Array.from({ length: 2000 }, (_, at) => `c${at}`);
  expect(paramsShowing(all, all.slice(1))).toEqual({ hide: 'c0' });
  expect(paramsShowing(all, ['c7'])).toEqual({ columns: 'c7' });
  expect(JSON.stringify(paramsShowing(all, [])).length).toBeLessThan(40);
});

test('names that the table lacks are passed over', () => {
  expect(shownNames(['a', 'b'], 'b,gone,b')).toEqual(['b']);
  expect(shownNames(['a', 'b'], 'gone')).toEqual(['a', 'b']);
});
