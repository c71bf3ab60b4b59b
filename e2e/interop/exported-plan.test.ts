import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { deleteRows } from '../../engine/writing.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { exportPlan } from './exported-plan.ts';
import { pythonPath } from './install.mjs';
import { callPython, python } from './python.ts';

const folder = scratchFolder();
const kinds = ['BTREE', 'INVERTED', 'IVF_FLAT'];

test.each([
  ['plain', false, {}],
  ['deferred', false, { deferIndexRemap: true }],
  ['stable', true, {}],
])('pylance runs and commits an exported plan: %s', async (name, stable, options) => {
  const path = join(folder, `${name}.lance`);
  await callPython('table_checks.write_indexed', { path, kinds, stable });
  const { plan, run } = await exportPlan(path, pythonPath, options);
  const equalsOwnPlan = await python(
    `
    import json
    from lance.lance import CompactionPlan
    from lance.optimize import Compaction
    ours = CompactionPlan.from_json(open(args["path"] + ".json").read())
    theirs = Compaction.plan(lance.dataset(args["path"]), {"target_rows_per_fragment": 200})
    result = json.loads(ours.json())["tasks"] == json.loads(theirs.json())["tasks"]
    # An append does not make a plan stale.
    import table_checks
    lance.write_dataset(table_checks.rows(1000, 1001), args["path"], mode="append")`,
    { path },
  );
  expect(equalsOwnPlan).toBe(true);
  const answers = await callPython('table_checks.answers', { path });
  const coverage = await callPython('table_checks.covered_rows', { path });
  expect(run()).toMatchObject({ status: 0 });
  const sizes = (await openDataset(path)).fragments.map(({ physicalRows }) => physicalRows);
  const left = plan.fragments.filter(({ task }) => task === undefined).length;
  expect(sizes.slice(left)).toEqual([1, ...plan.tasks.flatMap(({ outputs }) => outputs.map(({ rows }) => rows))]);
  expect(await callPython('table_checks.answers', { path })).toEqual(answers);
  expect(await callPython('table_checks.covered_rows', { path })).toEqual(coverage);
  expect(run()).toMatchObject({ status: 2 });
});

test('the script notices a stale plan, and changes nothing', async () => {
  const path = join(folder, 'stale.lance');
  await callPython('table_checks.write_indexed', { path, kinds: [] });
  const { run } = await exportPlan(path, pythonPath);
  const { version } = await deleteRows(await openDataset(path), [0]);
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining('stale: fragments [0]') });
  expect((await openDataset(path)).version).toBe(version);
});
