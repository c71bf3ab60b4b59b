import { expect, test } from 'vitest';
import { elementHeight, scroll } from './scroll.ts';

const ROW = 28;
const billion = { content: 1e9 * ROW, viewport: 560 };
const start = { top: 0, scrollTop: 0, direction: 0 };
const run = (extent, ...actions) => actions.reduce((state, action) => scroll(state, action, extent), start);
const maxScrollTop = elementHeight(billion) - billion.viewport;

test('the element stays within what every browser can lay out', () => {
  expect(elementHeight(billion)).toBeLessThan(17_000_000);
  expect(elementHeight({ content: 5000, viewport: 560 })).toBe(5000);
});

test.each([0, 1, 3571, 123_456_789, 999_999_000])('from row %i, every step is exact', (row) => {
  let state = run(billion, { type: 'moveTo', top: row * ROW });
  for (let step = 1; step <= 500; step++) {
    state = scroll(state, { type: 'moveBy', pixels: ROW }, billion);
    expect(state.top).toBe((row + step) * ROW);
    expect(scroll(state, { type: 'scrolled', scrollTop: state.scrollTop }, billion)).toBe(state);
  }
});

test('the thumb reaches both ends and the middle', () => {
  const middle = { type: 'scrolled', scrollTop: maxScrollTop / 2 };
  expect(run(billion, middle).top).toBe((billion.content - billion.viewport) / 2);
  expect(run(billion, middle, { type: 'scrolled', scrollTop: 0 }).top).toBe(0);
  expect(run(billion, { type: 'scrolled', scrollTop: maxScrollTop - 0.4 }).top + 560).toBe(billion.content);
});

test.each([5000, 500_000_000, 999_995_000])('a finger moves the rows by as much as it moved, at row %i', (row) => {
  const before = run(billion, { type: 'moveTo', top: row * ROW });
  for (const pixels of [-300, 300]) {
    const after = scroll(before, { type: 'scrolled', scrollTop: before.scrollTop + pixels }, billion);
    expect(after.top - before.top).toBeCloseTo(pixels, 3);
    expect(after.direction).toBe(Math.sign(pixels));
  }
});

test('revealing moves as little as it can', () => {
  const reveal = (row) => ({ type: 'reveal', start: row * ROW, end: (row + 1) * ROW });
  expect(run(billion, reveal(19)).top).toBe(0);
  expect(run(billion, reveal(20)).top).toBe(ROW);
  expect(run(billion, reveal(1e9 - 1))).toMatchObject({ top: billion.content - 560, scrollTop: maxScrollTop });
  expect(run(billion, reveal(1e9 - 1), reveal(7)).top).toBe(7 * ROW);
});

test('a small table scrolls as the browser says, and one that fits does not scroll', () => {
  expect(run({ content: 1e6, viewport: 560 }, { type: 'scrolled', scrollTop: 654_321 }).top).toBe(654_321);
  expect(run({ content: 100, viewport: 560 }, { type: 'moveBy', pixels: 50 }).top).toBe(0);
});
