import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readWithPylance } from '../../e2e/interop/pylance.ts';
import { python } from '../../e2e/interop/python.ts';
import { assertSameTable } from '../../e2e/support/compare-tables.ts';
import { lancelet } from '../support/library.ts';
import { race, timed } from '../support/race.ts';
import { atMost, kilobytes, milliseconds, times } from '../support/report.ts';
import { tables } from '../support/tables.ts';

const PYLANCE_WRITE = `
  import time
  table = lance.dataset(args["source"]).to_table()
  start = time.perf_counter()
  lance.write_dataset(table, args["target"])
  result = {"milliseconds": (time.perf_counter() - start) * 1000, "result": args["target"]}`;

const dataBytes = (path) =>
  readdirSync(join(path, 'data')).reduce((sum, file) => sum + statSync(join(path, 'data', file)).size, 0);

export default async function write(report) {
  for (const { name, path } of tables) {
    const table = await readWithPylance(path);
    const folder = mkdtempSync(join(tmpdir(), 'lancelet-'));
    const newTarget = () => join(folder, `${crypto.randomUUID()}.lance`);
    const sizes = {};
    const medians = await race(
      {
        lancelet: timed(async () => {
          const target = newTarget();
          await lancelet.writeDataset(target, table);
          return target;
        }),
        pylance: () => python(PYLANCE_WRITE, { source: path, target: newTarget() }),
      },
      {
        async check(target, writer) {
          assertSameTable(await readWithPylance(target), table, { label: `${name} as ${writer} wrote it` });
          sizes[writer] = dataBytes(target);
        },
        rounds: 5,
      },
    ).finally(() => rmSync(folder, { recursive: true }));
    report.row('Write from Arrow in memory to disk, in Node', {
      table: name,
      lancelet: milliseconds(medians.lancelet),
      pylance: milliseconds(medians.pylance),
      '÷ pylance': atMost(medians.lancelet / medians.pylance, 2, times),
      size: kilobytes(sizes.lancelet),
      'size ÷ pylance': atMost(sizes.lancelet / sizes.pylance, 1.02, times),
    });
  }
}
