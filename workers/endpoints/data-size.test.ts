import { expect, test } from 'vitest';
import { openSnapshot } from '../../engine/table/open-snapshot.ts';
import { measureData } from './data-size.ts';

test('sizes that a manifest leaves out are asked of the store', async () => {
  const snapshot = await openSnapshot('e2e/fixtures/data/viewer/numbered-rows.lance');
  for (const { files } of snapshot.fragments) files[1].bytes = 0;
  const before = snapshot.queue.totals.requests;
  expect(await measureData({ dataset: { snapshot } })).toBe(snapshot.dataBytes);
  expect(snapshot.queue.totals.requests - before).toBe(4);
});
