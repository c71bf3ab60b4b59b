import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readWithPylance } from '../../e2e/interop/pylance.ts';
import { python } from '../../e2e/interop/python.ts';
import { assertSameTable } from '../../e2e/support/compare-tables.ts';
import contenders from '../support/contenders.ts';
import { raceInOwnProcesses } from '../support/in-own-process.ts';
import { atMost, kilobytes, milliseconds, times } from '../support/report.ts';
import { tables } from '../support/tables.ts';
import '../support/library.ts';

const PYLANCE_WRITE = `
  import time
  table = lance.dataset(args["source"]).to_table()
  start = time.perf_counter()
  lance.write_dataset(table, args["target"])
  result = {"milliseconds": (time.perf_counter() - start) * 1000, "target": args["target"]}`;

const dataBytes = (path) =>
  readdirSync(join(path, 'data')).reduce((sum, file) => sum + statSync(join(path, 'data', file)).size, 0);

async function measure({ name, path }, folder) {
  const writeWithPylance = () => python(PYLANCE_WRITE, { source: path, target: join(folder, crypto.randomUUID()) });
  const ours = await (await contenders.write({ path, folder }))();
  assertSameTable(await readWithPylance(ours), await readWithPylance(path), { label: `${name} as we wrote it` });
  const sizes = { lancelet: dataBytes(ours), pylance: dataBytes((await writeWithPylance()).target) };
  const others = { pylance: writeWithPylance };
  return { sizes, medians: await raceInOwnProcesses({ lancelet: ['write', { path, folder }] }, { others }) };
}

export default async function write(report) {
  for (const table of tables) {
    const folder = mkdtempSync(join(tmpdir(), 'lancelet-'));
    const { medians, sizes } = await measure(table, folder).finally(() => rmSync(folder, { recursive: true }));
    report.row('Write from Arrow in memory to disk, in Node', {
      table: table.name,
      lancelet: milliseconds(medians.lancelet),
      pylance: milliseconds(medians.pylance),
      '÷ pylance': atMost(medians.lancelet / medians.pylance, 2, times),
      size: kilobytes(sizes.lancelet),
      'size ÷ pylance': atMost(sizes.lancelet / sizes.pylance, 1.02, times),
    });
  }
}
