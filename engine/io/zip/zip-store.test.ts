import { expect, test } from 'vitest';
import { zipOf } from '../../../e2e/support/dataset-files.ts';
import { LanceError } from '../../errors.ts';
import { MemoryStore } from '../memory-store.ts';
import { ZipStore } from './zip-store.ts';

const content = Uint8Array.from({ length: 200 }, (_, index) => index % 7);
const open = (bytes) => new ZipStore(new MemoryStore([['a.zip', bytes]]), 'a.zip');

test('a stored entry is read in place, and no more of it than was asked for', async () => {
  const outer = new MemoryStore([['a.zip', await zipOf([['t/data/a', new Uint8Array(500_000)]], { level: 0 })]]);
  const store = new ZipStore(outer, 'a.zip', 't');
  await store.size('data/a');
  const [read, lengths] = [outer.read.bind(outer), []];
  outer.read = (path, start, end) => lengths.push(end - start) && read(path, start, end);
  await store.read('data/a', 1000, 1100);
  await store.read('data/a', 400_000, 400_007);
  expect(lengths).toEqual([30, 100, 7]);
});

test.each([0, 6])(
  'any one damaged byte gives a LanceError or bytes, which are right if compressed (level %i)',
  async (level) => {
    const archive = await zipOf([['a', content]], { level, lastModDate: new Date(2024, 0) });
    let refused = 0;
    for (let offset = 0; offset < archive.length; offset++) {
      const outcome = await open(Uint8Array.from(archive).with(offset, archive[offset] ^ 0xff))
        .readAll('a')
        .catch((error) => error);
      if (outcome instanceof LanceError) refused++;
      else if (level > 0) expect(outcome).toEqual(content);
      else expect(outcome).toHaveLength(content.length);
    }
    expect(refused).toBeGreaterThan(20);
  },
);
