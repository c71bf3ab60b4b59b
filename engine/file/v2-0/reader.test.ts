import { expect, test, vi } from 'vitest';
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

test.each(Object.keys(HANDMADE_VALUES))('one row of %s costs at most one block of values', async (name) => {
  const dataset = await openDataset(store);
  const [field] = dataset.snapshot.fields.filter((candidate) => candidate.name === name);
  const reader = dataset.snapshot.reader(dataset.fragments[0]);
  const { file } = await reader.open(dataset.fragments[0].files[0]);
  const read = vi.spyOn(file, 'read');
  await reader.read([field], [{ start: 1501, end: 1502 }]);
  const bytes = read.mock.calls.reduce((sum, [start, end]) => sum + end - start, 0);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThanOrEqual(name === 'lanes' ? (1024 * 3) / 8 : 20);
});
