import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { fixturePath } from '../../../e2e/support/fixtures.ts';
import { openDataset } from '../../index.ts';
import { runLab } from './run-lab.ts';
import { labColumns } from './sample.ts';

const open = async (name) => (await openDataset(fixturePath(name))).snapshot;

test('measures each candidate beside today’s encoding, smallest first', async () => {
  const { today, trials, facts, sample } = await runLab(await open('lab'), 'packed');
  expect(facts).toMatchObject({ values: 4096, nulls: 0, distinct: 256, words: { bits: 32, packedBits: 8 } });
  expect(sample).toMatchObject({ rows: 4096, arrowBytes: 16_384 });
  expect(today.parts).toEqual(['bitpacking']);
  expect(trials[0]).toMatchObject({ parts: ['bitpacking'], isChosen: true });
  expect(Math.abs(trials[0].bytes - today.bytes)).toBeLessThan(8);
  expect(trials.at(-1)).toMatchObject({ parts: ['rle'], isChosen: false });
  expect(trials.at(-1).metadata).toBeUndefined();
});

test('a smaller sample counts its share of today’s pages', async () => {
  const snapshot = await open('lab');
  const [whole, part] = [await runLab(snapshot, 'unpacked'), await runLab(snapshot, 'unpacked', { sampleBytes: 4096 })];
  expect(part.sample.rows).toBe(1024);
  expect(part.today.bytes).toBe(Math.round(whole.today.bytes / 4));
});

test('FSST with its symbol table turned off counts as plain text', async () => {
  const { snapshot } = await openDataset(fileURLToPath(new URL('../../../public/sample.lance', import.meta.url)));
  const { today, trials } = await runLab(snapshot, 'name');
  expect(today.parts).toEqual(['variable']);
  const fsst = trials.find(({ parts }) => parts.join() === 'fsst');
  expect(fsst.bytes).toBeLessThan(today.bytes / 2);
  expect(fsst.metadata).toBeUndefined();
});

test('stops when cancelled', async () => {
  const cancel = new AbortController();
  const run = runLab(await open('lab'), 'packed', { signal: cancel.signal, onProgress: () => cancel.abort() });
  await expect(run).rejects.toMatchObject({ name: 'AbortError' });
});

test.for(['maps-2.2', 'encodings-2.0', 'legacy'])('tries the first columns of %s', async (name) => {
  const snapshot = await open(name);
  for (const column of labColumns(snapshot).slice(0, 2)) {
    const { today, trials, reasons } = await runLab(snapshot, column.name, { sampleBytes: 2000 });
    expect(
      trials.filter(({ isChosen }) => isChosen),
      column.name,
    ).toHaveLength(1);
    expect(today.parts, column.name).not.toEqual([]);
    expect(reasons.join(), column.name).not.toMatch(/NaN|undefined|Infinity/);
  }
});
