import { describe, expect, test } from 'vitest';
import { valueAt } from '../../engine/arrow/text/value.ts';
import { equalsSql, searchSql } from '../../engine/query/sql/write.ts';
import { openSnapshot } from '../../engine/table/open-snapshot.ts';
import { fixturePath } from '../support/fixtures.ts';
import { corpus } from './corpus.ts';
import { compareFilters, givenFilters, randomFilters } from './filter-cases.ts';

const FIXTURES = {
  'types-2.2': 600,
  'types-2.0': 100,
  'containers-2.2': 150,
  'exact-values': 100,
  'constants-2.2': 80,
  'encodings-2.2': 60,
  'nesting-2.1': 40,
  'deletions-2.2': 30,
  'evolved-2.2': 40,
  'packed-changes': 20,
  'row-ids-stable': 20,
  legacy: 40,
};

async function check(path, count) {
  const cases = await randomFilters(path, count);
  const { differences, compared } = await compareFilters(path, cases);
  expect(differences.join('\n')).toBe('');
  expect(compared).toBeGreaterThanOrEqual(cases.length / 3);
}

describe('random filters find the rows that pylance finds', () => {
  for (const [name, count] of Object.entries(FIXTURES)) test(`fixture ${name}`, () => check(fixturePath(name), count));
  for (const { name, path } of corpus) test(`corpus ${name}`, () => check(path, 12));
});

test.each(['types-2.2', 'exact-values', 'containers-2.2'])(
  'pylance reads the SQL that we write for %s as we do',
  async (name) => {
    const path = fixturePath(name);
    const snapshot = await openSnapshot(path);
    const rows = Math.min(5, snapshot.rowCount);
    const columns = await snapshot.read(snapshot.fields, [{ start: 0, end: rows }]);
    const filters = snapshot.fields.flatMap((field, i) =>
      Array.from({ length: rows }, (_, row) => equalsSql([field.name], valueAt(field, columns[i], row)) ?? []).flat(),
    );
    const cases = await givenFilters(path, [...new Set(filters), searchSql(snapshot.fields, '')]);
    const failed = cases.filter(({ count }) => !(count > 0)).map(({ filter, refusal }) => `${filter}: ${refusal}`);
    expect([...failed, ...(await compareFilters(path, cases)).differences].join('\n')).toBe('');
  },
);
