import assert from 'node:assert/strict';
import { readWithPylance } from '../../e2e/interop/pylance.ts';
import { python } from '../../e2e/interop/python.ts';
import { assertSameTable } from '../../e2e/support/compare-tables.ts';
import contenders from '../support/contenders.ts';
import { raceInOwnProcesses } from '../support/in-own-process.ts';
import { atMost, milliseconds, times } from '../support/report.ts';
import { sampleOfChunks, sampleOfTable } from '../support/sampled-values.ts';
import { tables } from '../support/tables.ts';
import '../support/library.ts';

const READERS = ['lancelet', 'lancedb', 'parquet-wasm', 'hyparquet'];

const PYLANCE_SCAN = `
  import time
  start = time.perf_counter()
  lance.dataset(args["path"]).to_table()
  result = {"milliseconds": (time.perf_counter() - start) * 1000}`;

async function checkReaders(table) {
  const expected = await readWithPylance(table.path);
  for (const reader of READERS) {
    const result = await (await contenders[reader](table))();
    const label = `${reader} disagrees with pylance on ${table.name}`;
    if (reader === 'hyparquet') assert(sampleOfChunks(result) === sampleOfTable(expected), label);
    else assertSameTable(result, expected, { label, metadata: false });
  }
}

export default async function scan(report) {
  for (const table of tables) {
    const { name, path } = table;
    await checkReaders(table);
    const medians = await raceInOwnProcesses(Object.fromEntries(READERS.map((reader) => [reader, [reader, table]])), {
      others: { pylance: () => python(PYLANCE_SCAN, { path }) },
    });
    const against = (peer, limit) => atMost(medians.lancelet / medians[peer], limit, times);
    report.row('Full scan from disk to Arrow in Node, open included', {
      table: name,
      ...Object.fromEntries(Object.entries(medians).map(([reader, time]) => [reader, milliseconds(time)])),
      '÷ lancedb': against('lancedb', 1),
      '÷ parquet-wasm': against('parquet-wasm', 0.5),
      '÷ pylance': against('pylance', 1.5),
    });
  }
}
