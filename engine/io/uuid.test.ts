import { expect, onTestFinished, test, vi } from 'vitest';
import { numberedRows } from '../../e2e/support/numbered-rows.ts';
import { compactFiles, exportCompactionPlan, MemoryStore, planCompaction, writeDataset } from '../index.ts';
import { randomUuid } from './uuid.ts';

test('random UUIDs are of version 4, and differ', () => {
  const ids = new Set(Array.from({ length: 100 }, randomUuid));
  expect(ids.size).toBe(100);
  for (const id of ids) expect(id).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
});

test('a page on plain HTTP can write, export a plan and compact', async () => {
  vi.stubGlobal('crypto', { getRandomValues: crypto.getRandomValues.bind(crypto) });
  onTestFinished(() => vi.unstubAllGlobals());
  const dataset = await writeDataset(new MemoryStore(), numberedRows(0, 20), { maxRowsPerFile: 10 });
  const { json } = exportCompactionPlan(dataset, await planCompaction(dataset));
  expect(JSON.parse(json).tasks[0].fragments).toHaveLength(2);
  expect((await compactFiles(dataset)).dataset.fragments).toHaveLength(1);
});
