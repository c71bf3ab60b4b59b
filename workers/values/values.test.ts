import { expect, test } from 'vitest';
import { corrupt } from '../../engine/errors.ts';
import { detailOf } from './detail.ts';
import { loadCells } from './load-cells.ts';
import { previewCell } from './preview.ts';

const { signal } = new AbortController();
const field = (type, children = []) => ({ name: 'a', type, logicalType: '', metadata: {}, children });
const variable = (kind, values) => ({
  field: field({ kind }),
  data: { values, offsets: [0, values.length] },
  index: 0,
});

test('a preview of a huge value is small, and says that it is cut', async () => {
  const bytes = Buffer.alloc(20e6, 'x');
  expect((await previewCell(variable('string', bytes), signal)).text).toBe(`${'x'.repeat(256)}…`);
  expect((await previewCell(variable('binary', bytes), signal)).text).toBe(`0x${'78'.repeat(127)}…`);
});

test('control characters are visible in a preview', async () => {
  expect((await previewCell(variable('string', Buffer.from('a\0\t🐟\n')), signal)).text).toBe('a␀⇥🐟↵');
});

test('a sparkline leaves gaps for what is not a finite number', async () => {
  const values = new Uint8Array(Float32Array.of(-2, 0, 2, Number.NaN, 1 / 0, 1, 1, 1).buffer);
  const vector = field({ kind: 'fixedList', size: 8 }, [field({ kind: 'float', bits: 32 })]);
  const { points } = await previewCell({ field: vector, data: { children: [{ values }] }, index: 0 }, signal);
  expect([...points]).toEqual([0, 0.5, 1, Number.NaN, Number.NaN, 0.75, 0.75, 0.75]);
});

test('the pages of a long text join to the whole, with no character split', async () => {
  const whole = 'a🐟海'.repeat(3001).slice(1);
  const value = variable('string', Buffer.from(whole));
  const pages = await Promise.all([0, 1, 2].map((page) => detailOf(value, page, signal)));
  expect(pages[0].span.pageCount).toBe(3);
  expect(pages.map(({ text }) => text).join('')).toBe(whole);
});

test('only the damaged rows of a block show an error', async () => {
  async function read(_, [{ start, end }]) {
    if (end > 2) throw corrupt('a bad page', { file: 'b.lance' });
    return [{ length: end - start, values: Uint8Array.of(5, 6).subarray(start) }];
  }
  const snapshot = { fields: [field({ kind: 'int', bits: 8 })], read };
  const cells = await loadCells({ snapshot }, 'a', { start: 0, end: 4 }, signal);
  expect(cells.map((cell) => cell.error?.file ?? cell.text)).toEqual(['5', '6', 'b.lance', 'b.lance']);
});
