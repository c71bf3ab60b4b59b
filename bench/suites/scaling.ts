import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { largeTable, SCALED_TABLES } from '../../e2e/interop/large-tables.ts';
import { firstRowsCost } from '../../e2e/interop/read-costs.ts';
import contenders from '../support/contenders.ts';
import { raceInOwnProcesses } from '../support/in-own-process.ts';
import { lancelet, libraryUrl } from '../support/library.ts';
import { atMost, megabytes, milliseconds, times } from '../support/report.ts';
import { withTableHost } from '../support/tables.ts';

/** Room for measuring noise around "ten times the time" and "the same memory". */
const TOLERANCE = 1.2;
const memoryScript = fileURLToPath(new URL('../support/scan-memory.mjs', import.meta.url));

export default (report) =>
  withTableHost({}, async (host) => {
    const paths = {};
    for (const name of Object.keys(SCALED_TABLES)) paths[name] = await largeTable(name);
    const scans = Object.entries(paths).map(([name, path]) => [name, ['countCells', { path }]]);
    const medians = await raceInOwnProcesses(Object.fromEntries(scans));
    let base = null;
    for (const [name, path] of Object.entries(paths)) {
      const { rows, columns } = SCALED_TABLES[name].shape;
      assert.equal(await (await contenders.countCells({ path }))(), rows * columns);
      const { trips } = await firstRowsCost(lancelet.openDataset, `${host.url}/${name}.lance`);
      const memory = Number(execFileSync(process.execPath, ['--expose-gc', memoryScript, libraryUrl, path]));
      base ??= { trips, memory };
      report.row('Ten times the size', {
        table: name,
        'trips to first rows': atMost(trips, base.trips),
        scan: milliseconds(medians[name]),
        'scan ÷ base': atMost(medians[name] / medians.base, 10 * TOLERANCE, times),
        'memory held': megabytes(memory),
        'memory ÷ base': atMost(memory / base.memory, TOLERANCE, times),
      });
    }
  });
