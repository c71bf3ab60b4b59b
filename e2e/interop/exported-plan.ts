import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { defaultPlanner, exportCompactionPlan, planCompaction } from '../../engine/compacting.ts';
import { openDataset } from '../../engine/index.ts';

/** Saves a dataset's plan and its script beside it. `run` gives the script's exit status and output. */
export async function exportPlan(path, interpreter, options = {}) {
  const dataset = await openDataset(path);
  const plan = await planCompaction(dataset, { planner: defaultPlanner({ targetRowsPerFragment: 200, ...options }) });
  const { json, script } = exportCompactionPlan(dataset, plan);
  writeFileSync(`${path}.json`, json);
  writeFileSync(`${path}.py`, script);
  const run = (...flags) =>
    spawnSync(interpreter, [`${path}.py`, path, `${path}.json`, ...flags], { encoding: 'utf8' });
  return { plan, run };
}
