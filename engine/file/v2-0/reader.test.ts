import { expect, test } from 'vitest';
import { scanTable } from '../../../e2e/support/check-reads.ts';
import { HANDMADE_VALUES, handmadeFile } from '../../../e2e/support/handmade-2.0.ts';
import { MemoryStore, openDataset } from '../../index.ts';

const store = new MemoryStore([['handmade.lance', handmadeFile()]]);

test.each(Object.entries(HANDMADE_VALUES))('the handmade column %s reads by scan and by take', async (name, values) => {
  const dataset = await openDataset(store);
  const columns = [name];
  expect([...(await scanTable(dataset, { columns })).getChild(name)]).toEqual(values);
  const offsets = [2499, 0, 1023, 1024, 5, 7, 8, 2047];
  expect([...(await dataset.take(offsets, { columns })).getChild(name)]).toEqual(offsets.map((row) => values[row]));
});
