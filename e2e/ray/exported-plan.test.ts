import { readdirSync, readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { exportPlan } from '../interop/exported-plan.ts';
import { callPython } from '../interop/python.ts';
import { scratchFolder } from '../support/scratch-folder.ts';

const folder = scratchFolder();

test('an exported plan runs on a local Ray, and a second run is found stale', async () => {
  expect(Object.keys(networkInterfaces()), 'Run this with `npm run test:ray`').toEqual(['lo']);
  expect(process.env.RAY_USAGE_STATS_ENABLED).toBe('0');
  process.env.RAY_TMPDIR = folder;
  const path = join(folder, 'table.lance');
  await callPython('table_checks.write_indexed', { path, kinds: ['BTREE', 'INVERTED', 'IVF_FLAT'] });
  const answers = await callPython('table_checks.answers', { path });
  const { plan, run } = await exportPlan(path, process.env.LANCELET_RAY_PYTHON);
  expect(plan.tasks.length).toBeGreaterThan(2);

  const { status, stderr } = run('--ray', 'local');
  expect(status, stderr).toBe(0);
  const logs = join(folder, 'ray/session_latest/logs');
  const workerLogs = readdirSync(logs).filter((name) => /^worker-.*\.out$/.test(name));
  expect(workerLogs.map((name) => readFileSync(join(logs, name), 'utf8')).join()).toContain(':task_name:execute');
  expect((await openDataset(path)).fragments).toHaveLength(plan.totals.fragmentsAfter);
  expect(await callPython('table_checks.answers', { path })).toEqual(answers);
  expect(run('--ray', 'local').status).toBe(2);
});
