import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Field, Int32, makeVector } from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import {
  cleanupOldVersions,
  compactFiles,
  deleteRows,
  openDataset,
  startAddColumn,
  writeDataset,
} from '../../engine/index.ts';
import { rowsOf } from '../support/check-reads.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { range } from '../support/numbered-rows.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { corpus } from './corpus.ts';
import { readWithPylance } from './pylance.ts';
import { python } from './python.ts';

const folder = scratchFolder();

/** Rewrites everything, in table order, in as few tasks as the indices allow. */
const planner = {
  options: { uncoverSearchIndices: true },
  plan(fragments) {
    const tasks = [];
    for (const [i, { id, indices }] of fragments.entries()) {
      if (indices !== fragments[i - 1]?.indices) tasks.push({ fragmentIds: [] });
      tasks.at(-1).fragmentIds.push(id);
    }
    return tasks;
  },
};

describe.skipIf(corpus.length === 0)('a table of the corpus', () => {
  test.each(corpus)('$name takes every kind of change, or is refused as legacy', async ({ name, path: source }) => {
    const path = join(folder, name);
    cpSync(source, path, { recursive: true });
    const before = await readWithPylance(path);
    const rows = before.numRows;
    const appending = writeDataset(path, rowsOf(before, [[0, 10]]), { mode: 'append' });
    const [{ reason }] = await Promise.allSettled([appending]);
    if ((await python('result = lance.dataset(args["path"]).data_storage_version', { path })) === '0.1') {
      return expect(reason?.message).toMatch(/legacy file format/);
    }
    const dataset = await deleteRows(await appending, rows > 0 ? [0] : []);
    const expected = rowsOf(before, [
      [1, rows],
      [0, 10],
    ]);
    const numbers = range(0, expected.numRows);
    const task = await startAddColumn(dataset, new Field('added', new Int32(), true));
    const commit = await task.planCommit([await task.addOrdinalData(makeVector(Int32Array.from(numbers)), 0)]);
    await commit.finishCommit(await Promise.all(commit.tasks.map((step) => step.execute())));
    await cleanupOldVersions((await compactFiles(await openDataset(path), { planner })).dataset, { keepVersions: 1 });

    await python('lance.dataset(args["path"]).validate()', { path });
    const after = await readWithPylance(path);
    expect([...after.getChild('added')]).toEqual(numbers);
    assertSameTable(after.select(before.schema.names), expected);
  });
});
