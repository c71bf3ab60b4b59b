import { test } from 'vitest';
import { fixtureNames, fixturePath } from '../../e2e/support/fixtures.ts';
import { assertCellsLeadBack, assertTiles } from '../../e2e/support/inspect-all.ts';
import { openSnapshot } from '../table/open-snapshot.ts';

test.each(fixtureNames())(
  '%s: regions tile its files, and cells lead to pages and back',
  { timeout: 120_000 },
  async (name) => {
    const snapshot = await openSnapshot(fixturePath(name));
    await assertTiles(snapshot, fixturePath(name));
    await assertCellsLeadBack(snapshot);
  },
);
