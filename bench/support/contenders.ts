// Each loads what it needs, and returns the work to time.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromIPC } from 'apache-arrow';
import { openWithLancedb } from '../../e2e/interop/lancedb.ts';
import { scanTable } from '../../e2e/support/check-reads.ts';
import { readChunks } from './sampled-values.ts';

/** The JavaScript peers default to 1,024 rows a batch, which would flatter us. */
const PEER_BATCH_ROWS = 65_536;

/** As library.ts has built it. */
const builtLibrary = () => import('../../dist/lib/index.js');

export default {
  async lancelet({ path }) {
    const { openDataset } = await builtLibrary();
    return async () => scanTable(await openDataset(path));
  },
  async lancedb({ path }) {
    return async () => (await openWithLancedb(path)).query().toArrow({ maxBatchLength: PEER_BATCH_ROWS });
  },
  async 'parquet-wasm'({ parquetPath }) {
    const { readParquet } = (await import('./peers.ts')).parquetWasm;
    return () => tableFromIPC(readParquet(readFileSync(parquetPath), { batchSize: PEER_BATCH_ROWS }).intoIPCStream());
  },
  async hyparquet({ parquetPath }) {
    const { hyparquet } = await import('./peers.ts');
    return async () => readChunks(hyparquet, await hyparquet.asyncBufferFromFile(parquetPath));
  },
  /** A scan that keeps no batch. */
  async countCells({ path }) {
    const { openDataset } = await builtLibrary();
    return async () => {
      let cells = 0;
      for await (const batch of (await openDataset(path)).scan()) cells += batch.numRows * batch.numCols;
      return cells;
    };
  },
  async write({ path, folder }) {
    const { openDataset, writeDataset } = await builtLibrary();
    const table = await scanTable(await openDataset(path));
    return async () => {
      const target = join(folder, `${crypto.randomUUID()}.lance`);
      await writeDataset(target, table);
      return target;
    };
  },
};
