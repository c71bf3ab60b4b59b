import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { assertReads, scanTable } from '../support/check-reads.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { readWithLancedb } from './lancedb.ts';
import { readWithPylance } from './pylance.ts';
import { FORMATS, seeds, writeRandomDataset } from './random-tables.ts';

const folder = scratchFolder();
const lastLine = (error) => error.message.trim().split('\n').at(-1);

/** pylance panics on a few of these tables, or cannot read back what it wrote. It is no judge of those. */
async function writeAndReadBack(path, seed, format) {
  const written = await writeRandomDataset(path, seed, format);
  assertSameTable(await readWithPylance(path, { version: 1 }), written);
  return readWithPylance(path);
}

describe.each(FORMATS)('random tables in format %s', (format) => {
  const tried = { cases: 0, skipped: 0 };
  afterAll(() => expect(tried.skipped, 'cases that the reference got wrong').toBeLessThan(2 + tried.cases / 8));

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
