import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { largeTable, SCALED_TABLES } from '../../e2e/interop/large-tables.ts';
import { firstRowsCost } from '../../e2e/interop/read-costs.ts';
import { lancelet, libraryUrl } from '../support/library.ts';
import { race, timed } from '../support/race.ts';
import { atMost, megabytes, milliseconds, times } from '../support/report.ts';
import { withTableHost } from '../support/tables.ts';

/** Room for measuring noise around "ten times the time" and "the same memory". */
const TOLERANCE = 1.2;
const memoryScript = fileURLToPath(new URL('../support/scan-memory.mjs', import.meta.url));

async function countCells(path) {
  let cells = 0;
  for await (const batch of (await lancelet.openDataset(path)).scan()) cells += batch.numRows * batch.numCols;
  return cells;
}

export default (report) =>
  withTableHost({}, async (host) => {
    const paths = {};
    for (const name of Object.keys(SCALED_TABLES)) paths[name] = await largeTable(name);
    const scans = Object.entries(paths).map(([name, path]) => [name, timed(() => countCells(path))]);
    const medians = await race(Object.fromEntries(scans), {
      check: (cells, name) => assert.equal(cells, SCALED_TABLES[name].shape.rows * SCALED_TABLES[name].shape.columns),
    });
    let base = null;
    for (const [name, path] of Object.entries(paths)) {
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
