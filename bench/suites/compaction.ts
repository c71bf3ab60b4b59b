import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { python } from '../../e2e/interop/python.ts';
import { lancelet, libraryUrl } from '../support/library.ts';
import { race, timed } from '../support/race.ts';
import { megabytes, milliseconds, times } from '../support/report.ts';
import { tables } from '../support/tables.ts';

const memoryScript = fileURLToPath(new URL('../support/compaction-memory.mjs', import.meta.url));

/** Planning reads no data, so the fragments can share a few files. */
const WRITE_MANY_FRAGMENTS = `
  import dataclasses, random
  samples = [lance.fragment.write_fragments(pa.table({"id": range(rows)}), args["path"])[0] for rows in (10, 300, 4000, 20000)]
  choose = random.Random(1).choice
  fragments = [dataclasses.replace(choose(samples), id=id) for id in range(100_000)]
  lance.LanceDataset.commit(args["path"], lance.LanceOperation.Overwrite(pa.schema({"id": pa.int64()}), fragments))`;

const WRITE_FRAGMENTED = `
  source = lance.dataset(args["source"])
  lance.write_dataset(source.to_batches(), args["path"], source.schema, max_rows_per_file=source.count_rows() // 50).delete("_rowid % 20 = 0")`;

const timedInPython = (statement, path) =>
  python(
    `
    import time
    from lance.optimize import Compaction
    dataset = lance.dataset(args["path"])
    start = time.perf_counter()
    found = ${statement}
    result = {"milliseconds": (time.perf_counter() - start) * 1000, "result": found}`,
    { path },
  );

async function planning(report, path) {
  await python(WRITE_MANY_FRAGMENTS, { path });
  const dataset = await lancelet.openDataset(path);
  const options = { targetRowsPerFragment: 10_000 };
  const planning = (planner) => timed(async () => (await lancelet.planCompaction(dataset, { planner })).tasks.length);
  const tasks = {};
  const { pylance, ...ours } = await race(
    {
      default: planning(lancelet.defaultPlanner(options)),
      'I/O-bounded': planning(lancelet.ioBoundedPlanner({ ...options, maxBytes: 50e6 })),
      incremental: planning(lancelet.incrementalPlanner(options)),
      pylance: () => timedInPython('Compaction.plan(dataset, {"target_rows_per_fragment": 10_000}).num_tasks()', path),
    },
    { check: (count, name) => Object.assign(tasks, { [name]: count }) },
  );
  assert.equal(tasks.default, tasks.pylance);
  for (const [planner, time] of Object.entries(ours)) {
    const cells = { tasks: tasks[planner], lancelet: milliseconds(time), '÷ pylance': times(time / pylance) };
    report.row("Plan 100,000 fragments of an open dataset again, against pylance's one planner", { planner, ...cells });
  }
}

async function running(report, path, table) {
  await python(WRITE_FRAGMENTED, { path, source: table.path });
  const fresh = () => {
    rmSync(`${path}-copy`, { recursive: true, force: true });
    cpSync(path, `${path}-copy`, { recursive: true });
    return `${path}-copy`;
  };
  const dataset = await lancelet.openDataset(path);
  const plan = await lancelet.planCompaction(dataset);
  const compact = (copy) => timed(async () => (await lancelet.compactFiles(await lancelet.openDataset(copy))).totals)();
  let written = 0;
  const medians = await race(
    {
      lancelet: () => compact(fresh()),
      pylance: () => timedInPython('dataset.optimize.compact_files().fragments_added', fresh()),
    },
    {
      async check(result) {
        written = result.bytesWritten ?? written;
        const rows = await python('result = lance.dataset(args["path"]).to_table().num_rows', { path: `${path}-copy` });
        assert.equal(rows, await dataset.countRows());
      },
      rounds: 3,
    },
  );
  report.row('Compact 50 fragments with 5% of their rows deleted, in Node on one thread', {
    table: table.name,
    size: megabytes(plan.totals.bytesRead),
    lancelet: milliseconds(medians.lancelet),
    '÷ pylance': times(medians.lancelet / medians.pylance),
    'written ÷ predicted': times(written / plan.totals.bytesWritten),
    'memory held by one task': megabytes(
      Number(execFileSync(process.execPath, ['--expose-gc', memoryScript, libraryUrl, fresh()])),
    ),
  });
}

export default async function compaction(report) {
  const folder = mkdtempSync(join(tmpdir(), 'lancelet-'));
  try {
    await planning(report, join(folder, 'many.lance'));
    for (const table of tables) await running(report, join(folder, `${table.name}.lance`), table);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
