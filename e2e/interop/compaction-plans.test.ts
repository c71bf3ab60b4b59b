import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { planCompaction } from '../../engine/tasks/compaction/plan.ts';
import { defaultPlanner } from '../../engine/tasks/compaction/planners.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { callPython } from './python.ts';
import { seeds } from './random-tables.ts';

const folder = scratchFolder();
const camelCase = (name) => name.replace(/_(\w)/g, (_, letter) => letter.toUpperCase());

test("the default planner's tasks equal Lance's on random histories", async () => {
  const all = seeds(240);
  const reasons = new Set();
  let withTasks = 0;
  for (const seed of all) {
    const path = join(folder, `${seed}.lance`);
    const { options, tasks } = await callPython('compaction_histories.write_history', { path, seed });
    const planner = defaultPlanner(
      Object.fromEntries(Object.entries(options).map(([name, value]) => [camelCase(name), value])),
    );
    const plan = await planCompaction(await openDataset(path), { planner });
    const planned = plan.tasks.map(({ fragmentIds }) => fragmentIds);
    expect.soft(planned, `seed ${seed} with ${JSON.stringify(plan.settings)}`).toEqual(tasks);
    for (const { reason } of plan.fragments) reasons.add(reason);
    if (tasks.length > 0) withTasks++;
  }
  // Agreeing on empty plans would prove little.
  expect(withTasks).toBeGreaterThan(all.length / 2);
  expect(reasons.size).toBeGreaterThanOrEqual(7);
});
