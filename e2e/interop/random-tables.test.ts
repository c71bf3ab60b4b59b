import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { assertReads, scanTable } from '../support/check-reads.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { readWithLancedb } from './lancedb.ts';
import { readWithPylance } from './pylance.ts';
import { python } from './python.ts';
import { FORMATS, seeds, writeRandomDataset } from './random-tables.ts';

const LEGACY = '0.1';
const folder = scratchFolder();
const lastLine = (error) => error.message.trim().split('\n').at(-1);

/** pylance panics on a few of these tables, or cannot read back what it wrote. It is no judge of those. */
async function writeAndReadBack(path, seed, format) {
  const written = await writeRandomDataset(path, seed, format);
  // The legacy format drops most nulls, so there only pylance's reading counts.
  if (format !== LEGACY) assertSameTable(await readWithPylance(path, { version: 1 }), written);
  const latest = await readWithPylance(path);
  const counted = await python('result = lance.dataset(args["path"]).count_rows()', { path });
  if (counted !== latest.numRows) throw new Error(`It counts ${counted} rows and scans ${latest.numRows}`);
  return latest;
}

describe.each([...FORMATS, LEGACY])('random tables in format %s', (format) => {
  const tried = { cases: 0, skipped: 0 };
  // Many random schemas hold a type that the legacy format lacks.
  const skippableShare = format === LEGACY ? 0.6 : 1 / 8;
  afterAll(() => expect(tried.skipped, 'cases that pylance failed').toBeLessThan(2 + tried.cases * skippableShare));

  test.for(seeds(40))('seed %i reads as it does in pylance', async (seed, { skip }) => {
    const path = join(folder, `${format}-${seed}.lance`);
    tried.cases++;
    const expected = await writeAndReadBack(path, seed, format).catch((error) => {
      tried.skipped++;
      skip(`pylance fails by itself: ${lastLine(error)}`);
    });
    await assertReads(await openDataset(path), expected, { seed });
    rmSync(path, { recursive: true });
  });

  test.for(seeds(40).slice(0, 8))('seed %i reads as it does in lancedb', async (seed, { skip }) => {
    const path = join(folder, `lancedb-${format}-${seed}.lance`);
    const expected = await writeAndReadBack(path, seed, format)
      .then(async (byPylance) => {
        const byLancedb = await readWithLancedb(path);
        assertSameTable(byLancedb, byPylance);
        return byLancedb;
      })
      .catch((error) => skip(`The two judges fail or disagree: ${lastLine(error)}`));
    assertSameTable(await scanTable(await openDataset(path)), expected);
  });
});
