import { describe, expect, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { assertReads, scanTable } from '../support/check-reads.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { corpus } from './corpus.ts';
import { readWithLancedb } from './lancedb.ts';
import { readWithPylance } from './pylance.ts';
import { python } from './python.ts';

const versionsOf = (path) =>
  python('result = [entry["version"] for entry in lance.dataset(args["path"]).versions()]', { path });

describe.skipIf(corpus.length === 0)('the corpus', () => {
  for (const { name, path } of corpus) {
    test(`${name} reads as it does in pylance, in every version`, async () => {
      const versions = await versionsOf(path);
      const latest = await openDataset(path);
      expect(latest.version).toBe(versions.at(-1));
      await assertReads(latest, await readWithPylance(path));
      for (const version of versions.slice(0, -1)) {
        const expected = await readWithPylance(path, { version });
        await assertReads(await openDataset(path, { version }), expected, { seed: version });
      }
    });

    test(`${name} reads as it does in lancedb`, async () => {
      const [actual, expected] = [await scanTable(await openDataset(path)), await readWithLancedb(path)];
      expect(actual.numRows).toBe(expected.numRows);
      if (expected.numRows > 0) assertSameTable(actual, expected);
    });
  }
});
