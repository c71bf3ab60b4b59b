import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { tableFromIPC } from 'apache-arrow';
import { openWithLancedb } from '../../e2e/interop/lancedb.ts';
import { readWithPylance } from '../../e2e/interop/pylance.ts';
import { python } from '../../e2e/interop/python.ts';
import { scanTable } from '../../e2e/support/check-reads.ts';
import { assertSameTable } from '../../e2e/support/compare-tables.ts';
import { lancelet } from '../support/library.ts';
import { hyparquet, parquetWasm } from '../support/peers.ts';
import { race, timed } from '../support/race.ts';
import { atMost, milliseconds, times } from '../support/report.ts';
import { readChunks, sampleOfChunks, sampleOfTable } from '../support/sampled-values.ts';
import { tables } from '../support/tables.ts';

/** The JavaScript peers default to 1,024 rows a batch, which would flatter us. */
const PEER_BATCH_ROWS = 65_536;

const PYLANCE_SCAN = `
  import time
  start = time.perf_counter()
  lance.dataset(args["path"]).to_table()
  result = {"milliseconds": (time.perf_counter() - start) * 1000}`;

export default async function scan(report) {
  for (const { name, path, parquetPath } of tables) {
    const expected = await readWithPylance(path);
    const medians = await race(
      {
        lancelet: timed(async () => scanTable(await lancelet.openDataset(path))),
        lancedb: timed(async () => (await openWithLancedb(path)).query().toArrow({ maxBatchLength: PEER_BATCH_ROWS })),
        pylance: () => python(PYLANCE_SCAN, { path }),
        'parquet-wasm': timed(() =>
          tableFromIPC(
            parquetWasm.readParquet(readFileSync(parquetPath), { batchSize: PEER_BATCH_ROWS }).intoIPCStream(),
          ),
        ),
        hyparquet: timed(async () => readChunks(hyparquet, await hyparquet.asyncBufferFromFile(parquetPath))),
      },
      {
        check(result, reader) {
          const label = `${reader} disagrees with pylance on ${name}`;
          if (reader === 'hyparquet') assert(sampleOfChunks(result) === sampleOfTable(expected), label);
          else if (reader !== 'pylance') assertSameTable(result, expected, { label, metadata: false });
        },
      },
    );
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
