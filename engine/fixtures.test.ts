import { expect, test } from 'vitest';
import { assertReads, scanTable } from '../e2e/support/check-reads.ts';
import { assertSameTable } from '../e2e/support/compare-tables.ts';
import { expectedTable, fixtureNames, fixturePath, fixtureVersions } from '../e2e/support/fixtures.ts';
import { openDataset } from './index.ts';

test.each(fixtureNames())('%s reads as it does in pylance, in every version', async (name) => {
  const versions = fixtureVersions(name);
  const latest = await openDataset(fixturePath(name));
  expect(latest.version).toBe(versions.at(-1));
  await assertReads(latest, expectedTable(name));
  for (const version of versions.slice(0, -1)) {
    const earlier = await openDataset(fixturePath(name), { version });
    assertSameTable(await scanTable(earlier), expectedTable(name, { version }), { label: `Version ${version}` });
  }
});

test('every place in a billion rows can be reached', async () => {
  const dataset = await openDataset(fixturePath('billion-rows'));
  const positions = (table) => [...table.getChild('position')];
  expect(await dataset.countRows()).toBe(1e9);
  expect(positions(await dataset.take([999_999_999, 7, 700_000_000]))).toEqual([999_999_999n, 7n, null]);
  expect(positions(await scanTable(dataset, { offset: 123_455_999, limit: 2 }))).toEqual([null, 123_456_000n]);
});
