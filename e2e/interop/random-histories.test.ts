import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { assertReads } from '../support/check-reads.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { readWithPylance } from './pylance.ts';
import { callPython } from './python.ts';
import { FORMATS, seeds } from './random-tables.ts';

const folder = scratchFolder();

describe.each(FORMATS)('random histories in format %s', (format) => {
  const compared = { histories: 0, versions: 0 };
  afterAll(() => expect(compared.versions, 'versions compared').toBeGreaterThanOrEqual(4 * compared.histories));

  test.for(seeds(8))('every version of seed %i reads as it does in pylance', async (seed) => {
    const path = join(folder, `${format}-${seed}.lance`);
    const versions = await callPython('random_histories.write_random_history', { path, seed, version: format });
    compared.histories++;
    compared.versions += versions.length;
    for (const version of versions) {
      const expected = await readWithPylance(path, { version });
      await assertReads(await openDataset(path, { version }), expected, { seed }).catch((cause) => {
        throw new Error(`Version ${version}: ${cause.message}`, { cause });
      });
    }
  });
});
