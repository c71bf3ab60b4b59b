import { Float32, Float64, Int64, Table, Utf8, vectorFromArray } from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { fixturePath } from '../../../e2e/support/fixtures.ts';
import { seededRandom } from '../../../e2e/support/seeded-random.ts';
import { openDataset, writeDataset } from '../../index.ts';
import { MemoryStore } from '../../io/memory-store.ts';
import { compileFilter } from '../filter.ts';
import { countMatches } from '../matches.ts';
import { sampleColumn, summarizeColumn } from './summarize.ts';

async function snapshotOf(values, type, options = {}) {
  return (await writeDataset(new MemoryStore(), new Table({ x: vectorFromArray(values, type) }), options)).snapshot;
}

async function expectBarsToBeTheirFilters(snapshot, field) {
  const summary = await summarizeColumn(snapshot, field);
  const { bars, nulls, notFinite, shows } = summary;
  for (const { filter, count } of [...bars, nulls].filter((bar) => bar.filter)) {
    expect(await countMatches(snapshot, await compileFilter(snapshot.fields, filter), {}), filter).toBe(count);
  }
  const counted = bars.reduce((sum, { count }) => sum + count, nulls.count + notFinite);
  if (shows !== 'top' && shows !== 'nothing') expect(counted, field.name).toBe(snapshot.rowCount);
  expect(bars.length, field.name).toBeLessThanOrEqual(24);
  return summary;
}

describe('every bar counts exactly the rows of its filter', () => {
  test.each(['types-2.2', 'containers-2.2', 'exact-values', 'markup', 'deletions-2.2'])('in %s', async (name) => {
    const { snapshot } = await openDataset(fixturePath(name));
    for (const field of snapshot.fields) await expectBarsToBeTheirFilters(snapshot, field);
  });

  test.each([new Float32(), new Float64()])('where %s values lie on the edges', async (type) => {
    const tenths = Array.from({ length: 21 }, (_, at) => (at - 7) / 10);
    const snapshot = await snapshotOf([...tenths, -0, Number.NaN, Number.NEGATIVE_INFINITY, null], type);
    const summary = await expectBarsToBeTheirFilters(snapshot, snapshot.fields[0]);
    expect(summary).toMatchObject({ min: '-0.7', max: '1.3', notFinite: 2, nulls: { count: 1 } });
    expect(summary.bars[10]).toMatchObject({ label: '0.3 to 0.4', count: 1 });
  });

  test('where later batches widen the range', async () => {
    const random = seededRandom(3);
    const values = Array.from({ length: 600 }, (_, at) => (random() - 0.4) * 10 ** (at / 60 - 5));
    const snapshot = await snapshotOf(values, new Float64(), { maxRowsPerFile: 50 });
    await expectBarsToBeTheirFilters(snapshot, snapshot.fields[0]);
  });
});

test('the range of 64-bit integers keeps every digit', async () => {
  const snapshot = await snapshotOf([2n ** 63n - 2n, 2n ** 63n - 1n, 1n - 2n ** 63n, -(2n ** 63n)], new Int64());
  const summary = await expectBarsToBeTheirFilters(snapshot, snapshot.fields[0]);
  expect(summary).toMatchObject({ min: '-9223372036854775808', max: '9223372036854775807' });
});

test('texts that repeat give their most common values, and others their lengths', async () => {
  const repeating = await snapshotOf(['b', "it's", 'b', null, ''], new Utf8());
  expect(await summarizeColumn(repeating, repeating.fields[0])).toMatchObject({
    shows: 'top',
    distinct: 3,
    bars: [
      { label: 'b', count: 2 },
      { label: '""', count: 1 },
      { label: "it's", filter: "x = 'it''s'" },
    ],
  });
  const { snapshot } = await openDataset(fixturePath('numbered-rows'));
  expect(await summarizeColumn(snapshot, snapshot.fields[1])).toMatchObject({ shows: 'bytes', min: '5', max: '9' });
});

test('a sample reaches both ends of the table, and says that it is one', async () => {
  const snapshot = await snapshotOf(
    Array.from({ length: 60_000 }, (_, at) => at),
    new Float64(),
  );
  const summary = await sampleColumn(snapshot, snapshot.fields[0]);
  expect(summary).toMatchObject({ exact: false, rows: 128 * 64, min: '0', max: '59999' });
  expect(summary.bars.every(({ count }) => count > 0)).toBe(true);
});
