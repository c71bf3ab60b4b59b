import { expect, test } from 'vitest';
import { range } from '../../../e2e/support/numbered-rows.ts';
import { seededRandom } from '../../../e2e/support/seeded-random.ts';
import { RowIdSequence } from '../../../proto/generated/row-ids.js';
import { decodeRowIds, selectNumbers } from '../lineage/sequence.ts';
import { encodeRowIds } from './row-lineage.ts';

const kindsOf = (ids) => RowIdSequence.decode(encodeRowIds(Float64Array.from(ids))).segments.map(({ kind }) => kind);

test('row ids take the smallest form', () => {
  const ids = range(0, 5000);
  expect(kindsOf(ids)).toEqual(['range']);
  expect(kindsOf(ids.toSpliced(70, 2))).toEqual(['rangeWithHoles']);
  expect(kindsOf(ids.filter((id) => id % 3 > 0))).toEqual(['rangeWithBitmap']);
  expect(kindsOf(ids.filter((id) => id % 50 === 0))).toEqual(['sortedArray']);
  expect(kindsOf([9009, 9003, 9007, 9001, ...ids, ...range(1e6, 1e6 + 20)])).toEqual(['array', 'range', 'range']);
});

test.each(range(0, 30))('random row ids come back as they were: seed %i', (seed) => {
  const random = seededRandom(seed);
  const ids = range(0, 12).flatMap(() => {
    const [first, share] = [Math.floor(2 ** (random() * 40)), random() ** 2 + 0.01];
    return range(first, first + Math.ceil(random() ** 3 * 900)).filter((id) => id === first || random() < share * 1.5);
  });
  const sequence = decodeRowIds(encodeRowIds(Float64Array.from(ids)), ids.length);
  expect([...selectNumbers(sequence, [{ start: 0, end: ids.length }])]).toEqual(ids);
});
