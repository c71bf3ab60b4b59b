import { expect, test } from 'vitest';
import { fixtureFiles } from '../../e2e/support/dataset-files.ts';
import { seededRandom } from '../../e2e/support/seeded-random.ts';
import { LanceError, MemoryStore, openDataset } from '../index.ts';

const ROUNDS = 40;

test.each(['legacy', 'multi-page-2.0', 'multi-page-2.2'])(
  'a damaged file of %s is tiled or refused with a LanceError',
  { timeout: 120_000 },
  async (name) => {
    const files = fixtureFiles(name);
    const random = seededRandom(4);
    const [{ path }] = (await openDataset(new MemoryStore(files))).fragments[0].files;
    let refusals = 0;
    const refuse = (error) => {
      expect(error, error.stack).toBeInstanceOf(LanceError);
      refusals++;
    };
    for (let round = 0; round < ROUNDS; round++) {
      const bytes = new Uint8Array(files.get(`data/${path}`));
      // Mostly near the end, where the metadata is.
      for (let i = 0; i < 3; i++) bytes[Math.floor(bytes.length * (1 - random() ** 3))] = random() * 256;
      const inspect = async () => {
        const dataset = await openDataset(new MemoryStore([...files, [`data/${path}`, bytes]]));
        const { regions, columns } = await dataset.inspectFile(path);
        expect([0, ...regions.map(({ end }) => end)]).toEqual([...regions.map(({ start }) => start), bytes.length]);
        for (const { index: column, pages } of columns)
          if (pages.length > 0) await dataset.inspectPage({ file: path, column, page: 0 }).catch(refuse);
      };
      await inspect().catch(refuse);
    }
    expect(refusals).toBeGreaterThan(0);
  },
);
